"""Builds the playback of a run, with the narration that its algorithm names."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from rspt_core.analysis.playback.exact import BRANCH_AND_PRICE, FLOW_MODEL, narrate_exact_method
from rspt_core.analysis.playback.heuristics import (
    LOCAL_SEARCH,
    NEIGHBOURHOOD_DESCENT,
    narrate_descent,
    narrate_shortest_trees,
    narrate_sweep,
)
from rspt_core.analysis.playback.named import make_tree_step, name_total
from rspt_core.analysis.playback.offered import narrate_offered_trees
from rspt_core.analysis.playback.steps import PlaybackStep
from rspt_core.analysis.playback.tracing import TracedRun
from rspt_core.evaluation.evaluator import make_evaluator
from rspt_core.evaluation.scoring import prepare_kernels
from rspt_core.model.errors import InputError, Stopped
from rspt_core.model.events import StopCheck
from rspt_core.model.graph import get_graph
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result
from rspt_core.solvers.registry import ALGORITHMS
from rspt_core.support.wording import format_short


class Playback(NamedTuple):
    """How to narrate an algorithm. If `reruns` is set, the algorithm runs again first, and `narrate` gets its trace."""

    narrate: Callable[[Problem, TracedRun], Iterator[PlaybackStep]]
    reruns: bool = True


# An `Algorithm` names its playback by a key, because the solvers may not import from the layer above them.
PLAYBACKS = {
    "midpoint_tree": Playback(lambda problem, _: narrate_shortest_trees(problem, [0.5]), reruns=False),
    "upper_cost_tree": Playback(lambda problem, _: narrate_shortest_trees(problem, [1.0]), reruns=False),
    "better_of_two": Playback(lambda problem, _: narrate_shortest_trees(problem, [0.5, 1.0]), reruns=False),
    "scenario_sweep": Playback(narrate_sweep),
    "local_search": Playback(lambda _, run: narrate_descent(run, LOCAL_SEARCH)),
    "neighbourhood_descent": Playback(lambda _, run: narrate_descent(run, NEIGHBOURHOOD_DESCENT)),
    "branch_and_price": Playback(lambda _, run: narrate_exact_method(run, BRANCH_AND_PRICE)),
    "flow_model": Playback(lambda _, run: narrate_exact_method(run, FLOW_MODEL)),
}


def build_run_playback(
    network: Network,
    result: Result,
    options: Mapping[str, Any] | None = None,
    start: Mapping[str, str] | None = None,
    stop: StopCheck | None = None,
) -> list[PlaybackStep]:
    """Build the steps by which an algorithm found `result`, with these options and from this starting tree.

    A built-in algorithm with a playback of its own runs again, for a few seconds at most. For any other, the steps are
    the trees that the result records, so no code of the user's runs. The last step always shows the result's tree.
    """
    problem = Problem.of(network)
    graph = get_graph(problem)
    prepare_kernels(graph, "paths")
    if result.offered:
        return list(narrate_offered_trees(graph, result, stop))
    algorithm = ALGORITHMS.get(result.algorithm)
    if algorithm is None or algorithm.playback is None:
        raise InputError(
            "no algorithm made this tree for this problem, so it has no steps. Solve, and play that run back; "
            "or step through a node's regret to see how it is computed"
        )
    playback = PLAYBACKS[algorithm.playback]
    kept = make_evaluator(graph).score(graph.convert_tree(result.parent))
    interrupted = result.status in ("time_limit", "cancelled")
    run = TracedRun(
        graph, None if start is None else graph.convert_tree(start), kept.cost if interrupted else -math.inf, stop
    )
    if playback.reruns:
        run.trace(algorithm, options or {})
    if stop and stop():
        raise Stopped
    complete = run.complete or not playback.reruns
    steps = list(playback.narrate(problem, run))
    if complete and steps[-1].tree == result.parent:
        return steps
    if interrupted:
        reason = "The run was stopped before its end."
    elif complete:
        reason = "The kept run took another course, since it came from Live, other options or an earlier version."
    else:
        reason = "The rest of the run is too long to show."
    caption = f"{reason} It ended with this tree, whose {name_total(graph)} is {format_short(result.cost)}."
    return [*steps, make_tree_step(graph, steps[-1].code, "", caption, kept)]
