"""The best cost and the bound closing in on each other, while an algorithm runs."""

import time

from PySide6.QtCore import QTimer, Signal

from rspt_core.model.events import Event
from rspt_core.support.wording import number
from rspt_gui.document.contents import Run
from rspt_gui.document.document import Document
from rspt_gui.plots.plot import Plot
from rspt_gui.tasks.solving import Solver

Points = list[tuple[float, float]]

_REDRAW_MS = 250
_LONG_SECONDS = 2.0


class ProgressPlot(Plot):
    """Plots the best cost and the bound over time. Only changes are kept, so a long run takes little room."""

    took_long = Signal()  # once in a run that lasts long enough to be watched

    def __init__(self, solver: Solver, document: Document) -> None:
        super().__init__("Best cost and bound over time")
        self.costs: Points = []
        self.bounds: Points = []
        self._started = self._seconds = 0.0
        self._ticker = QTimer(self, interval=_REDRAW_MS)
        self._ticker.timeout.connect(self._tick)
        solver.started.connect(self._begin)
        solver.progressed.connect(self._note)
        solver.ended.connect(self._ticker.stop)
        solver.finished.connect(self._finish)
        document.replaced.connect(self._clear)

    def draw(self) -> str | None:
        if not self.costs:
            return "No tree yet." if self._ticker.isActive() else "Solve to see the best cost and the bound close in."
        self.name_axes("Total regret", "Seconds")
        end = max(self._seconds, self.costs[-1][0], 1e-3)
        for points, name, colour, anchor in (
            (self.costs, "best", self.theme.tree, (0, 0.9)),
            (self.bounds, "bound", self.theme.rival, (0, 0.1)),
        ):
            if points:
                times, levels = zip(*points, strict=True)
                pen = self.pen(colour, 2, dashed=points is self.bounds)
                self.axes.plot([*times, end], [*levels, levels[-1]], stepMode="right", pen=pen)
                self.write(f"{name} {number(levels[-1], 8)}", end, levels[-1], colour, anchor)
        # A first bound of zero would flatten all that follows.
        values = [value for _, value in self.costs + self.bounds if value] or [0.0]
        least = min(*values, *(value for _, value in self.bounds[-1:]), values[0])
        margin = 0.3 * ((max(values) - least) or max(values) or 1)
        self.axes.setRange(xRange=(0, 1.18 * end), yRange=(least - margin, max(values) + margin), padding=0)
        return None

    def _begin(self) -> None:
        self.costs, self.bounds, self._started = [], [], time.monotonic()
        self._seconds = 0.0
        self._ticker.start()

    def _clear(self) -> None:
        self.costs, self.bounds = [], []
        self.invalidate()

    def _tick(self) -> None:
        before, self._seconds = self._seconds, time.monotonic() - self._started
        if before < _LONG_SECONDS <= self._seconds:
            self.took_long.emit()
        self.invalidate()

    def _note(self, events: list[Event]) -> None:
        for event in events:
            self._add(event.seconds, event.cost, event.bound)

    def _finish(self, run: Run) -> None:
        self._seconds = run.result.seconds
        self._add(run.result.seconds, run.result.cost, run.result.bound)
        self.invalidate()

    def _add(self, seconds: float, cost: float | None, bound: float | None) -> None:
        for points, value in ((self.costs, cost), (self.bounds, bound)):
            if value is not None and (not points or points[-1][1] != value):
                points.append((seconds, value))
