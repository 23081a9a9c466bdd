"""Chooses a question, lists its cases as they are solved, and previews the one that is clicked."""

from functools import partial

from PySide6.QtCore import QItemSelectionModel, QModelIndex, QPersistentModelIndex, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QHeaderView,
    QProgressBar,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeView,
    QVBoxLayout,
    QWidget,
)

from rspt_core.analysis import best_changes
from rspt_core.analysis.what_if import RANKINGS, Ranking, WhatIfRow
from rspt_core.formats.pipeline.raw_table import StoredNumber
from rspt_core.formats.tables.delimited import format_table_text
from rspt_core.support.wording import count, format_lossless
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import sentence
from rspt_gui.document.editing import rule_edits
from rspt_gui.panels.what_if.changes import ChangesPage
from rspt_gui.panels.what_if.ranking_model import RankingModel
from rspt_gui.panels.what_if.ranking_page import RankingPage
from rspt_gui.results.display import ResultBuilder, ResultDisplay, is_small
from rspt_gui.results.what_if_preview import build_case_view
from rspt_gui.tasks.what_if import Findings, WhatIfStudy

QUESTIONS: dict[Ranking, str] = {
    "failures": "A node fails",
    "links": "A link is made reliable",
    "roots": "A node is a further root",
}
_REDRAW_MS = 200


