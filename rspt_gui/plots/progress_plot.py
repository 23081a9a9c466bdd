"""The best cost and the bound closing in on each other, while an algorithm runs."""

import time
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QTimer, Signal

from rspt_core.model.events import Event
from rspt_core.support.wording import number
from rspt_gui.common.theme import Theme
from rspt_gui.document.contents import Run
from rspt_gui.plots.chart import Axis, Chart, Curve
from rspt_gui.plots.plot import Plot
from rspt_gui.plots.tree_colours import solved_colour
from rspt_gui.results.display import ResultDisplay
from rspt_gui.tasks.solving import Solver

Points = list[tuple[float, float]]

_REDRAW_MS = 250
_LONG_SECONDS = 2.0


class ProgressPlot(Plot):
    """Plots the best cost and the bound over time. Only changes are kept, so a long run takes little room."""

    took_long = Signal()  # once in a run that lasts long enough to be watched

    def __init__(self, solver: Solver, display: ResultDisplay) -> None:
        super().__init__("Progress")
        self._display, self._algorithm = display, "exact"
        self.costs: Points = []
        self.bounds: Points = []
        self._started = self._seconds = 0.0
        self._ticker = QTimer(self, interval=_REDRAW_MS)
        self._ticker.timeout.connect(self._tick)
        solver.started.connect(self._begin)
        solver.progressed.connect(self._note)
        solver.ended.connect(self._ticker.stop)
        solver.finished.connect(self._finish)
        display.document.replaced.connect(self._clear)
        display.changed.connect(self.invalidate)

    def chart(self, theme: Theme) -> Chart | str:
        if not self.costs:
            return "No tree yet." if self._ticker.isActive() else "Solve to see the best cost and the bound close in."
        if self._display.hidden:
            return "Regrets are hidden."
        end = max(self._seconds, self.costs[-1][0], 1e-3)
        curves, key = [], {}
        best = solved_colour(self._display.document.structure.rules, theme, self._algorithm)
        for points, name, colour in ((self.costs, "best", best), (self.bounds, "bound", theme.faint_arc)):
            if points:
                times, levels = np.array(points).T
                steps = np.append(np.repeat(times, 2)[1:], end), np.repeat(levels, 2)
                curves.append(Curve(*steps, colour, dashed=points is self.bounds))
                key[f"{name} {number(levels[-1], 6)}"] = colour
        # A first bound of zero would flatten all that follows.
        values = [value for _, value in self.costs + self.bounds if value] or [0.0]
        least = min(*values, *(value for _, value in self.bounds[-1:]), values[0])
        margin = 0.3 * ((max(values) - least) or max(values) or 1)
        regret = Axis("Total regret", max(least - margin, 0), max(values) + margin / 3)
        return Chart(Axis("Seconds", 0, end), regret, curves, self._rows, key=key)

    def _rows(self) -> Iterator[list[str | float]]:
        yield ["seconds", "best", "bound"]
        costs, bounds = dict(self.costs), dict(self.bounds)
        cost: str | float = ""
        bound: str | float = ""
        for seconds in sorted(costs | bounds):
            cost, bound = costs.get(seconds, cost), bounds.get(seconds, bound)
            yield [seconds, cost, bound]

    def _begin(self) -> None:
        self.costs, self.bounds, self._started = [], [], time.monotonic()
        self._seconds, self._algorithm = 0.0, "exact"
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
        self._seconds, self._algorithm = run.result.seconds, run.result.algorithm
        self._add(run.result.seconds, run.result.cost, run.result.bound)
        self.invalidate()

    def _add(self, seconds: float, cost: float | None, bound: float | None) -> None:
        for points, value in ((self.costs, cost), (self.bounds, bound)):
            if value is not None and (not points or points[-1][1] != value):
                points.append((seconds, value))
