"""The playback of a run, kept or fresh."""

import math
from collections.abc import Mapping
from typing import Any

from rspt_core.analysis.playback.exact import exact_steps
from rspt_core.analysis.playback.heuristics import descent_steps, shortest_tree_steps, sweep_steps
from rspt_core.analysis.playback.named import total_name, tree_step
from rspt_core.analysis.playback.steps import PlaybackStep, short
from rspt_core.analysis.playback.tracing import TracedRun
from rspt_core.evaluation.evaluator import evaluator_for
from rspt_core.evaluation.scoring import prepare_kernels
from rspt_core.model.errors import InputError, Stopped
from rspt_core.model.events import StopCheck
from rspt_core.model.graph import graph_of
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result
from rspt_core.solvers.registry import ALGORITHMS

_SCENARIOS = {"am": (0.5,), "au": (1.0,), "amu": (0.5, 1.0)}


def run_playback(
    network: Network,
    result: Result,
    options: Mapping[str, Any] | None = None,
    start: Mapping[str, str] | None = None,
    stop: StopCheck | None = None,
) -> list[PlaybackStep]:
    """The steps by which an algorithm found `result`, with these options and from this starting tree.

    The algorithm runs again, for a few seconds at most. The last step always shows the tree of `result`.
    """
    algorithm, problem = result.algorithm, Problem.of(network)
    if algorithm not in ALGORITHMS:
        raise InputError(
            "no algorithm made this tree, so it has no steps. Solve, and play that run back; "
            "or press E to see how a regret of this tree is computed"
        )
    graph = graph_of(problem)
    prepare_kernels(graph, "paths")
    kept = evaluator_for(graph).score(graph.tree_from(result.parent))
    interrupted, complete = result.status in ("time_limit", "cancelled"), True
    if algorithm in _SCENARIOS:
        steps = list(shortest_tree_steps(problem, _SCENARIOS[algorithm]))
    else:
        first = None if start is None else graph.tree_from(start)
        run = TracedRun(graph, first, kept.cost if interrupted else -math.inf, stop)
        run.trace(algorithm, options or {})
        if stop and stop():
            raise Stopped
        complete = run.complete
        if algorithm == "sba":
            steps = list(sweep_steps(problem, run))
        elif algorithm in ("local", "vnd"):
            steps = list(descent_steps(run, algorithm))
        else:
            steps = list(exact_steps(run, algorithm))
    if complete and steps[-1].tree == result.parent:
        return steps
    if interrupted:
        reason = "The run was stopped before its end."
    elif complete:
        reason = "The kept run was made with other options or by an earlier version, and took another course."
    else:
        reason = "The rest of the run is too long to show."
    caption = f"{reason} It ended with this tree, whose {total_name(graph)} is {short(result.cost)}."
    return [*steps, tree_step(graph, steps[-1].code, "", caption, kept)]
