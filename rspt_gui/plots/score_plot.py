"""The mean, the 95th percentile and the worst total regret of a few trees, as groups of bars."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg

from rspt_core.analysis.stress import StressRecord
from rspt_core.support.wording import number
from rspt_gui.plots.plot import Plot

_MEASURES = ("Mean", "95th percentile", "Worst")
_BAR_WIDTH = 0.29


class ScorePlot(Plot):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.records: Sequence[StressRecord] = ()
        self._words = ""
        self.axes.getAxis("bottom").setTicks([list(enumerate(_MEASURES))])

    def show_records(self, records: Sequence[StressRecord]) -> None:
        self.records, self._words = records, ""
        self.invalidate()

    def show_words(self, words: str) -> None:
        self.records, self._words = (), words
        self.invalidate()

    def draw(self) -> str | None:
        if not self.records:
            return self._words
        theme = self.theme
        colours = theme.tree, theme.rival, theme.arc
        for place, (record, colour) in enumerate(zip(self.records, colours, strict=True)):
            heights = record.mean, record.percentile_95, record.worst
            xs = np.arange(len(heights)) + (place - 1) * _BAR_WIDTH
            self.axes.addItem(
                pg.BarGraphItem(x=xs, height=heights, width=0.92 * _BAR_WIDTH, brush=colour, pen=pg.mkPen(None))
            )
            for x, height in zip(xs, heights, strict=True):
                self.write(number(height, 3), x, height, theme.ink)
        self.show_key({record.name: colour for record, colour in zip(self.records, colours, strict=True)})
        self.axes.setXRange(-0.5, 2.5, padding=0)
        self.set_height(0, max(record.worst for record in self.records) or 1)
        self.name_axes("Total regret")
        return None
