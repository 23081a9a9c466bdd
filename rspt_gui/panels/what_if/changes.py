"""The best few changes to the current tree: a row for each number of changes, with the moves to make."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rspt_core.analysis.best_changes import USUAL_ROWS, ChangeRow, sum_path_costs
from rspt_core.analysis.compare import format_change
from rspt_core.model.result import describe_quality
from rspt_core.model.rules.table import MAX_CHANGES
from rspt_core.support.wording import SHORT_DIGITS, count, format_short
from rspt_gui.common.buttons import button
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import escape_tip, make_wrapping_label, sentence
from rspt_gui.document.editing import rule_edits
from rspt_gui.panels.what_if.ranking_page import RankingPage
from rspt_gui.plots.changes_plot import ChangesPlot
from rspt_gui.results.changes_preview import build_changes_view
from rspt_gui.results.display import ResultBuilder, ResultDisplay, is_small
from rspt_gui.tasks.best_changes import ChangeStudy

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_NO_TREE = "Which few changes help most? First give the tree that runs today, such as a table of nodes and parents."


class ChangesPage(RankingPage):
    """The part of the What if tab that ranks changes. The row at place K is for K changes, and row 0 is today.

    It keeps `plot` up to date, which the window puts under the canvas. The tab puts `button` beside its question.
    """

    asked = Signal()  # the user wants to see the ranking

    def __init__(self, display: ResultDisplay, commands: Commands) -> None:
        super().__init__(display, "Limit the changes to this number, and keep the tree as a run")
        self.study = ChangeStudy(self._document, self)
        self.previewed: int | None = None  # the number of changes
        self.invitation = QWidget()
        self.plot, self.table = ChangesPlot(), self._make_table()
        self._lay_out(commands)
        self.button.clicked.connect(lambda: self.study.stop() if self.study.running else self.ask())
        self.table.itemSelectionChanged.connect(self._follow_selection)
        self.plot.pointed.connect(lambda place: self.preview(min(max(round(place), 0), len(self.study.rows))))
        self.study.changed.connect(self._show)
        self._show()

    def ask(self) -> None:
        """Start the ranking unless it is complete, and ask for its curve to be shown."""
        self._start()
        if self.study.possible:
            self.asked.emit()

    def preview(self, changes: int) -> None:
        """Show the best tree with this many changes on the canvas, and its moves in the table."""
        self.previewed = changes
        self._display.show(self)
        self._show_selection()

    def make_result_builder(self) -> ResultBuilder | None:
        """Return the function that builds the preview, or None if its row is gone."""
        today, rules = self.study.today, self._document.structure.rules
        if today is None or self.previewed is None or self.previewed > len(self.study.rows):
            return None
        return partial(build_changes_view, self.previewed_row, today, rules, self._display.node)

    def leave(self) -> None:
        """End the preview, because the canvas now shows something else."""
        self.previewed = None
        self._show_selection()

    @property
    def previewed_row(self) -> ChangeRow | None:
        """The row whose tree the canvas shows, if any."""
        return next((row for row in self.study.rows if row.max_changes == self.previewed), None)

    def _make_table(self) -> QTreeWidget:
        table = QTreeWidget()
        table.setAccessibleName("Best changes")
        table.setColumnCount(3)
        table.setRootIsDecorated(False)
        table.setItemsExpandable(False)
        table.setFrameShape(QTreeWidget.Shape.NoFrame)
        table.header().setStretchLastSection(False)
        table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        copy = QAction("Copy the moves", table)
        copy.triggered.connect(self._copy)
        table.addAction(copy)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        return table

    def _lay_out(self, commands: Commands) -> None:
        words, sources = make_wrapping_label("muted"), QHBoxLayout()
        words.setText(_NO_TREE)
        sources.addWidget(button(commands["current.load"], "Load it…", role="outlined"))
        sources.addWidget(button(commands["current.use"], "Use the tree on show", role="outlined"))
        sources.addStretch()
        invitation = QVBoxLayout(self.invitation)
        invitation.addWidget(words)
        invitation.addLayout(sources)
        invitation.addStretch()
        foot = QHBoxLayout()
        foot.setContentsMargins(8, 5, 6, 4)
        foot.addWidget(self.message, 1)
        foot.addWidget(self.apply_button, 0, Qt.AlignmentFlag.AlignBottom)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.invitation, 1)
        column.addWidget(self.table, 1)
        column.addLayout(foot)

    def _start(self) -> None:
        if self.study.possible and not (self.study.complete or self.study.running):
            self.study.start()

    def _start_if_small(self) -> None:
        if self.isVisible() and is_small(self._document.structure):
            self._start()

    def _show(self) -> None:
        study, rules = self.study, self._document.structure.rules
        if self.make_result_builder() is None:
            self._display.release(self)
        self.button.setText("Stop" if study.running else "Rank")
        self.button.setEnabled(study.running or (study.possible and not study.complete))
        self.invitation.setVisible(not rules.current)
        for widget in (self.table, self.message, self.apply_button):
            widget.setVisible(bool(rules.current))
        self.message.setText(self._write_message())
        with QSignalBlocker(self.table):
            self.table.clear()
            self.table.setHeaderLabels(["Changes", rules.measure.column_title, "Path cost"])
            if (today := study.today) and not self._regrets_hidden:
                totals = map(format_short, (today.cost, sum_path_costs(today, rules)))
                self.table.addTopLevelItem(QTreeWidgetItem(["Today", *totals]))
                for row in study.rows:
                    self._add_row(row)
        for item in (self.table.headerItem(), *self._list_items()):
            for column in (1, 2):
                item.setTextAlignment(column, _RIGHT)
        self._show_selection()

    def _add_row(self, row: ChangeRow) -> None:
        item = QTreeWidgetItem(self.table, [count(row.max_changes, "change")])
        if row.result is None:
            item.setText(1, "no tree fits" if row.proven else "none found")
            item.setToolTip(1, escape_tip(sentence(row.failure)))
        else:
            item.setText(1, ("" if row.proven else "≈ ") + format_change(row.added_cost or 0, SHORT_DIGITS))
            item.setText(2, format_change(row.added_path_cost or 0, SHORT_DIGITS))
            item.setToolTip(1, escape_tip(f"{format_short(row.result.cost)} in all, {describe_quality(row.result)}"))
        for line in _list_steps(row):
            step = QTreeWidgetItem(item, [line])
            step.setFlags(Qt.ItemFlag.ItemIsEnabled)
            step.setToolTip(0, escape_tip(line))
            step.setFirstColumnSpanned(True)

    def _list_items(self) -> list[QTreeWidgetItem]:
        items = map(self.table.topLevelItem, range(self.table.topLevelItemCount()))
        return [item for item in items if item]

    def _write_message(self) -> str:
        study = self.study
        if study.failure:
            return sentence(study.failure)
        if self._regrets_hidden:
            return "Regrets are hidden."
        if study.running:
            return f"Solving for {count(len(study.rows) + 1, 'change')}…"
        if not study.rows:
            return "Rank finds the best tree for 1, 2, 3, … changes."
        if not study.complete:
            return "Stopped. Rank starts again."
        ending = "More changes would not help. " if len(study.rows) < USUAL_ROWS else ""
        return f"{ending}Click a row for its moves; Esc goes back."

    def _show_selection(self) -> None:
        with QSignalBlocker(self.table):
            self.table.clearSelection()
            for changes, item in enumerate(self._list_items()):
                item.setExpanded(changes == self.previewed)
            if self.previewed is not None and (chosen := self.table.topLevelItem(self.previewed)):
                self.table.setCurrentItem(chosen)
                self.table.scrollToItem(chosen.child(chosen.childCount() - 1) or chosen)
                self.table.scrollToItem(chosen)
        self.plot.show_rows(None if self._regrets_hidden else self.study.today, self.study.rows, self.previewed)
        self.apply_button.setEnabled(bool(self.previewed_row and self.previewed_row.result))

    def _follow_selection(self) -> None:
        if chosen := self.table.selectedItems():
            self.preview(self.table.indexOfTopLevelItem(chosen[0]))
        else:  # a click on one of the moves
            self._show_selection()

    def _apply(self) -> None:
        """Limit the changes to the previewed number, and show that tree, which is solved already."""
        if (row := self.previewed_row) and row.result:
            document = self._document
            self._display.release(self)
            document.do(rule_edits.set_number(document.sketch, MAX_CHANGES, str(row.max_changes)))
            self._keep_as_run(row.result)

    def _copy(self) -> None:
        """Copy the moves of the previewed row, or else of all rows."""
        rows = [self.previewed_row] if self.previewed_row else self.study.rows
        blocks = ("\n".join([f"{count(row.max_changes, 'change')}:", *_list_steps(row)]) for row in rows if row.result)
        QGuiApplication.clipboard().setText("\n\n".join(blocks))


def _list_steps(row: ChangeRow) -> list[str]:
    """List a row's moves, numbered in the order in which they are to be made."""
    if row.result and not row.moves:
        return ["Keep the current tree"]
    return [
        f"{number}. {move.instruction}{' (not counted)' if move.forced else ''}"
        for number, move in enumerate(row.moves, 1)
    ]
