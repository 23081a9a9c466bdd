"""Explains the selected node's regret, and gives the least regret that any path to it could have."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from rspt_core.analysis.explain import Explanation, path_text, sacrifice_sentence
from rspt_core.evaluation.evaluator import WorstCase
from rspt_core.solvers.least_regret import least_regret
from rspt_gui.common.widgets import plain_label, sentence
from rspt_gui.document.structure import Structure
from rspt_gui.drawing.primitives.text import shortened
from rspt_gui.results.display import ResultDisplay
from rspt_gui.tasks.job import Job


class ExplainPanel(QScrollArea):
    def __init__(self, display: ResultDisplay) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._display = display
        self._job = Job(self)
        self._asked: tuple[Structure, str] | None = None
        self._alone: WorstCase | str = ""  # the answer, or words in its place
        self.heading = plain_label(wrap=True)
        self.heading.setStyleSheet("font-weight: bold")
        self.path, self.rival, self.regret, self.story, self.sacrifice = (plain_label(wrap=True) for _ in range(5))
        self.advice = plain_label(role="muted", wrap=True)
        self._details = self._lay_out_details()
        self._body = QWidget()
        column = QVBoxLayout(self._body)
        column.setContentsMargins(12, 4, 6, 6)
        column.addWidget(self.advice)
        column.addWidget(self._details)
        column.addStretch()
        self.setWidget(self._body)
        self._job.failed.connect(lambda error: self._answer(sentence(str(error))))
        display.changed.connect(self._show)
        self._show()

    def sizeHint(self) -> QSize:
        """As tall as its words, so that it scrolls only where the window is too low for them."""
        return QSize(0, self._body.heightForWidth(self.width()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.updateGeometry()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height())

    def _lay_out_details(self) -> QWidget:
        details = QWidget()
        grid = QGridLayout(details)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setColumnStretch(1, 1)
        grid.addWidget(self.heading, 0, 0, 1, 2)
        for row, (word, label) in enumerate((("Path", self.path), ("Rival", self.rival), ("Regret", self.regret)), 1):
            grid.addWidget(plain_label(word, "muted"), row, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(label, row, 1)
        grid.addWidget(self.story, 4, 0, 1, 2)
        grid.addWidget(self.sacrifice, 5, 0, 1, 2)
        for label in details.findChildren(QLabel):
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        return details

    def _show(self) -> None:
        display = self._display
        why = display.shown.explanation if display.shown and not display.hidden else None
        self._details.setVisible(why is not None)
        self.advice.setVisible(why is None)
        if why:
            self._explain(why)
        else:
            self.advice.setText(self._advice())
            if self._job.busy:
                self._job.abandon()
                self._asked = None
        self.updateGeometry()

    def _advice(self) -> str:
        if self._display.hidden:
            return "Regrets are hidden; H shows them."
        if self._display.document.current_run is None:
            return "Solve, then click a node to see why it has its regret."
        if self._display.mode:
            return "Press Esc to go back to the solved tree, then click a node to see why it has its regret."
        return "Click a node to see why it has its regret."

    def _explain(self, why: Explanation) -> None:
        self.heading.setText(f"The worst case of {shortened(why.node)}")
        self.path.setText(f"{path_text(why.case.path)}\n{why.path_sum}")
        self.rival.setText(f"{path_text(why.case.rival)}\n{why.rival_sum}")
        self.regret.setText(why.difference)
        self.story.setText(why.sentence)
        self.sacrifice.setVisible(bool(why.case.regret))
        if why.case.regret:
            self._ask(self._display.document.structure, why.node)
            self._show_sacrifice(why)

    def _ask(self, structure: Structure, node: str) -> None:
        if self._asked != (structure, node):
            self._asked, self._alone = (structure, node), "Looking for the least regret that it could have alone…"
            self._job.run(lambda control: least_regret(structure.problem, node, control.stopped), self._answer)

    def _answer(self, alone: WorstCase | str) -> None:
        self._alone = alone
        self._show()

    def _show_sacrifice(self, why: Explanation) -> None:
        if isinstance(self._alone, str):
            self.sacrifice.setText(self._alone)
        else:
            self.sacrifice.setText(sacrifice_sentence(why.case, self._alone))
            self._display.add_line(self.sacrifice.text())
