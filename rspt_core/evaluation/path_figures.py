"""The figures of a tree besides its regrets: each node's path cost, hops and load."""

from functools import cached_property

import numpy as np

from rspt_core.evaluation.in_scenario import compute_path_lengths
from rspt_core.evaluation.objectives import find_objective
from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.graph import Graph, Tree


class PathFigures:
    """Computes the figures of one tree by node name, in the user's units. Nothing is computed until it is asked for."""

    def __init__(self, graph: Graph, tree: Tree) -> None:
        self._graph, self._tree = graph, tree

    def compute_mean_costs(self) -> dict[str, float]:
        """Return the cost of each node's path at the midpoints, or its mean over the scenarios."""
        costs = self._cost_rows
        return self._graph.name_lengths(compute_path_lengths(self._graph, self._tree, costs.sum(axis=0)) / len(costs))

    def compute_worst_costs(self) -> dict[str, float]:
        """Return the cost of each node's path at upper costs, or its largest cost in any scenario."""
        worst = np.zeros(self._graph.node_count)
        for costs in self._cost_rows:
            np.maximum(worst, compute_path_lengths(self._graph, self._tree, costs), out=worst)
        return self._graph.name_lengths(worst)

    def count_hops(self) -> dict[str, int]:
        """Return the number of arcs on each node's path from its root."""
        return self._name_counts(self._depth)

    def count_load(self) -> dict[str, int]:
        """Return, for each node, the number of other nodes whose path runs through it."""
        graph, load = self._graph, [0] * self._graph.node_count
        parent = [0, *graph.arrays.tail[self._tree[1:]].tolist()]
        for node in sorted(graph.reported_nodes, key=self._depth.tolist().__getitem__, reverse=True):
            load[parent[node]] += load[node] + 1
        return self._name_counts(np.array(load))

    @property
    def _cost_rows(self) -> Floats:
        return find_objective(self._graph.rules).get_cost_rows(self._graph)

    @cached_property
    def _depth(self) -> Ints:
        real_arcs = self._graph.network_arc >= 0  # the arcs of a hidden root are no hops
        return compute_path_lengths(self._graph, self._tree, real_arcs.astype(float)).astype(np.int64)

    def _name_counts(self, counts: Ints) -> dict[str, int]:
        return dict(zip(self._graph.reported_names, counts[self._graph.reported_nodes].tolist(), strict=True))
