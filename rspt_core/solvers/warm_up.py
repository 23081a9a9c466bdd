"""Runs each kernel once on a tiny network, which compiles it or loads it from the cache."""

from typing import get_args

import numpy as np

from rspt_core.kernels import runtime
from rspt_core.model.graph import Graph
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.rules import Rules
from rspt_core.pricing.corridor_pricer import CorridorPricer
from rspt_core.pricing.interface import PricingRequest
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.flow.flow_size import select_arcs_by_target
from rspt_core.solvers.heuristics.local_search import descend
from rspt_core.solvers.heuristics.scenario_trees import try_scenario
from rspt_core.solvers.registry import ALGORITHMS

_ARCS = [(0, 1, 1, 5), (0, 2, 2, 4), (1, 2, 0, 1)]


def fill_cache() -> None:
    """Compile each group of kernels that the cache lacks. `runtime` runs this in a child process."""
    for group in runtime.groups_to_compile():
        run_kernels(group)
        runtime.marker(group).touch()


def warm_up() -> None:
    """Load all kernels and SCIP, so that the first timed run does not pay for it."""
    for group in get_args(runtime.KernelGroup):
        runtime.require(group)
        run_kernels(group)
    for algorithm in ALGORITHMS.values():
        algorithm.load()


def run_kernels(group: runtime.KernelGroup) -> None:
    """Call each kernel of the group once, compiled, on a network of three nodes."""
    runtime.enable("paths")
    runtime.enable(group)
    network = Network([*_ARCS, (2, 1, 0, 1)] if group == "cyclic" else _ARCS)
    if group == "scenarios":
        network = Network(_ARCS, scenarios={"dry": [1, 4, 0], "wet": [5, 2, 1]})
        network = network.with_rules(Rules(uncertainty="scenarios"))
    run = SolveContext(Graph(Problem.of(network)))
    try_scenario(run, 1.0)
    descend(run, run.best)
    if group == "paths":
        select_arcs_by_target(run)
        return
    _run_pricer(run)
    if group == "cyclic":
        CorridorPricer(run, np.zeros(run.graph.arc_count)).finishes_most_searches()
    if group == "scenarios":  # the pricer that generates rivals uses this group too
        run = SolveContext(Graph(Problem.of(network, Rules(criterion="relative"))))
        try_scenario(run, 1.0)
        _run_pricer(run)


def _run_pricer(run: SolveContext) -> None:
    pricer, allowed = run.make_pricer(), np.ones(run.graph.arc_count, dtype=np.bool_)
    pricer.compute_path_bounds(allowed)
    pricer.price([PricingRequest(2, 9.0, {})], allowed)
