"""The worst-case regrets of the trees that SBA chooses from."""

from dataclasses import dataclass

import numpy as np

from rspt_core.events import StopCheck
from rspt_core.graph import graph_of
from rspt_core.kernels.arrays import Floats
from rspt_core.network import Network
from rspt_core.regret import Scored
from rspt_core.scenario import blend_in, shortest_in
from rspt_core.solvers.run import Run
from rspt_core.solvers.scenario_trees import shares


@dataclass(frozen=True)
class Sweep:
    """For each scenario in `shares`, the total regret of its shortest-path tree, and each node's part of it."""

    shares: list[float]
    totals: list[float]
    by_node: dict[str, Floats]


def sweep(network: Network, stop: StopCheck | None = None) -> Sweep:
    graph, steps = graph_of(network), shares(0, 1, 0.01)
    trees: list[Scored] = []
    with Run(graph, stop=stop) as run:
        run.need_kernels("paths")
        for share in steps:
            run.check()
            tree = shortest_in(graph, blend_in(graph, share)).tree
            trees.append(run.evaluator.score(tree, trees[-1] if trees else None, run.halt))
    regrets = np.array([scored.regret for scored in trees]) / graph.scale
    by_node = {graph.names[node]: regrets[:, node] for node in graph.listed}
    return Sweep(steps, [graph.unscaled(scored.cost) for scored in trees], by_node)
