"""The numbers at the nodes, as bars. It plots whatever the canvas shows, under the same name."""

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_core.support.wording import number
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.theme import Theme, change_colours, regret_colours
from rspt_gui.drawing.primitives.text import shortened
from rspt_gui.plots.chart import Axis, Bars, Callout, Chart, Stripe
from rspt_gui.plots.plot import Plot
from rspt_gui.results.display import ResultDisplay

_MOST_NAMED_BARS = 25
_MOST_MARKED = 300


class RegretPlot(Plot):
    """A bar for each node. A few are named, in order; many are sorted by value."""

    def __init__(self, display: ResultDisplay, canvas: Canvas) -> None:
        super().__init__("Regret per node")
        self._display, self._canvas = display, canvas
        self.nodes: list[str] = []
        self.values: Floats = np.zeros(0)
        self.pointed.connect(self._select)
        display.changed.connect(self.invalidate)

    def chart(self, theme: Theme) -> Chart | str:
        overlay = self._canvas.scene.overlay
        if overlay.hidden:
            return "Regrets are hidden."
        known = [node for node, value in overlay.values.items() if value < np.inf]
        if not known:
            return "Solve to see each node's regret." if self._display.mode is None else "This view shows no regrets."
        named = len(known) <= _MOST_NAMED_BARS
        nodes = self.nodes = known if named else sorted(known, key=lambda node: -overlay.values[node])
        values = self.values = np.array([overlay.values[node] for node in nodes], dtype=float)
        shares = values / (overlay.values_top or np.abs(values).max() or 1)
        colours = change_colours((shares + 1) / 2) if overlay.signed else regret_colours(shares)
        selected = set(self._display.document.selected_names)
        marked = [place for place, node in enumerate(nodes) if node in selected][:_MOST_MARKED]
        callouts = []
        for place in range(len(nodes)) if named else marked[:1] or [0]:
            words = ("+" if overlay.signed and values[place] > 0 else "") + number(values[place], 3).replace("-", "−")
            words = words if named else f"{shortened(nodes[place])}: {words}"
            callouts.append(Callout(words, place, max(values[place], 0), theme.ink))
        ticks: dict[float, str] = dict(enumerate(nodes)) if named else {}
        return Chart(
            Axis("" if named else f"{len(nodes):,} nodes, from most to least", -0.7, max(len(nodes), 8) - 0.3, ticks),
            Axis(overlay.values_label.capitalize(), min(values.min(), 0), max(values.max(), overlay.values_top or 0)),
            [
                *(Stripe(place - 0.5, place + 0.5, theme.accent) for place in marked),
                Bars(np.arange(len(nodes), dtype=float), values, colours, outline=theme.arc),
            ],
            lambda: [("node", overlay.values_label), *zip(nodes, values.tolist(), strict=True)],
            callouts,
        )

    def _select(self, at: float) -> None:
        place = round(at)
        document, canvas = self._display.document, self._canvas
        document.select_names(self.nodes[place : place + 1] if place >= 0 else ())
        canvas.reveal(document.sketch.xy[document.selection.nodes])
