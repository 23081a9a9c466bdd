"""Fills the kernel cache by running each kernel on a tiny network. `engine` runs this in a child process."""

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

_ARCS = [(0, 1, 1, 5), (0, 2, 2, 4), (1, 2, 0, 1)]


def main() -> None:
    exit_with_parent()
    acyclic, cyclic = (Run(Graph(Network(arcs))) for arcs in (_ARCS, [*_ARCS, (2, 1, 0, 1)]))
    engine.enable("paths")
    try_scenario(acyclic, 1.0)
    descend(acyclic, acyclic.best)
    arcs_by_target(acyclic)
    engine.marker("paths").touch()
    _warm_pricer(acyclic, "acyclic")
    _warm_pricer(cyclic, "cyclic")


def _warm_pricer(run: Run, group: engine.Group) -> None:
    engine.enable(group)
    pricer, allowed = pricer_for(run), np.ones(run.graph.arc_count, dtype=np.bool_)
    pricer.survey(allowed)
    pricer.price([Request(2, 9.0, {})], allowed)
    engine.marker(group).touch()
