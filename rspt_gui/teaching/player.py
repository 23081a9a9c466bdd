"""Steps and plays through what the algorithm behind the run on show really did."""

from functools import partial
from weakref import WeakKeyDictionary

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QSlider, QWidget

from rspt_core.analysis.playback import Recording
from rspt_core.model.events import Event
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.buttons import button
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import icon, plain_label
from rspt_gui.document.contents import Run
from rspt_gui.results.display import ResultBuilder, ResultDisplay
from rspt_gui.results.shown import ShownResult, shown_step
from rspt_gui.tasks.solving import Solver

_STEP_MS = 1200
_MOST_RECORDINGS = 10


class Player(QWidget):
    """The playback controls. Going past the last step ends playback and shows the result."""

    def __init__(self, display: ResultDisplay, canvas: Canvas, solver: Solver, commands: Commands) -> None:
        super().__init__()
        self._display, self._document = display, display.document
        self._recordings: WeakKeyDictionary[Run, Recording] = WeakKeyDictionary()
        self._growing = Recording(0)
        self._index: int | None = None
        self._timer = QTimer(self, interval=_STEP_MS)
        add = partial(commands.add, "Teach/Play&back", within=canvas)  # lists and sliders need these keys too
        self.first = add("&First step", partial(self.go_to, 0), "Home", "skip-previous")
        self.back = add("Step &back", partial(self.step, -1), "PgUp", "chevron-left")
        self.play = add("&Play or pause", self._toggle_playing, "K", "play")
        self.forward = add("Step f&orward", partial(self.step, 1), "PgDown", "chevron-right")
        self.last = add("Skip to the &result", partial(display.release, self), "End", "skip-next")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Step")
        self.slider.setFixedWidth(110)
        self.place = plain_label(role="muted")
        self.place.setMinimumWidth(self.place.fontMetrics().horizontalAdvance("Step 000 of 000"))
        self._lay_out()
        self.slider.valueChanged.connect(self.go_to)
        self._timer.timeout.connect(self._play_on)
        solver.started.connect(self._begin_recording)
        solver.progressed.connect(self._record)
        solver.finished.connect(self._keep_recording)
        self._document.run_changed.connect(self._follow_run)
        self._show_state()

    @property
    def recording(self) -> Recording | None:
        run = self._document.current_run
        return self._recordings.get(run) if run else None

    @property
    def controls(self) -> tuple[QAction, ...]:
        return self.first, self.back, self.play, self.forward, self.last

    def step(self, by: int) -> None:
        """Move by so many steps. Forward from the result starts again, for a clicker with one button."""
        if self._index is not None:
            self.go_to(max(self._index + by, 0))
        else:
            self.go_to(0 if by > 0 else self._step_count - 1)

    def go_to(self, index: int) -> None:
        if 0 <= index < self._step_count:
            self._index = index
            self._display.show(self)
            self._show_state()
        else:
            self._display.release(self)

    def result_builder(self) -> ResultBuilder | None:
        run, recording = self._document.current_run, self.recording
        if run is None or recording is None or self._index is None or self._index >= self._step_count:
            return None
        return partial(_shown_step, run, recording, self._index, self._place_text)

    def leave(self) -> None:
        self._index = None
        self._timer.stop()
        self._show_state()

    @property
    def _step_count(self) -> int:
        return len(self.recording.steps) if self.recording else 0

    @property
    def _place_text(self) -> str:
        if self._index is None:
            return f"{self._step_count} steps" if self._step_count else "No steps"
        return f"Step {self._index + 1} of {self._step_count}"

    def _lay_out(self) -> None:
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 6, 0)
        row.setSpacing(2)
        for action in self.controls:
            row.addWidget(button(action))
        row.addWidget(self.slider)
        row.addSpacing(6)
        row.addWidget(self.place)

    def _toggle_playing(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
        else:
            self._timer.start()
            self.step(1)
        self._show_state()

    def _play_on(self) -> None:
        if not self._display.busy:
            self.step(1)

    def _begin_recording(self) -> None:
        self._growing = Recording(len(self._document.structure.names))

    def _record(self, events: list[Event]) -> None:
        for event in events:
            self._growing(event)

    def _keep_recording(self, run: Run) -> None:
        self._recordings[run] = self._growing
        for old in list(self._recordings)[:-_MOST_RECORDINGS]:
            del self._recordings[old]
        self._show_state()

    def _follow_run(self) -> None:
        self._display.release(self)
        self._show_state()

    def _show_state(self) -> None:
        steps, playing, recording = self._step_count, self._timer.isActive(), self.recording
        for control in self.controls:
            control.setEnabled(steps > 0)
        self.slider.setEnabled(steps > 0)
        self.play.setIcon(icon("pause" if playing else "play"))
        with QSignalBlocker(self.slider):
            self.slider.setMaximum(steps)
            self.slider.setValue(steps if self._index is None else self._index)
        self.place.setText(self._place_text)
        if recording is None:
            self.setToolTip("Solve to record what the algorithm does")
        else:
            self.setToolTip(f"{recording.left_out:,} routine steps were not kept" if recording.left_out else "")


def _shown_step(run: Run, recording: Recording, index: int, place: str) -> ShownResult:
    return shown_step(run, recording.frame(index), place)
