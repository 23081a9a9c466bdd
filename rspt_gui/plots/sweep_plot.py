"""Tree cost against SBA's parameter. Pointing at it moves the scenario slider."""

from typing import Protocol

from PySide6.QtGui import QHideEvent

from rspt_core.analysis.sweep_curve import SweepCurve, sweep_curve
from rspt_core.support.wording import number
from rspt_gui.common.theme import Theme
from rspt_gui.document.structure import Structure
from rspt_gui.drawing.primitives.text import shortened
from rspt_gui.plots.chart import Axis, Chart, Curve, Mark, Stripe
from rspt_gui.plots.plot import Plot
from rspt_gui.plots.tree_colours import solved_colour
from rspt_gui.results.display import ResultDisplay
from rspt_gui.tasks.job import Job

_TICKS = {0: "lower", 0.25: "0.25", 0.5: "midpoint", 0.75: "0.75", 1: "upper"}
_SHARES = Axis("The scenario; the sweep (SBA) takes the lowest point", -0.03, 1.03, _TICKS)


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
        self.pointed.connect(picker.set_share)
        display.changed.connect(self.invalidate)

    def chart(self, theme: Theme) -> Chart | str:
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
        return self._curves(self.sweep, theme)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._job.busy:
            self._job.abandon()
            self._structure = None

    def _arrive(self, found: SweepCurve) -> None:
        self.sweep = found
        self.invalidate()

    def _curves(self, found: SweepCurve, theme: Theme) -> Chart:
        run, node = self._display.document.current_run, self._display.node
        least = min(found.totals)
        columns = {"total worst-case regret": found.totals}
        marks: list[Mark] = [Curve(found.shares, found.totals, theme.ink, 2.5)]
        key = {f"the scenario's shortest-path tree: lowest {number(least, 6)}": theme.ink}
        levels = [least, max(found.totals)]
        if node in found.by_node:
            regrets = columns[f"regret of {node}"] = found.by_node[node].tolist()
            marks.append(Curve(found.shares, regrets, theme.faint_arc))
            key[f"{shortened(node)} in it"] = theme.faint_arc
            levels += min(regrets), max(regrets)
        if run:
            cost = run.result.cost
            colour = solved_colour(run.structure.rules, theme, run.result.algorithm)
            key[f"{shortened(run.name, 32)}: {number(cost, 6)}"] = colour
            marks.append(Curve([0, 1], [cost, cost], colour, 1.5, dashed=True))
            levels.append(cost)
        if (share := self._picker.share) is not None:
            marks.append(Stripe(share, share, theme.accent))
        margin = 0.2 * (max(levels) - min(levels) or max(levels) or 1)
        regret = Axis("Worst-case regret", max(min(levels) - margin, 0), max(levels))
        rows = [("share", *columns), *zip(found.shares, *columns.values(), strict=True)]
        return Chart(_SHARES, regret, marks, lambda: rows, key=key)
