"""Runs each kernel once on a tiny network, which compiles it or loads it from the cache."""

from collections.abc import Iterator
from typing import get_args

import numpy as np

from rspt_core.child import exit_with_parent
from rspt_core.graph import Graph
from rspt_core.kernels import engine
from rspt_core.network import Network
from rspt_core.solvers.flow_size import arcs_by_target
from rspt_core.solvers.local import descend
from rspt_core.solvers.pricer import Request, pricer_for
from rspt_core.solvers.run import Run
from rspt_core.solvers.scenario_trees import try_scenario
from rspt_core.solvers.table import ALGORITHMS

_ARCS = [(0, 1, 1, 5), (0, 2, 2, 4), (1, 2, 0, 1)]


def main() -> None:
    """`engine` runs this in a child process, to fill the cache."""
    exit_with_parent()
    for group in _run_kernels():
        engine.marker(group).touch()


def warm_up() -> None:
    """Load all kernels and SCIP, so that the first timed run does not pay for it."""
    for group in get_args(engine.Group):
        engine.require(group)
    list(_run_kernels())
    for algorithm in ALGORITHMS.values():
        algorithm.load()


def _run_kernels() -> Iterator[engine.Group]:
    acyclic, cyclic = (Run(Graph(Network(arcs))) for arcs in (_ARCS, [*_ARCS, (2, 1, 0, 1)]))
    engine.enable("paths")
    try_scenario(acyclic, 1.0)
    descend(acyclic, acyclic.best)
    arcs_by_target(acyclic)
    yield "paths"
    yield _run_pricer(acyclic, "acyclic")
    yield _run_pricer(cyclic, "cyclic")


def _run_pricer(run: Run, group: engine.Group) -> engine.Group:
    engine.enable(group)
    pricer, allowed = pricer_for(run), np.ones(run.graph.arc_count, dtype=np.bool_)
    pricer.survey(allowed)
    pricer.price([Request(2, 9.0, {})], allowed)
    return group
