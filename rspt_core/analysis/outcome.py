"""What happens in one scenario, to its own shortest-path tree or to a tree that is held fixed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from rspt_core.evaluation.in_scenario import graph_costs, regrets_in, shortest_in
from rspt_core.evaluation.scoring import prepare_kernels
from rspt_core.model.arrays import Floats
from rspt_core.model.graph import Parents, graph_of
from rspt_core.model.network import Network
from rspt_core.support.wording import tidy


@dataclass(frozen=True)
class ScenarioOutcome:
    """`regret` is the held tree's in this scenario alone, never a worst case. It is empty if no tree is held."""

    costs: Floats
    shortest: dict[str, str]
    distance: dict[str, float]
    regret: dict[str, float]

    @property
    def total_regret(self) -> float:
        return tidy(math.fsum(self.regret.values()))


def outcome(network: Network, costs: Floats, held: Mapping[str, str] | None = None) -> ScenarioOutcome:
    graph = graph_of(network)
    prepare_kernels(graph, "paths")
    found = shortest_in(graph, graph_costs(graph, costs))
    return ScenarioOutcome(
        costs,
        dict(Parents(graph, found.tree)),
        {graph.names[node]: graph.unscaled(found.distance[node]) for node in graph.listed},
        {} if held is None else regrets_in(network, held, costs),
    )
