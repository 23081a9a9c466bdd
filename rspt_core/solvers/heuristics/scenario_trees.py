"""Heuristics that take the shortest-path tree of a scenario: AM, AU, AMU and SBA."""

import math
from collections.abc import Iterable

import numpy as np

from rspt_core.evaluation.evaluator import ScoredTree
from rspt_core.evaluation.in_scenario import blend_in, shortest_in
from rspt_core.model.errors import InputError
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.pricing.bounds import cheap_bound, half_midpoint_bound
from rspt_core.support.wording import number

# Nobody steps through more settled nodes than this.
_NARRATED_NODES = 500
_NAMES = {0.0: "lower-cost", 0.5: "midpoint", 1.0: "upper-cost"}


def midpoint(run: SolveContext) -> None:
    try_scenario(run, 0.5, narrate=True)
    cheap_bound(run)


def upper(run: SolveContext) -> None:
    try_scenario(run, 1.0, narrate=True)
    cheap_bound(run)


def midpoint_or_upper(run: SolveContext) -> None:
    try_scenario(run, 0.5, narrate=True)
    run.check()
    try_scenario(run, 1.0, narrate=True)
    cheap_bound(run)


def sweep(run: SolveContext, alpha: float, beta: float, gamma: float) -> None:
    try_scenarios(run, shares(alpha, beta, gamma))
    cheap_bound(run)


def begin_descent(run: SolveContext, alpha: float, beta: float, gamma: float) -> None:
    """The tree that an improving algorithm starts from: the caller's, or else SBA's."""
    steps = shares(alpha, beta, gamma)
    if not try_start(run):
        try_scenarios(run, steps)


def try_start(run: SolveContext) -> bool:
    if run.start is not None:
        run.offer(run.score(run.start), "The starting tree")
    return run.start is not None


def shares(alpha: float, beta: float, gamma: float) -> list[float]:
    if alpha > beta:
        raise InputError(f"--alpha {number(alpha)} is above --beta {number(beta)}")
    # Counted in whole steps, since adding γ again and again drifts past β.
    return [min(round(alpha + step * gamma, 12), beta) for step in range(math.floor((beta - alpha) / gamma + 1e-9) + 1)]


def try_scenarios(run: SolveContext, steps: Iterable[float]) -> None:
    steps = list(steps)
    # The midpoint goes first where it is among them, so that a stopped sweep keeps its promise.
    previous = try_scenario(run, 0.5) if 0.5 in steps else None
    for share in steps:
        if previous is not None:
            run.check()
        if share != 0.5:
            previous = try_scenario(run, share, previous)


def try_scenario(
    run: SolveContext, share: float, previous: ScoredTree | None = None, *, narrate: bool = False
) -> ScoredTree:
    graph = run.graph
    tree, distance, settled = shortest_in(graph, blend_in(graph, share))
    name = f"The {_NAMES[share]} tree" if share in _NAMES else f"The tree of scenario {number(share)}"
    if narrate and run.listener and graph.node_count <= _NARRATED_NODES:
        run.emit("phase", f"{name} grows from the root, nearest node first.", value=share)
        for node in settled[1:]:
            child, via = graph.names[node], graph.names[graph.arrays.tail[tree[node]]]
            message = f"{child} is the nearest node left, at {run.show(distance[node])} by way of {via}."
            run.emit("settled", message, node=child, via=via, value=graph.unscaled(distance[node]))
    same = previous is not None and np.array_equal(tree, previous.tree)
    scored = previous if previous is not None and same else run.score(tree, previous)
    run.emit("scenario", f"{name} has total regret {run.show(scored.cost)}.", scored, value=share)
    run.offer(scored, name)
    if share == 0.5:
        half_midpoint_bound(run, scored)
    return scored
