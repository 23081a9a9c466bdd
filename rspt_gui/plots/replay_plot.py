"""The total regret of a replay's trees over time."""

from collections.abc import Collection, Iterator

from rspt_core.analysis.replay import Replay
from rspt_gui.common.theme import Theme
from rspt_gui.plots.chart import Axis, Chart, Curve
from rspt_gui.plots.moments import time_axis, time_cell
from rspt_gui.plots.plot import Plot
from rspt_gui.plots.tree_colours import tree_colour


class ReplayPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Replay")
        self._replay: Replay | str = ""
        self._trees: Collection[str] = ()

    def show_replay(self, replay: Replay | str, trees: Collection[str] = ()) -> None:
        """Plot the trees with these keys, or show words instead."""
        self._replay, self._trees = replay, trees
        self.invalidate()

    def chart(self, theme: Theme) -> Chart | str:
        replay = self._replay
        if isinstance(replay, str):
            return replay
        scores = [score for key, score in replay.scores.items() if key in self._trees]
        if not scores:
            return "Tick a tree to plot it."

        moments = range(len(replay.times))

        def rows() -> Iterator[list[str | float]]:
            yield ["time", *(score.name for score in replay.scores.values())]
            for moment, time in enumerate(replay.times.tolist()):
                yield [time_cell(time), *(score.totals[moment] for score in replay.scores.values())]

        return Chart(
            time_axis(replay.times.tolist()),
            Axis("Total regret", 0, max(score.worst for score in scores)),
            [Curve(moments, score.totals, tree_colour(score.key, theme), 1.5) for score in reversed(scores)],
            rows,
            key={score.name: tree_colour(score.key, theme) for score in scores},
        )
