"""Turns a weight for each arc, such as its value in a linear program, into a tree."""

import heapq
from collections.abc import Mapping

import numpy as np

from rspt_core.evaluation.in_scenario import blend_in, shortest_in
from rspt_core.model.arrays import Floats, ints
from rspt_core.model.graph import Graph, Tree


def heaviest_tree(graph: Graph, weight: Floats) -> Tree:
    """Each node takes its heaviest allowed in-arc. Nodes that this cuts off are joined greedily."""
    g = graph.arrays
    weight = np.where(graph.allowed, np.maximum(weight, -1e300), -np.inf)
    heaviest = np.flatnonzero(weight == np.concatenate(([0], np.maximum.reduceat(weight, g.in_start[1:-1])))[g.head])
    tree = ints(graph.node_count, -1)
    tree[g.head[heaviest[::-1]]] = heaviest[::-1]
    lost = graph.cut_off(tree)
    if not lost.size:
        return tree
    joined = ints(graph.node_count, 1)
    joined[lost] = 0
    heap = [(-weight[arc], arc) for arc in np.flatnonzero(joined[g.tail] > joined[g.head]).tolist()]
    heapq.heapify(heap)
    while heap:
        arc = heapq.heappop(heap)[1]
        node = g.head[arc]
        if not joined[node]:
            joined[node], tree[node] = 1, arc
            for onward in g.out_arc[g.out_start[node] : g.out_start[node + 1]].tolist():
                heapq.heappush(heap, (-weight[onward], onward))
    return tree


def nearest_tree(graph: Graph, parent: Mapping[str, str]) -> Tree:
    """Repair the tree of a slightly different problem: parents that are gone give way to those of the midpoint tree."""
    weight = np.zeros(graph.arc_count)
    weight[shortest_in(graph, blend_in(graph, 0.5)).tree[1:]] = 1
    weight[[arc for node, above in parent.items() if (arc := graph.find_arc(above, node)) is not None]] = 2
    return heaviest_tree(graph, weight)
