"""Tree cost against SBA's parameter. Pointing at it moves the scenario slider."""

from typing import Protocol

import pyqtgraph as pg
from PySide6.QtGui import QHideEvent

from rspt_core.analysis.sweep_curve import SweepCurve, sweep_curve
from rspt_core.support.wording import number
from rspt_gui.document.structure import Structure
from rspt_gui.drawing.primitives.text import shortened
from rspt_gui.plots.plot import Plot
from rspt_gui.results.display import ResultDisplay
from rspt_gui.tasks.job import Job

_TICKS = [(0, "lower"), (0.25, "0.25"), (0.5, "midpoint"), (0.75, "0.75"), (1, "upper")]


class ShareControl(Protocol):
    """Holds how far the scenario on show lies from lower toward upper costs."""

    @property
    def share(self) -> float | None: ...

    def set_share(self, share: float) -> None: ...


class SweepPlot(Plot):
    def __init__(self, display: ResultDisplay, picker: ShareControl) -> None:
        super().__init__("Scenario sweep")
        self._display, self._picker = display, picker
        self._job = Job(self)
        self._structure: Structure | None = None
        self.sweep: SweepCurve | None = None
        self.axes.getAxis("bottom").setTicks([_TICKS])
        self.axes.pointed.connect(lambda point: picker.set_share(point.x()))
        display.changed.connect(self.invalidate)

    def draw(self) -> str | None:
        structure = self._display.document.structure
        if structure.root is None or not len(structure.ends):
            return "The sweep needs a network with a root."
        if structure is not self._structure:
            self._structure, self.sweep = structure, None
            self._job.run(lambda control: sweep_curve(structure.problem, control.stopped), self._arrive)
        if self._display.hidden:
            return "Regrets are hidden."
        if self.sweep is None:
            return "Scoring the shortest-path tree of each scenario…"
        self._add_curves(self.sweep)
        self.name_axes("Total regret", "Worst-case regret of each scenario's shortest-path tree; SBA takes the lowest")
        return None

    def hideEvent(self, event: QHideEvent) -> None:
        if self._job.busy:
            self._job.abandon()
            self._structure = None

    def _arrive(self, found: SweepCurve) -> None:
        self.sweep = found
        self.invalidate()

    def _add_curves(self, found: SweepCurve) -> None:
        theme, run, node = self.theme, self._display.document.current_run, self._display.node
        least = min(found.totals)
        levels = [least, max(found.totals)]
        self.axes.plot(found.shares, found.totals, pen=self.pen(theme.tree, 2.5))
        best_share = found.shares[found.totals.index(least)]
        self.write(f"lowest {number(least, 6)}", best_share, least, theme.tree, (float(best_share > 0.85), 1))
        if node in found.by_node:
            regrets = found.by_node[node]
            self.axes.plot(found.shares, regrets, pen=self.pen(theme.rival, 2))
            self.write(f"{shortened(node)}'s part", 0.25, regrets[25], theme.rival, (0, 1))
            levels.append(regrets.min())
        if run:
            cost, dashed = run.result.cost, self.pen(theme.good, 1.5, dashed=True)
            self.axes.plot([0, 1], [cost, cost], pen=dashed)
            self.write(f"{run.name}: {number(cost, 6)}", 1, cost, theme.good, (1, 0))
            levels.append(cost)
        if (share := self._picker.share) is not None:
            self.axes.addItem(pg.InfiniteLine(share, pen=self.pen(theme.accent, 2)))
        margin = 0.35 * (max(levels) - min(levels) or max(levels) or 1)
        self.axes.setRange(xRange=(-0.03, 1.03), yRange=(min(levels) - margin, max(levels) + margin), padding=0)