class _PaddedRowDelegate(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(4, 8)


class WhatIfPanel(RankingPage):
    """Ranks what-if cases: at once on a small network, and on a large one when Rank is clicked."""

    def __init__(self, display: ResultDisplay, commands: Commands) -> None:
        super().__init__(display, "Make the previewed change in the network, as one undo step")
        self.study = WhatIfStudy(self._document, self)
        self.previewed: WhatIfRow | None = None
        self._filling = False
        self.questions = QComboBox()
        self.questions.setAccessibleName("What if")
        for place, (ranking, label) in enumerate(QUESTIONS.items()):
            self.questions.addItem(label, ranking)
            self.questions.setItemData(place, RANKINGS[ranking], Qt.ItemDataRole.ToolTipRole)
        self.questions.addItem("A few nodes change parent")
        self.questions.setItemData(len(QUESTIONS), best_changes.QUESTION, Qt.ItemDataRole.ToolTipRole)
        self.ranking: Ranking = "failures"  # the kind of case that is ranked, while the changes are not on show
        self.changes, self._cases = ChangesPage(display, commands), QWidget()
        self.progress = QProgressBar(textVisible=False)
        self.model = RankingModel(self)
        self.table = self._make_table()
        self._lay_out()
        self._redraw_timer = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._redraw_timer.timeout.connect(self._show)
        self.questions.activated.connect(self._choose_question)
        self.button.clicked.connect(lambda: self.study.stop() if self.study.running else self.ask(self.ranking))
        self.table.selectionModel().selectionChanged.connect(self._preview)
        self.study.changed.connect(self._follow_study)
        self._show()

    @property
    def findings(self) -> Findings:
        """The cases that have been solved for the chosen question."""
        return self.study.get_findings(self.ranking)

    def ask(self, ranking: Ranking) -> None:
        """Show this ranking, and solve whatever it still lacks."""
        self.ranking = ranking
        self._turn_to(self.questions.findData(ranking))
        self._display.release(self.changes)
        self.changes.study.stop()
        self._display.release(self)
        self.study.stop()
        if self.study.possible and not self.findings.complete:
            self.study.start(ranking)

    def ask_changes(self) -> None:
        """Show the best few changes to the current tree, and solve them if need be."""
        self._turn_to(len(QUESTIONS))
        self._display.release(self)
        self.study.stop()
        self.changes.ask()

    def make_result_builder(self) -> ResultBuilder | None:
        """Return the function that builds the preview of the selected case, or None if there is none."""
        row, base = self.previewed, self.findings.base
        if row is None or base is None or row not in self.findings.rows:
            return None
        return partial(build_case_view, row, base, self._display.node)

    def leave(self) -> None:
        """End the preview, because the canvas now shows something else."""
        self.previewed = None
        self._show_selection()

    def _make_table(self) -> QTreeView:
        table = QTreeView()
        table.setAccessibleName("Ranked cases")
        table.setModel(self.model)
        table.setRootIsDecorated(False)
        table.setUniformRowHeights(True)
        table.setItemDelegate(_PaddedRowDelegate(table))
        table.setAlternatingRowColors(True)
        table.setFrameShape(QTreeView.Shape.NoFrame)
        table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        table.header().setStretchLastSection(False)
        table.header().setResizeContentsPrecision(30)
        table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        copy = QAction("Copy the table", table)
        copy.triggered.connect(self._copy)
        table.addAction(copy)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        return table

    def _lay_out(self) -> None:
        top, foot = QHBoxLayout(), QHBoxLayout()
        for row, wide, button in ((top, self.questions, self.button), (foot, self.message, self.apply_button)):
            row.setContentsMargins(8, 5, 6, 4)
            row.setSpacing(6)
            row.addWidget(wide, 1)
            row.addWidget(button, 0, Qt.AlignmentFlag.AlignBottom)
        self.progress.setFixedHeight(4)
        policy = self.progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.progress.setSizePolicy(policy)
        top.addWidget(self.changes.button, 0, Qt.AlignmentFlag.AlignBottom)
        column, cases = QVBoxLayout(self), QVBoxLayout(self._cases)
        for layout in (column, cases):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(0)
        cases.addWidget(self.progress)
        cases.addWidget(self.table, 1)
        cases.addLayout(foot)
        column.addLayout(top)
        column.addWidget(self._cases, 1)
        column.addWidget(self.changes, 1)
        self._turn_to(0)

    def _choose_question(self, place: int) -> None:
        if place < len(QUESTIONS):
            self.ask(list(QUESTIONS)[place])
        else:
            self.ask_changes()

    def _turn_to(self, place: int) -> None:
        self.questions.setCurrentIndex(place)
        for widget in (self._cases, self.button):
            widget.setVisible(place < len(QUESTIONS))
        for widget in (self.changes, self.changes.button):
            widget.setVisible(place == len(QUESTIONS))

    def _start_if_small(self) -> None:
        wanted = self.study.possible and not (self.study.running or self.findings.complete)
        if wanted and self._cases.isVisible() and is_small(self._document.structure):
            self.study.start(self.ranking)

    def _follow_study(self) -> None:
        """Update the table, but only a few times a second while rows arrive."""
        if not (self.study.running and self.findings.rows):
            self._show()
        elif not self._redraw_timer.isActive():
            self._redraw_timer.start()

    def _show(self) -> None:
        found, running = self.findings, self.study.running
        if self.previewed and self.previewed not in found.rows:
            self._display.release(self)
        self.button.setText("Stop" if running else "Rank")
        self.button.setEnabled(running or (self.study.possible and not found.complete))
        self.progress.setVisible(running)
        self.progress.setRange(0, found.total)
        self.progress.setValue(len(found.rows))
        self.message.setText(self._compose_message(found))
        scrolled = self.table.verticalScrollBar().value()
        self.model.show(self.ranking, () if self._regrets_hidden else found.rows, found.relayed)
        for column, title in enumerate(self.model.titles):
            self.table.setColumnHidden(column, title == "Joins" and not any(row.joined for row in found.rows))
        self._show_selection()
        if found.rows:
            self.table.doItemsLayout()
        self.table.verticalScrollBar().setValue(scrolled)

    def _compose_message(self, found: Findings) -> str:
        if found.failure:
            return sentence(found.failure)
        if self._regrets_hidden:
            return "Regrets are hidden."
        if not self.study.possible:
            return "This needs a network with a root."
        if found.base is None:
            return "Finding the best tree…" if self.study.running else "Rank solves the network again for each case."
        if found.complete:
            return " ".join(["Click a row to preview it; Esc goes back.", *found.notes])
        done = f"{len(found.rows):,} of {count(found.total, 'case')}"
        return f"{done}…" if self.study.running else f"Stopped after {done}. Rank goes on with the rest."

    def _show_selection(self) -> None:
        self._filling = True
        if self.previewed in self.model.rows:
            flags = QItemSelectionModel.SelectionFlag.ClearAndSelect | QItemSelectionModel.SelectionFlag.Rows
            self.table.selectionModel().setCurrentIndex(
                self.model.index(self.model.rows.index(self.previewed), 0), flags
            )
        else:
            self.table.clearSelection()
        self._filling = False
        self.apply_button.setEnabled(self.previewed is not None)

    def _preview(self) -> None:
        if self._filling:
            return
        if chosen := self.table.selectionModel().selectedRows():
            self.previewed = self.model.rows[chosen[0].row()]
            self.apply_button.setEnabled(True)
            self._display.show(self)
        else:
            self._display.release(self)

    def _apply(self) -> None:
        """Make the previewed change, and show its tree, which is solved already."""
        if row := self.previewed:
            document = self._document
            self._display.release(self)
            document.do(rule_edits.apply_case(document.sketch, row.case))
            if document.problem.same_as(row.problem) and not row.no_tree:
                self._keep_as_run(row.result)

    def _copy(self) -> None:
        score_name = self._display.document.structure.rules.measure.name
        lines = [["case", "cuts off", "joins", "added path cost", f"added {score_name}", "proven"]]
        for row in self.model.rows:
            figures = len(row.cut_off), len(row.joined), row.added_path_cost, row.added_regret
            lines.append(
                [row.case.label, *(StoredNumber(format_lossless(n)) for n in figures), "yes" if row.proven else "no"]
            )
        QGuiApplication.clipboard().setText(format_table_text(lines, "\t"))
