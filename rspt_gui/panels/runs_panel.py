"""The kept runs: click one to show it, select two to lay them over each other."""

from functools import partial

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QAbstractItemView,
    QHeaderView,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from rspt_core.model.result import describe_quality
from rspt_core.model.run import Run
from rspt_core.support.wording import format_gap, format_rounded, format_short
from rspt_gui.common.batching import once_per_batch
from rspt_gui.common.buttons import make_button_row
from rspt_gui.common.commands import Commands
from rspt_gui.common.style import GAP
from rspt_gui.common.widgets import escape_tip, icon, make_wrapping_label
from rspt_gui.panels.differing_nodes import DifferingNodes
from rspt_gui.results.comparison import build_comparison_view
from rspt_gui.results.current_tree import is_current_tree
from rspt_gui.results.display import ResultBuilder, ResultDisplay
from rspt_gui.results.headline import apply_best_bound
from rspt_gui.results.rescoring import Rescorer
from rspt_gui.tasks.run_all import explain_omissions

_COLUMNS = ("Run", "Regret", "Gap", "Time")
_ANY_HEIGHT = 16_777_215  # Qt's QWIDGETSIZE_MAX
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class RunsPanel(QWidget):
    """The Runs tab. Each run is measured against the best bound of any run of the same problem."""

    def __init__(self, display: ResultDisplay, commands: Commands) -> None:
        super().__init__()
        self._display, self._document = display, display.document
        self._rescorer = Rescorer(self._document)
        self._pair: tuple[Run, Run] | None = None
        self._listed: tuple[Run, ...] = ()  # the table's rows; the document's runs may be ahead of them
        self._regrets_hidden = False
        self.compare = commands.bind("solve.compare", self._toggle_comparison, checked=False)
        self.remove = QAction(icon("delete-outline"), "Remove", self, toolTip="Remove the selected runs")
        self.remove.setShortcut(QKeySequence.StandardKey.Delete)
        self.remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table = self._make_table()
        self.differences = DifferingNodes(self._document)
        self.skipped = make_wrapping_label("muted")
        self.skipped.setContentsMargins(GAP, 4, GAP, 4)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(
            make_button_row({"Run all": commands["solve.run_all"], "Compare": self.compare, "Remove": self.remove})
        )
        column.addWidget(self.table, 1)
        column.addWidget(self.differences, 1)
        column.addWidget(self.skipped)
        self.remove.triggered.connect(
            lambda: self._document.drop_runs(map(self._rescorer.find_original, self._selected))
        )
        self.table.itemSelectionChanged.connect(self._follow_selection)
        self._document.runs_changed.connect(self._fill)
        self._document.network_changed.connect(self._fill)
        self._rescorer.changed.connect(self._fill)
        display.current_tree.changed.connect(self._follow_current_tree)
        self._document.run_changed.connect(self._follow_run)
        display.changed.connect(self._follow_hiding)
        self._fill()

    @property
    def pair(self) -> tuple[Run, Run] | None:
        """The two runs that are laid over each other, if any are."""
        return self._pair

    def make_result_builder(self) -> ResultBuilder | None:
        """Return the function that builds the comparison, or None if its two runs are no longer up to date."""
        pair = self._pair
        if pair and all(run in self._runs and self._document.is_current(run) for run in pair):
            return partial(build_comparison_view, *pair, self._display.node)
        return None

    def leave(self) -> None:
        """End the comparison, because the canvas now shows something else."""
        self._pair = None
        self._show_selection()

    def _make_table(self) -> QTreeWidget:
        table = QTreeWidget()
        table.setAccessibleName("Runs")
        table.setRootIsDecorated(False)
        table.setUniformRowHeights(True)
        table.setFrameShape(QTreeWidget.Shape.NoFrame)
        table.setHeaderLabels(_COLUMNS)
        table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        table.header().setStretchLastSection(False)
        table.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column in range(1, len(_COLUMNS)):
            table.headerItem().setTextAlignment(column, _RIGHT)
        table.headerItem().setToolTip(2, "The gap to the best bound that any run of this problem has proven")
        table.addAction(self.remove)
        return table

    @property
    def _runs(self) -> tuple[Run, ...]:
        today = self._display.current_tree.run
        return (today, *self._rescorer.runs) if today else self._rescorer.runs

    @property
    def _selected(self) -> list[Run]:
        rows = sorted(index.row() for index in self.table.selectionModel().selectedRows())
        return [self._listed[row] for row in rows]

    @once_per_batch
    def _fill(self) -> None:
        self._listed, structure = self._runs, self._document.structure
        self.skipped.setText(explain_omissions(structure))
        self.skipped.setVisible(bool(self.skipped.text()))
        self.table.headerItem().setText(1, structure.rules.measure.column_title)
        self.table.headerItem().setToolTip(1, f"The total {structure.rules.measure.full_name}")
        with QSignalBlocker(self.table):
            self.table.clear()
            self.table.addTopLevelItems([self._make_item(run) for run in self._listed])
        self._show_selection()
        if self._pair:
            self._display.refresh()

    def _make_item(self, run: Run) -> QTreeWidgetItem:
        current = self._document.is_current(run)
        result = apply_best_bound(run.result, self._document) if current else run.result
        gap = "optimal" if result.status == "optimal" else "–" if result.gap is None else format_gap(result.gap)
        gap = "breaks a rule" if result.violation else gap
        cost, gap = ("?", "?") if self._regrets_hidden else (format_short(result.cost), gap if current else "outdated")
        item = QTreeWidgetItem([run.name, cost, gap, "" if is_current_tree(run) else f"{result.seconds:.2f} s"])
        quality = describe_quality(result) if current else "found on an earlier state of the network"
        item.setToolTip(0, escape_tip(run.name if self._regrets_hidden else f"{run.name}: {quality}"))
        item.setToolTip(1, "" if self._regrets_hidden else format_rounded(result.cost, 15))
        for column in range(len(_COLUMNS)):
            if column:
                item.setTextAlignment(column, _RIGHT)
            if not current:
                item.setForeground(column, self.palette().brush(QPalette.ColorRole.PlaceholderText))
        return item

    @once_per_batch
    def _show_selection(self) -> None:
        wanted = self._pair or (self._document.run,)
        with QSignalBlocker(self.table):
            for row, run in enumerate(self._listed):
                if item := self.table.topLevelItem(row):
                    item.setSelected(run in wanted)
                    if run is wanted[-1] and not self.table.hasFocus():
                        self.table.setCurrentItem(item, 0, QItemSelectionModel.SelectionFlag.NoUpdate)
        self._show_actions()

    def _show_actions(self) -> None:
        self.differences.show_pair(None if self._regrets_hidden else self._pair)
        # During a comparison, the list of differences gets the room that the runs do not need.
        needed = self.table.header().height() + (len(self._listed) + 1) * self.table.sizeHintForRow(0)
        self.table.setMaximumHeight(needed if self.differences.isVisibleTo(self) else _ANY_HEIGHT)
        self.compare.setChecked(self._pair is not None)
        self.compare.setEnabled(self._pair is not None or self._find_default_pair() is not None)
        self.remove.setEnabled(not all(map(is_current_tree, self._selected)))

    def _find_default_pair(self) -> tuple[Run, Run] | None:
        """Return the shown run with the latest run whose tree differs from it, or else with the latest."""
        shown = self._document.current_run
        if shown is None or shown not in self._listed:
            return None
        others = [run for run in reversed(self._listed) if run is not shown and self._document.is_current(run)]
        differing = (run for run in others if run.result.parent != shown.result.parent)
        return (next(differing, others[0]), shown) if others else None

    def _toggle_comparison(self, wanted: bool) -> None:
        self._compare(self._find_default_pair() if wanted else None)
        self._show_selection()

    def _compare(self, pair: tuple[Run, Run] | None) -> None:
        if pair:
            self._pair = pair
            self._display.show(self)
        else:
            self._display.release(self)

    def _follow_selection(self) -> None:
        selected = self._selected
        if len(selected) == 1:
            self._document.show_run(selected[0])
        elif len(selected) == 2 and all(map(self._document.is_current, selected)):
            first, second = sorted(selected, key=lambda run: run is not self._document.run)
            self._compare((first, second))
        self._show_actions()

    def _follow_current_tree(self) -> None:
        self._fill()
        self._display.refresh()  # so that the window offers this tab

    def _follow_run(self) -> None:
        self._display.release(self)
        self._show_selection()

    def _follow_hiding(self) -> None:
        if self._regrets_hidden != self._display.hidden:
            self._regrets_hidden = self._display.hidden
            self._fill()
