"""A master problem over the few targets that an edit has disturbed. The others keep their penalties.

A target is fixed if its path in the best tree is still its best one under its penalties. It then needs no rows and no
columns: its penalties enter as a reward on each arc's z. It is taken into the program once a solution disturbs it.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from rspt_core.model.arrays import Flags, Floats, Ints
from rspt_core.model.graph import ArcRow, Graph, Tree
from rspt_core.pricing.interface import PricedPath
from rspt_core.solvers.branch_and_price.master import TOLERANCE, Answer, Master
from rspt_core.solvers.context import SolveContext

_FIRST_TARGETS = 8  # that a change in one arc's z brings into the program at first


class Subtrees:
    """A tree's nodes in depth-first order, in which each node's subtree is one stretch."""

    def __init__(self, graph: Graph, tree: Tree) -> None:
        self.tree, self._head = tree, graph.arrays.head
        parent = [0, *graph.arrays.tail[tree[1:]].tolist()]
        children: list[list[int]] = [[] for _ in parent]
        for node in range(1, len(parent)):
            children[parent[node]].append(node)
        order, stack, size = [], [0], [1] * len(parent)
        while stack:
            order.append(node := stack.pop())
            stack += children[node]
        for node in order[:0:-1]:
            size[parent[node]] += size[node]
        self._order = np.array(order)
        self._start = np.argsort(self._order)
        self._end = self._start + size

    def list_subtree(self, node: int) -> Ints:
        """Return the node and its descendants."""
        return self._order[self._start[node] : self._end[node]]

    def mark_path_arcs(self, targets: Ints, arcs: Ints) -> Flags:
        """Return, for each pair of a target and an arc, whether the arc is on the tree's path to the target."""
        head, place = self._head[arcs], self._start[targets]
        return np.asarray((self.tree[head] == arcs) & (self._start[head] <= place) & (place < self._end[head]))


class PenaltyTable(NamedTuple):
    """Penalties as columns of equal length: each has a target, an arc and a size."""

    target: Ints
    arc: Ints
    size: Floats

    @classmethod
    def of(cls, penalties: Mapping[int, Mapping[int, float]]) -> Self:
        """Make the table of penalties that are given by target and arc."""
        return cls(
            np.array([target for target, by_arc in penalties.items() for _ in by_arc], dtype=np.int64),
            np.array([arc for by_arc in penalties.values() for arc in by_arc], dtype=np.int64),
            np.array([size for by_arc in penalties.values() for size in by_arc.values()], dtype=float),
        )

    def sum_along_paths(self, subtrees: Subtrees) -> Floats:
        """Return, by node, the penalties that its path in the tree pays."""
        paid = self.size * subtrees.mark_path_arcs(self.target, self.arc)
        return np.bincount(self.target, paid, len(subtrees.tree)).astype(float)


