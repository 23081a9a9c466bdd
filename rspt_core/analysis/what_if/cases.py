"""The cases of each what-if ranking, and how each case changes the problem."""

from typing import Literal, NamedTuple

from rspt_core.analysis.what_if.trees import count_descendants
from rspt_core.evaluation.objectives import find_objective
from rspt_core.model.graph import get_graph
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result, describe_quality
from rspt_core.model.scenario_set import ScenarioSet

Ranking = Literal["failures", "links", "roots"]

# The question that each ranking answers.
RANKINGS: dict[Ranking, str] = {
    "failures": "What if a node fails?",
    "links": "What if a link of the tree always had its lowest cost?",
    "roots": "What if a node were a further root?",
}


class WhatIfCase(NamedTuple):
    """One change: `node` fails, or becomes a root, or its link from `parent` is made reliable."""

    ranking: Ranking
    node: str
    parent: str | None = None

    @property
    def label(self) -> str:
        """The node or the link that the case changes, as a ranking shows it."""
        return self.node if self.parent is None else f"{self.parent} → {self.node}"

    def apply_to(self, problem: Problem) -> Problem:
        """Return the problem after the change, with all the rules that can still hold."""
        rules = problem.rules
        if self.ranking == "failures":
            return Problem.of(problem, rules.replace(off=rules.off | {self.node}))
        if self.ranking == "roots":
            rules, network = rules.replace(extra_roots=(*rules.extra_roots, self.node)), problem.network
            return Problem.of(problem, rules.repair(network.outline))
        return _make_link_reliable(problem, (str(self.parent), self.node))

    def build_preview_problem(self, problem: Problem) -> Problem:
        """Return the problem after the change. If the change cuts off the target, the target is dropped."""
        changed = self.apply_to(problem)
        target = changed.rules.target
        if self.ranking != "failures" or target is None:
            return changed
        without_target = Problem.of(changed, changed.rules.replace(target=None))
        return without_target if target in get_graph(without_target).unreachable else changed


def list_cases(network: Network, base: Result, ranking: Ranking) -> list[WhatIfCase]:
    """List the cases of one ranking for the tree `base`. Busy nodes come first, since they tend to rank highest."""
    problem = Problem.of(network)
    load = count_descendants(base.parent, base.roots)
    nodes = sorted(base.parent, key=lambda node: -load[node])
    if ranking == "links":
        return [WhatIfCase(ranking, node, base.parent[node]) for node in nodes]
    if ranking == "roots":
        nodes = [*base.unreachable, *nodes]
    elif len(base.roots) > 1:
        nodes = [*base.roots, *nodes]
    return [WhatIfCase(ranking, node) for node in nodes if node != problem.rules.target]


def list_caveats(network: Network, base: Result, ranking: Ranking) -> list[str]:
    """List the warnings that belong with this ranking, as sentences."""
    found = []
    if base.status != "optimal":
        found.append(
            f"The tree that the cases are compared with is not proven optimal ({describe_quality(base)}), "
            "so a case may look better only because its tree is."
        )
    if ranking == "roots" and get_graph(network).acyclic:
        found.append("No link runs both ways, so a further root serves only the nodes that its arcs lead to.")
    return found


def _make_link_reliable(problem: Problem, ends: tuple[str, str]) -> Problem:
    """Fix a link at its lowest cost. Returns the same problem object if that cost is certain already."""
    arcs, scenarios = list(problem.network.arcs), problem.network.scenarios
    index = next(index for index, arc in enumerate(arcs) if arc[:2] == ends)
    if scenarios and not find_objective(problem.rules).uses_intervals:
        costs = scenarios.costs.copy()
        if costs[:, index].min() == costs[:, index].max():
            return problem
        costs[:, index] = costs[:, index].min()
        scenarios = ScenarioSet(scenarios.names, costs, scenarios.times, scenarios.worst_share)
    elif arcs[index].lower == arcs[index].upper:
        return problem
    else:
        arcs[index] = arcs[index]._replace(upper=arcs[index].lower)
    network = Network(
        arcs,
        problem.network.root,
        nodes=problem.network.nodes,
        positions=problem.network.positions,
        scenarios=scenarios,
    )
    return Problem.of(network, problem.rules)
