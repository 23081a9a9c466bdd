"""The solving end of the toolbar: the algorithm, its options, Solve, Stop and Live."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSize, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from rspt_core.solvers.algorithm import Algorithm
from rspt_core.solvers.lookup import AlgorithmChoice
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.buttons import button
from rspt_gui.common.commands import Commands
from rspt_gui.common.style import GAP
from rspt_gui.common.theme import LIGHT
from rspt_gui.common.widgets import caption, icon
from rspt_gui.panels.root_picker import RootPicker
from rspt_gui.panels.toolbar.algorithm_list import AlgorithmList
from rspt_gui.panels.toolbar.options_popup import OptionsPopup
from rspt_gui.tasks.solving import Solver, SolveRequest

_LONGEST_HOLD_MS = 300  # enough for the first tree of a Live run on 1,000 nodes
_STOP_DELAY_MS = 500  # so that a quick run does not flicker, and a double-click on Solve does not stop it


class SolveBar(QWidget):
    """Starts the runs that the user asks for, and with Live on one after each edit. Stop takes the place of Solve."""

    holding_changed = Signal(bool)  # whether the picture from before an edit stays, because Live's tree is awaited

    def __init__(self, solver: Solver, canvas: Canvas, root_picker: RootPicker, commands: Commands) -> None:
        """Build the controls. `root_picker` asks for a root before a run, if the network has none."""
        super().__init__()
        self._solver, self._canvas, self._root_picker = solver, canvas, root_picker
        self._document = canvas.document
        self._live = False
        self.options = OptionsPopup(self)
        self.algorithms = AlgorithmList()
        self.algorithms.options_wanted.connect(self.show_options)
        self.solve_button = button(commands["solve.start"], "Solve", role="primary")
        self.stop_button = button(commands["solve.stop"], "Stop", role="primary")
        self.stop_button.hide()
        self._live_action = commands["solve.live"]
        live_switch = button(self._live_action, "Live")
        live_switch.setObjectName("switch")
        live_switch.setIconSize(QSize(28, 24))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(GAP)
        row.addWidget(caption("with"))
        for control in (self.algorithms, self.solve_button, self.stop_button, live_switch):
            row.addWidget(control)
        self._stop_delay = QTimer(self, singleShot=True, interval=_STOP_DELAY_MS)
        self._stop_delay.timeout.connect(self._show_solve_or_stop)
        solver.started.connect(self._plan_stop_button)
        solver.ended.connect(self._show_solve_or_stop)
        # One run for a burst of changes, and only after every panel has heard of them.
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self._solve_live)
        for signal in (self._document.network_changed, self.options.closed, self.algorithms.chosen):
            signal.connect(self._plan_live)
        self._holding = QTimer(self, singleShot=True, interval=_LONGEST_HOLD_MS)
        for signal in (self._holding.timeout, solver.failed, solver.tree_shown, self._document.replaced):
            signal.connect(self._release_picture)
        self._document.network_changed.connect(self._hold_picture)
        self.set_live(False)

    @property
    def algorithm(self) -> Algorithm:
        """The chosen algorithm."""
        return self.algorithms.algorithm

    def choose(self, algorithm: AlgorithmChoice) -> None:
        """Choose the algorithm that Solve runs."""
        self.algorithms.choose(algorithm)

    def show_options(self) -> None:
        """Open the options of the chosen algorithm, under the toolbar."""
        self.options.show_under(self, self.algorithm)

    def request(self) -> SolveRequest:
        """Return the chosen algorithm with its options and time limit."""
        return SolveRequest(
            self.algorithm, self.options.values(self.algorithm), self.options.time_limit.value() or None
        )

    def solve(self, start: Mapping[str, str] | None = None) -> None:
        """Run the chosen algorithm, from the tree `start` if one is given."""
        if self._canvas.prompt.settle() and self._document.structure.names:
            self._soon.stop()
            if self.algorithms.hasFocus():
                self._canvas.setFocus()  # where the keys step through the run
            self._root_picker.with_root(partial(self._solver.start, replace(self.request(), start=start)))

    def set_live(self, live: bool) -> None:
        """Turn solving after each edit on or off."""
        self._live = live
        self._live_action.setIcon(icon("toggle-switch", LIGHT.accent) if live else icon("toggle-switch-off-outline"))
        self._plan_live()

    def _plan_stop_button(self) -> None:
        if not self._stop_delay.isActive():
            self._stop_delay.start()

    def _show_solve_or_stop(self) -> None:
        self._stop_delay.stop()
        self.stop_button.setFixedWidth(self.solve_button.sizeHint().width())
        self.solve_button.setVisible(not self._solver.running)
        self.stop_button.setVisible(self._solver.running)

    def _plan_live(self) -> None:
        if self._live:
            self._soon.start()

    def _hold_picture(self) -> None:
        """Keep the last picture until the new tree is there. Drawing the old one as out of date would delay that."""
        document = self._document
        awaited = self._live and document.run and not document.current_run and document.structure.root is not None
        if awaited and not self._holding.isActive():
            self.holding_changed.emit(True)
            self._holding.start()

    def _release_picture(self) -> None:
        self._holding.stop()
        self.holding_changed.emit(False)

    def _solve_live(self) -> None:
        if self._live and self._document.structure.root is not None:
            self._solver.start(replace(self.request(), live=True))
