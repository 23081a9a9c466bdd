"""The numbers at the nodes, as bars. It plots whatever the canvas shows, under the same name."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from rspt_core.model.arrays import Floats
from rspt_gui.canvas.view import Canvas
from rspt_gui.drawing.nodes import value_colours
from rspt_gui.drawing.primitives.text import shortened, value_text
from rspt_gui.plots.plot import Plot
from rspt_gui.results.display import ResultDisplay

_MOST_NAMED_BARS = 25
_MOST_BARS = 300


class RegretPlot(Plot):
    """A bar for each node. A few are named, in order; many are sorted by value; very many become one area."""

    def __init__(self, display: ResultDisplay, canvas: Canvas) -> None:
        super().__init__("Regret per node")
        self._display, self._canvas = display, canvas
        self.nodes: list[str] = []
        self.values: Floats = np.zeros(0)
        self.axes.pointed.connect(self._select)
        display.changed.connect(self.invalidate)

    def draw(self) -> str | None:
        overlay = self._canvas.scene.overlay
        if overlay.hidden:
            return "Regrets are hidden."
        if not overlay.values:
            return "Solve to see each node's regret." if self._display.mode is None else "This view shows no regrets."
        named = len(overlay.values) <= _MOST_NAMED_BARS
        self.nodes = list(overlay.values) if named else sorted(overlay.values, key=lambda node: -overlay.values[node])
        self.values = np.array([overlay.values[node] for node in self.nodes], dtype=float)
        self._add_bars()
        self._label_bars(named, overlay.signed)
        meaning = overlay.values_label.capitalize()
        self.name_axes("", f"{meaning} of each node" if named else f"{meaning}, nodes from most to least")
        top = max(self.values.max(), overlay.values_top or 0) or 1
        self.set_height(min(self.values.min(), 0), top)
        self.axes.setXRange(-0.7, max(len(self.nodes), 8) - 0.3, padding=0)
        return None

    def _add_bars(self) -> None:
        places = np.arange(len(self.nodes))
        if len(places) > _MOST_BARS:
            edges = np.arange(len(places) + 1) - 0.5
            area = pg.PlotCurveItem(edges, self.values, stepMode="center", pen=None, fillLevel=0, brush=self.theme.arc)
            self.axes.addItem(area)
            return
        colours = value_colours(self._canvas.scene, self.values)
        outline = pg.mkPen(self.theme.arc if len(places) <= 100 else None)
        self.axes.addItem(pg.BarGraphItem(x=places, height=self.values, width=0.7, brushes=colours, pen=outline))

    def _label_bars(self, named: bool, signed: bool) -> None:
        selected = set(self._display.document.selected_names)
        marked = [place for place, node in enumerate(self.nodes) if node in selected][:_MOST_BARS]
        for place in marked:
            glow = pg.mkColor(self.theme.accent)
            glow.setAlpha(60)
            band = pg.LinearRegionItem((place - 0.5, place + 0.5), movable=False, brush=glow, pen=glow)
            band.setZValue(-1)
            self.axes.addItem(band, ignoreBounds=True)
        for place in range(len(self.nodes)) if named else marked[:1]:
            words = value_text(self.values[place], signed)
            words = words if named else f"{shortened(self.nodes[place])}: {words}"
            anchor = (0.5 if named else float(place > len(self.nodes) / 2), 0.9)
            self.write(words, place, max(self.values[place], 0), self.theme.ink, anchor)
        ticks = [[(place, shortened(node, 10)) for place, node in enumerate(self.nodes)]] if named else None
        self.axes.getAxis("bottom").setTicks(ticks)

    def _select(self, point: QPointF) -> None:
        place = round(point.x())
        document, canvas = self._display.document, self._canvas
        document.select_names(self.nodes[place : place + 1] if place >= 0 else ())
        canvas.reveal(document.sketch.xy[document.selection.nodes])
