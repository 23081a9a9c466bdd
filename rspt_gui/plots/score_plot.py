"""The stress test's result: each tree's mean, 95th percentile and worst total regret, as groups of bars."""

from collections.abc import Iterator, Sequence

from rspt_core.analysis.stress import StressRecord
from rspt_core.support.wording import number
from rspt_gui.common.theme import Theme
from rspt_gui.document.document import Document
from rspt_gui.plots.chart import Axis, Bars, Callout, Chart
from rspt_gui.plots.plot import Plot
from rspt_gui.plots.tree_colours import solved_colour

_MEASURES: dict[float, str] = {0: "Mean", 1: "95th percentile", 2: "Worst"}
_ALGORITHMS = ("exact", "am", "au")  # that find the three trees
_BAR_WIDTH = 0.29


class ScorePlot(Plot):
    def __init__(self, document: Document) -> None:
        super().__init__("Stress test")
        self._document = document
        self.records: Sequence[StressRecord] = ()
        self._words = ""

    def show_records(self, records: Sequence[StressRecord]) -> None:
        self.records, self._words = records, ""
        self.invalidate()

    def show_words(self, words: str) -> None:
        self.records, self._words = (), words
        self.invalidate()

    def chart(self, theme: Theme) -> Chart | str:
        if not self.records:
            return self._words
        bars, callouts, key = [], [], {}
        for place, (record, algorithm) in enumerate(zip(self.records, _ALGORITHMS, strict=True)):
            colour = key[f"{record.name} tree"] = solved_colour(self._document.structure.rules, theme, algorithm)
            xs, heights = [at + (place - 1) * _BAR_WIDTH for at in _MEASURES], _measures(record)
            bars.append(Bars(xs, heights, [colour] * 3, 0.92 * _BAR_WIDTH))
            callouts += [Callout(number(y, 3), x, y, theme.ink) for x, y in zip(xs, heights, strict=True)]
        regret = Axis("Total regret", 0, max(record.worst for record in self.records))
        return Chart(Axis("", -0.5, 2.5, _MEASURES), regret, bars, self._rows, callouts, key)

    def _rows(self) -> Iterator[list[str | float]]:
        yield ["tree", *map(str.lower, _MEASURES.values())]
        for record in self.records:
            yield [record.name, *_measures(record)]


def _measures(record: StressRecord) -> tuple[float, float, float]:
    return record.mean, record.percentile_95, record.worst
