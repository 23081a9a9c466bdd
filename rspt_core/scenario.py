"""Scenarios: one cost for each arc, as an array in the order of `network.arcs`."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rspt_core.errors import InputError
from rspt_core.graph import Graph, Parents, Tree, graph_of
from rspt_core.kernels.arrays import Floats, Ints, ints
from rspt_core.kernels.heap import new_heap
from rspt_core.kernels.paths import shortest_tree
from rspt_core.network import Network


class ShortestTree(NamedTuple):
    tree: Tree
    distance: Floats
    settled: Ints


def limits(network: Network) -> tuple[Floats, Floats]:
    """The lower and the upper scenario."""
    return np.array([arc.lower for arc in network.arcs]), np.array([arc.upper for arc in network.arcs])


def blend(network: Network, share: float) -> Floats:
    """Every arc at `lower + share · (upper − lower)`."""
    lower, upper = limits(network)
    return lower + share * (upper - lower)


def random_draw(network: Network, seed: int) -> Floats:
    """Every arc's cost drawn uniformly from its interval."""
    return np.random.default_rng(seed).uniform(*limits(network))


def worst_for(network: Network, path: Sequence[str]) -> Floats:
    """The arcs between these nodes at their upper costs, all others at their lower costs."""
    on_path = set(pairwise(path))
    return np.array([arc.upper if arc[:2] in on_path else arc.lower for arc in network.arcs])


def shortest_path_tree(network: Network, costs: Floats) -> dict[str, str]:
    """Each node's parent on a shortest path in the scenario."""
    graph = graph_of(network)
    return dict(Parents(graph, shortest_in(graph, graph_costs(graph, costs)).tree))


def regrets_in(network: Network, parent: Mapping[str, str], costs: Floats) -> dict[str, float]:
    """Each node's regret in this one scenario: its tree path's cost less the shortest path's."""
    graph = graph_of(network)
    regret = regrets_under(graph, graph.tree_from(parent), graph_costs(graph, costs))
    return {graph.names[node]: graph.unscaled(regret[node]) for node in graph.listed}


def graph_costs(graph: Graph, costs: Floats) -> Floats:
    """A scenario in the graph's arc order and scale."""
    scaled = np.asarray(costs, dtype=float)[graph.network_arc] * graph.scale
    g = graph.arrays
    if not np.all((scaled >= g.lower * (1 - 1e-9)) & (scaled <= g.upper * (1 + 1e-9))):
        raise InputError("a scenario must keep each arc's cost within its interval")
    return _without_noise(graph, scaled)


def blend_in(graph: Graph, share: float) -> Floats:
    g = graph.arrays
    return _without_noise(graph, g.lower + share * (g.upper - g.lower))


def shortest_in(graph: Graph, cost: Floats) -> ShortestTree:
    """`cost` must lie within the intervals: arcs that are then on no shortest path are not looked at."""
    found = ShortestTree(ints(graph.node_count), np.empty(graph.node_count), ints(graph.node_count))
    shortest_tree(graph.arrays, cost, new_heap(graph.arrays), *found)
    return found


def regrets_under(graph: Graph, tree: Tree, cost: Floats) -> Floats:
    length = np.concatenate(([0.0], cost[tree[1:]]))
    ancestor = np.concatenate(([0], graph.arrays.tail[tree[1:]]))
    for _ in range(graph.node_count.bit_length()):
        length, ancestor = length + length[ancestor], ancestor[ancestor]
    regret = length - shortest_in(graph, cost).distance
    regret[regret <= 1e-13 * length] = 0.0
    return np.round(regret, 6) if graph.whole else regret


def _without_noise(graph: Graph, cost: Floats) -> Floats:
    """The same scenario must give the same tree however its costs were computed."""
    return np.clip(np.round(cost, 9) if graph.whole else cost, graph.arrays.lower, graph.arrays.upper)
