"""Replaying measurements: trees are built on the first part of a trace and scored on the rest."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from rspt_core.analysis.totals import Totals
from rspt_core.evaluation.in_scenario import graph_costs, regrets_under, shortest_path_tree
from rspt_core.formats.pipeline.project import Ends, Observations
from rspt_core.formats.pipeline.validation import interval_over
from rspt_core.model.arrays import Floats
from rspt_core.model.dodag import build_dodag
from rspt_core.model.errors import InputError, Stopped
from rspt_core.model.events import StopCheck
from rspt_core.model.graph import graph_of
from rspt_core.model.network import Network
from rspt_core.model.result import verdict
from rspt_core.solvers import solve
from rspt_core.support.wording import count, listing, number

MOST_MOMENTS = 500
ROBUST, LAST, MEAN = "Robust tree", "Last-observation tree", "Mean-cost tree"


@dataclass(frozen=True, eq=False)
class ReplayScore(Totals):
    """Its scenarios are the later moments of the trace."""

    parent: Mapping[str, str] = field(repr=False)


@dataclass(frozen=True)
class Replay:
    """The robust tree's score comes first."""

    scores: tuple[ReplayScore, ...]
    notes: tuple[str, ...]

    @property
    def verdict(self) -> str:
        """The comparison in one sentence, whichever way it falls."""
        robust, *others = self.scores
        clauses = [f"{_compared(robust.mean, other.mean)} the {other.name.lower()}'s" for other in others]
        return f"The robust tree's mean total regret is {' and '.join(clauses)}."


def replay(
    observations: Observations,
    root: str,
    share: float = 0.5,
    algorithm: str = "exact",
    *,
    time_limit: float | None = None,
    stop: StopCheck | None = None,
) -> Replay:
    """Build trees on this share of the trace's moments. At each later one, a link costs what was last measured.

    Nothing measured later reaches the trees: the intervals and the DODAG are made afresh from the first part.
    """
    cut, later = _split(observations, share)
    early = {ends: [cost for time, cost in pairs if time <= cut] for ends, pairs in observations.series.items()}
    early = {ends: costs for ends, costs in early.items() if costs}
    network = _network_from(early, observations, root)
    result = solve(network, algorithm, time_limit=time_limit, stop=stop)
    # Later costs may leave the intervals, so scenarios are scored on intervals that cover the whole trace.
    covering = Network([(*arc[:2], *_span(observations, arc[:2])) for arc in network.arcs], root)
    trees = {
        ROBUST: result.parent,
        LAST: shortest_path_tree(covering, np.array([early[arc[:2]][-1] for arc in covering.arcs])),
        MEAN: shortest_path_tree(covering, np.array([fmean(early[arc[:2]]) for arc in covering.arcs])),
    }
    totals = _totals(covering, list(trees.values()), observations, later, stop)
    used = count(sum(map(len, early.values())), "measurement")
    notes = [
        f"Built on {used}; scored at {count(len(later), 'later moment')}.",
        f"The robust tree is by {algorithm}: {verdict(result)}.",
    ]
    measured = dict.fromkeys(name for ends in observations.series for name in ends)
    if outside := [name for name in measured if name != root and name not in result.parent]:
        notes.append(f"Left out, since the root does not reach them in the first part: {listing(outside)}.")
    return Replay(tuple(map(ReplayScore, trees, totals, trees.values())), tuple(notes))


def _split(observations: Observations, share: float) -> tuple[float, list[float]]:
    """The last moment of the first part, and the later moments at which to score."""
    if not 0 < share < 1:
        raise InputError(f"the share of the trace to build on must lie between 0 and 1, not {number(share)}")
    moments = sorted({time for pairs in observations.series.values() for time, _ in pairs})
    if len(moments) < 2:
        raise InputError("a replay needs measurements from at least two different times")
    first = min(max(round(share * len(moments)), 1), len(moments) - 1)
    picks = np.linspace(first, len(moments) - 1, min(MOST_MOMENTS, len(moments) - first)).round().astype(int)
    return moments[first - 1], [moments[pick] for pick in picks]


def _network_from(early: dict[Ends, list[float]], observations: Observations, root: str) -> Network:
    if all(tail != root for tail, _ in early):
        raise InputError(f"no link out of the root {root!r} was measured in the first part of the trace")
    arcs = [(*ends, *interval_over(costs, costs, observations.percentiles)) for ends, costs in early.items()]
    network = Network(arcs, root)
    return network if observations.dodag == "none" else build_dodag(network, root, observations.dodag)


def _span(observations: Observations, ends: Ends) -> tuple[float, float]:
    costs = [cost for _, cost in observations.series[ends]]
    return min(costs), max(costs)


def _totals(
    network: Network,
    parents: list[Mapping[str, str]],
    observations: Observations,
    moments: list[float],
    stop: StopCheck | None,
) -> Floats:
    """One row for each tree and one column for each moment."""
    graph = graph_of(network)
    trees = [graph.tree_from(parent) for parent in parents]
    series = [observations.series[arc[:2]] for arc in network.arcs]
    totals = np.zeros((len(trees), len(moments)))
    for column, moment in enumerate(moments):
        if stop and stop():
            raise Stopped
        latest = [pairs[bisect_right(pairs, moment, key=lambda pair: pair[0]) - 1][1] for pairs in series]
        costs = graph_costs(graph, np.array(latest))
        totals[:, column] = [graph.unscaled(regrets_under(graph, tree, costs).sum()) for tree in trees]
    return totals


def _compared(ours: float, theirs: float) -> str:
    if abs(ours - theirs) <= 0.005 * theirs:
        return "about the same as"
    if theirs == 0:
        return "above"
    return f"{100 * abs(ours - theirs) / theirs:.0f} % {'below' if ours < theirs else 'above'}"
