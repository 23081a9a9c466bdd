"""Presentation mode: the canvas alone, on the whole screen, large enough for the back of a hall."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import plain_label
from rspt_gui.panels.stress_panel import StressPanel
from rspt_gui.results.display import ResultDisplay
from rspt_gui.tasks.solving import Solver, SolveRequest
from rspt_gui.teaching.player import Player

# Type keeps its share of the screen's height, so a sharper projector does not make it smaller.
_HEIGHT_AT_SCALE_1 = 480
_TYPE = 15
_CARD_MS = 6000
_KEYS = (
    ("← →", "Step through the run"),
    ("H", "Hide or show regrets"),
    ("C", "Compare two trees"),
    ("O", "Try your own tree"),
    ("P", "Packet route"),
    ("S", "Stress test"),
    ("Ctrl ← →", "Move the scenario"),
    ("J", "Hold the solved tree"),
    ("?", "These keys"),
    ("Esc", "Back, then leave"),
)


class Presentation(QObject):
    """Presentation mode and its keys: digits solve, and the arrow keys, which clickers send, step."""

    toggled = Signal(bool)  # the canvas should fill the screen, or give it back

    def __init__(
        self, display: ResultDisplay, canvas: Canvas, player: Player, solver: Solver, commands: Commands
    ) -> None:
        super().__init__(canvas)
        self._display, self._canvas, self._solver = display, canvas, solver
        self.active = False
        self.action = commands.add(
            "Teach",
            "&Present",
            self.set_active,
            keys="F5;Shift+F5;F11",
            icon="presentation-play",
            tip="Full screen, large type and no clutter",
            checked=False,
        )
        self.stress: StressPanel | None = None
        self.card = _key_card(self._canvas)
        self._card_timer = QTimer(self, singleShot=True, interval=_CARD_MS)
        self._card_timer.timeout.connect(self.card.hide)
        keys = {"Right": player.forward.trigger, "Down": player.forward.trigger, "?": self._show_card}
        keys |= {"Left": player.back.trigger, "Up": player.back.trigger}
        keys |= {str(digit): partial(self._solve, name) for digit, name in enumerate(ALGORITHMS, 1)}
        self._shortcuts = [self._shortcut(key, slot) for key, slot in keys.items()]
        self._canvas.installEventFilter(self)
        display.changed.connect(self.card.hide)
        display.escaped.connect(self._escape)
        display.document.replaced.connect(self._put_stress_away)

    def set_active(self, active: bool) -> None:
        if active == self.active:
            return
        self.active = active
        self.action.setChecked(active)
        for shortcut in self._shortcuts:
            shortcut.setEnabled(active)
        self.toggled.emit(active)
        self._rescale()
        self._canvas.setFocus()
        if active:
            self._show_card()
        else:
            self.card.hide()
            self._put_stress_away()

    def toggle_stress_test(self) -> None:
        """Show or hide the stress test over the canvas, since the plots are hidden while presenting."""
        if self.stress is None:
            self.stress = StressPanel(self._display, tall=True)
            self.stress.setParent(self._canvas)
            self.stress.setAutoFillBackground(True)
            self.stress.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
            self._rescale()
        self.stress.setVisible(self.stress.isHidden())
        self._canvas.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self.active:
            self._rescale()
        return False

    def _rescale(self) -> None:
        canvas = self._canvas
        scale = max(canvas.height() / _HEIGHT_AT_SCALE_1, 1.0) if self.active else 1.0
        canvas.set_options(scale=scale, heading=self.active)
        canvas.fit()
        self.card.adjustSize()
        self.card.move(canvas.rect().bottomRight() - self.card.rect().bottomRight() * 1.03)
        if self.stress:
            self.stress.setStyleSheet(f"QWidget {{ font-size: {round(_TYPE * scale)}px }}")
            self.stress.setGeometry(canvas.rect())

    def _put_stress_away(self) -> None:
        if self.stress:
            self.stress.hide()

    def _escape(self) -> None:
        if self.stress and self.stress.isVisible():
            self.toggle_stress_test()
        else:
            self.set_active(False)

    def _shortcut(self, key: str, slot: Callable[[], None]) -> QShortcut:
        shortcut = QShortcut(QKeySequence(key), self._canvas)
        shortcut.setEnabled(False)
        shortcut.activated.connect(slot)
        return shortcut

    def _solve(self, algorithm: str) -> None:
        if self._display.document.structure.root is not None:
            self._display.clear()
            self._solver.start(SolveRequest(algorithm))

    def _show_card(self) -> None:
        self.card.show()
        self._card_timer.start()


def _key_card(parent: QWidget) -> QFrame:
    card = QFrame(parent)
    card.setObjectName("prompt")
    card.hide()
    grid = QGridLayout(card)
    grid.setHorizontalSpacing(12)
    solving = [(str(digit), algorithm.label) for digit, algorithm in enumerate(ALGORITHMS.values(), 1)]
    for column, entries in enumerate((solving, _KEYS)):
        for row, (key, meaning) in enumerate(entries):
            grid.addWidget(plain_label(key, "muted"), row, 2 * column, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(plain_label(meaning), row, 2 * column + 1)
    return card