class PartialMaster(Master):
    """A master problem that leaves out the fixed targets.

    `answers` are priced requests for the present problem, and `paths` what pricing found for them.
    """

    def __init__(
        self,
        run: SolveContext,
        allowed: Flags,
        side_rows: Sequence[ArcRow],
        answers: list[Answer],
        paths: list[PricedPath],
    ) -> None:
        graph, g = run.graph, run.graph.arrays
        self._answers = {answer[0].target: answer for answer in answers}
        self._subtrees = Subtrees(graph, run.best.tree)
        self._table = table = PenaltyTable.of({request.target: request.penalties for request, _ in answers})
        self._on_path = self._subtrees.mark_path_arcs(table.target, table.arc)
        least = run.regret_lower_bounds.copy()
        least[list(self._answers)] = [lower_bound for _, lower_bound in answers]
        self._paid = table.sum_along_paths(self._subtrees)
        slack = graph.weight * (run.best.regret + self._paid - least)
        self._fixed = graph.weight > 0
        disturbed = self._fixed & (slack > run.min_improvement / 4 / graph.node_count)
        disturbed[np.argmax(np.where(self._fixed, slack, -np.inf))] = True  # the program must not be empty
        self._reward = np.bincount(table.arc, graph.weight[table.target] * table.size, graph.arc_count)
        self._open_arcs = allowed
        self._taken_for: Counter[int] = Counter()  # by arc
        super().__init__(run, allowed, side_rows, targets=[])
        self._take_in(np.flatnonzero(disturbed).tolist())
        for found in paths:
            if found.path and found.path not in self.regret and disturbed[g.head[found.path[-1]]]:
                self.add_path(found.path, found.regret)
        for arc in np.flatnonzero(self._reward > self._reward[run.best.tree[g.head]]).tolist():
            self._ensure_z_column(arc)

    def list_fixed_answers(self) -> list[Answer]:
        """Return the answers of the fixed targets."""
        return list(self._answers.values())

    def open_only(self, open_arcs: Flags) -> None:
        """Close the other arcs, also for the targets that are taken in later."""
        self._open_arcs = open_arcs
        super().open_only(open_arcs)

    def add_violated_links(self) -> dict[int, list[int]]:
        """Add the missing links, and take in the targets that the last solution disturbs, each with its links."""
        added = super().add_violated_links()
        if moved := self._find_disturbed_targets():
            linked = self._take_in(sorted(moved))
            for target, arcs in moved.items():
                for arc in arcs:
                    self._add_link(target, arc)
                added[target] = sorted({*linked[target], *arcs})
            self.open_only(self._open_arcs)
        return added

    def _find_disturbed_targets(self) -> dict[int, list[int]]:
        """Return fixed targets whose path the last solution leaves, or whose penalised arcs it takes, with the arcs.

        Of many targets a few are often enough, so their number doubles each time.
        """
        table, tree, z = self._table, self._subtrees.tree, self._z * self._open_arcs
        found: dict[int, list[int]] = defaultdict(list)
        taken = self._fixed[table.target] & ~self._on_path & (z[table.arc] > TOLERANCE)
        affected = [(arc, table.target[taken & (table.arc == arc)]) for arc in np.unique(table.arc[taken]).tolist()]
        left = (np.flatnonzero(z[tree[1:]] < 1 - TOLERANCE) + 1).tolist()
        affected += [(int(tree[node]), self._subtrees.list_subtree(node)) for node in left]
        for arc, targets in affected:
            nearest = np.sort(targets[self._fixed[targets]])[: _FIRST_TARGETS + self._taken_for[arc]]
            self._taken_for[arc] += len(nearest)
            for target in nearest.tolist():
                found[target].append(arc)
        return found

    def _take_in(self, targets: list[int]) -> dict[int, list[int]]:
        """Add fixed targets to the program, with a link in place of each penalty. Return those links' arcs."""
        graph, table = self._graph, self._table
        self._fixed[targets] = False
        before = self._reward
        kept = self._fixed[table.target] * graph.weight[table.target] * table.size
        self._reward = np.bincount(table.arc, kept, graph.arc_count)
        for arc in np.flatnonzero((self._reward != before) & (self._z_column >= 0)).tolist():
            self.program.set_cost(int(self._z_column[arc]), self._get_z_cost(arc))
        self._add_targets(targets)
        linked: dict[int, list[int]] = {target: [] for target in targets}
        for target in self._answers.keys() & linked.keys():
            linked[target] = list(self._answers.pop(target)[0].penalties)
            for arc in linked[target]:
                self._add_link(target, arc)
        return linked

    def _ensure_z_column(self, arc: int) -> int:
        """Also give a z to each other arc into the same node that has a reward, since nothing can stand for those."""
        node = self._head[arc]
        if node in self._parent_row:
            return super()._ensure_z_column(arc)
        column = super()._ensure_z_column(arc)
        for other in self._graph.list_in_arcs(node):
            if self._reward[other] > 0:
                super()._ensure_z_column(other)
                if not self._open_arcs[other]:
                    self.program.enable_columns(self._z_column[[other]], self._open_arcs[[other]])
        return column

    def _estimate_dual(self, target: int) -> float:
        """Add the penalties that the target's path has paid so far."""
        return self._compute_column_cost(target, self._run.best.regret[target] + self._paid[target])

    def _get_z_cost(self, arc: int) -> float:
        return -float(self._reward[arc]) * self.scale
