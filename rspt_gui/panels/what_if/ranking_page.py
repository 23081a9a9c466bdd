"""What the pages of the What if tab share."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from rspt_core import Result
from rspt_core.model.run import Run
from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.common.widgets import escape_tip, make_wrapping_label
from rspt_gui.results.display import ResultBuilder, ResultDisplay


class RankingPage(QWidget):
    """A ranking whose rows can be previewed on the canvas and applied. On a small network it starts by itself."""

    def __init__(self, display: ResultDisplay, apply_tip: str) -> None:
        super().__init__()
        self._display, self._document = display, display.document
        self._regrets_hidden = False
        self.button, self.apply_button = QPushButton("Rank"), QPushButton("Apply")
        self.apply_button.setToolTip(escape_tip(apply_tip))
        self.apply_button.clicked.connect(self._apply)
        self.message = make_wrapping_label("muted")
        self._start_timer = QTimer(self, singleShot=True)
        self._start_timer.timeout.connect(self._start_if_small)
        self._document.network_changed.connect(self._start_timer.start)
        display.changed.connect(self._follow_hiding)

    def make_result_builder(self) -> ResultBuilder | None:
        """Return the function that builds the preview of the chosen row, or None if there is none."""
        raise NotImplementedError

    def leave(self) -> None:
        """End the preview, because the canvas now shows something else."""
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        """Start ranking if the network is small."""
        self._start_timer.start()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """End the preview on Esc."""
        if event.key() == Qt.Key.Key_Escape:
            self._display.release(self)
        else:
            event.ignore()

    def _start_if_small(self) -> None:
        raise NotImplementedError

    def _show(self) -> None:
        raise NotImplementedError

    def _apply(self) -> None:
        raise NotImplementedError

    def _follow_hiding(self) -> None:
        if self._regrets_hidden != self._display.hidden:
            self._regrets_hidden = self._display.hidden
            self._show()

    def _keep_as_run(self, result: Result) -> None:
        """Keep and show the tree of a row whose change has just been applied."""
        run = Run(ALGORITHMS["exact"].label, result, self._document.problem)
        self._document.keep_run(run)
        self._document.show_run(run)
