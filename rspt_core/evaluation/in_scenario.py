"""Shortest paths and regrets in one scenario, in which every arc has a single cost."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import new_heap
from rspt_core.kernels.shortest_paths import shortest_tree
from rspt_core.model.arrays import Floats, Ints, ints
from rspt_core.model.errors import InputError
from rspt_core.model.graph import Graph, Parents, Tree, graph_of
from rspt_core.model.network import Network


class ShortestTree(NamedTuple):
    tree: Tree
    distance: Floats
    settled: Ints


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
