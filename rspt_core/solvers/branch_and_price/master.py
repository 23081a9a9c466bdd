"""The rows and columns of the path model that exist so far.

    minimise  Σ weight(k) · regret(p) · x_p
    Σ x_p over the paths to k            = 1     for each node k that counts
    Σ z_a over the arcs into k           = 1     for each node k
    Σ x_p over the paths to k that use a ≤ z_a   a linking row, or link
    lower ≤ Σ coefficient(a) · z_a ≤ upper       a side row, from a rule or from VND's neighbourhood

Paths, links and each z are added on demand. The z of the first tree's arc stands for all arcs that have none yet.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rspt_core.model.arrays import Flags, Floats, Ints, ints
from rspt_core.model.graph import ArcRow
from rspt_core.pricing.interface import PricingRequest
from rspt_core.solvers.branch_and_price.caps import DualCaps
from rspt_core.solvers.branch_and_price.linear_program import LinearProgram
from rspt_core.solvers.context import SolveContext

Path = tuple[int, ...]
Answer = tuple[PricingRequest, float]  # with a lower bound on the regret plus penalties of any path

TOLERANCE = 1e-6  # of a value of x or z
# The solver's tolerances are absolute. Regrets enter minus their lower bounds, scaled so that the gap is this.
_SCALED_GAP = 1e4
_FIRST_CAP_STEP = 4  # times the mean gap of the targets that have one
_FIRST_LINKS = 8  # linking rows that one arc may get in its first round


class PathColumn(NamedTuple):
    """One path of the master problem."""

    target: int
    arcs: Ints
    cost: float  # in the scaled units of the linear program
    linked_arcs: list[int]  # those of its arcs whose link to this target has a non-zero dual value


class Duals(NamedTuple):
    """The dual values of the master problem, in the units of a tree's cost."""

    convexity_duals: dict[int, float]  # by target: of the row that makes it take one path
    link_duals: dict[int, dict[int, float]]  # by target and arc: of the linking row, negated
    side_row_duals: list[float]  # positive where a side row's lower limit binds, negative where its upper one does


class Master:
    """The restricted master problem: a linear program over the paths found so far.

    It starts with the best tree's paths to the `targets`, which by default are all nodes that count. A value `v` of its
    objective then means the cost `base_cost + v / scale`. `regret` has the regret of each path in it.
    """

    def __init__(
        self, run: SolveContext, allowed: Flags, side_rows: Sequence[ArcRow], targets: list[int] | None = None
    ) -> None:
        self._run, graph = run, run.graph
        self.program = LinearProgram()
        self.regret_lower_bounds, self.base_cost = run.regret_lower_bounds.copy(), run.sum_of_lower_bounds
        self.gap = run.cost - self.base_cost
        self.scale = _SCALED_GAP / self.gap
        self.regret: dict[Path, float] = {}
        self._graph, self._head = graph, graph.arrays.head.tolist()
        self._first_tree, self.side_rows = run.best.tree, side_rows
        self._z_column = ints(graph.arc_count, -1)
        self._z = np.zeros(graph.arc_count)
        self._z[run.best.tree[1:]] = 1
        self._paths: dict[int, list[tuple[Path, int]]] = defaultdict(list)  # by target, each with its column
        self._arcs_of: dict[int, Ints] = {}  # by column
        self._links: dict[int, dict[int, int]] = defaultdict(dict)  # by target and arc: the row
        self._link_list: list[tuple[int, int, int]] = []  # row, target, arc
        self._links_on: Counter[int] = Counter()
        self._parent_row: dict[int, int] = {}
        self._convexity_row: dict[int, int] = {}
        with_gap = max(1, int(np.sum(graph.weight * (run.best.regret - self.regret_lower_bounds) > 0)))
        self.caps = DualCaps(self.program, _FIRST_CAP_STEP * _SCALED_GAP / with_gap, 1.01 * _SCALED_GAP)
        self._add_targets(np.flatnonzero(graph.weight > 0).tolist() if targets is None else targets)
        self._side_row_indices = self._add_side_rows(allowed)

    def list_fixed_answers(self) -> list[Answer]:
        """Return the answers of the targets that the program leaves out, which enter every bound unchanged."""
        return []

    def _add_targets(self, targets: list[int]) -> None:
        """Add each target's row, and its path in the best tree."""
        run, graph, program = self._run, self._graph, self.program
        self._convexity_row |= {node: program.add_row(1, 1, {}) for node in targets}
        for node in targets:
            run.check()
            self.caps.add(node, self._convexity_row[node], self._estimate_dual(node))
            self.add_path(tuple(graph.path(run.best.tree, node)), run.best.regret[node])

    def _add_side_rows(self, allowed: Flags) -> list[int]:
        """Add the side rows, and return their indices in the linear program."""
        head = self._graph.arrays.head
        constrained = np.zeros(self._graph.node_count, dtype=np.bool_)
        for row in self.side_rows:
            constrained[head[row.arcs]] = True
        # A row tells these nodes' arcs apart, so no z may stand for several of them.
        for arc in np.flatnonzero(allowed & constrained[head]).tolist():
            self._ensure_z_column(arc)
        indices = []
        for row in self.side_rows:
            terms = zip(self._z_column[row.arcs].tolist(), row.coefficients.tolist(), strict=True)
            entries = {column: coefficient for column, coefficient in terms if column >= 0}
            indices.append(self.program.add_row(row.lower, row.upper, entries))
            for sign in (1, -1):  # slacks keep the program feasible in every branch
                self.program.add_column(1.01 * _SCALED_GAP, {indices[-1]: sign})
        return indices

    def add_path(self, path: Path, regret: float) -> None:
        """Add a column for the path, and linking rows for its arcs that the last solution did not use."""
        target, arcs = self._head[path[-1]], np.array(path)
        links = self._links[target]
        rows = [self._convexity_row[target], *(links[arc] for arc in links.keys() & path)]
        column = self.program.add_column(self._compute_column_cost(target, regret), dict.fromkeys(rows, 1.0))
        self._paths[target].append((path, column))
        self._arcs_of[column], self.regret[path] = arcs, regret
        # Where the path leaves the present tree, its link would be violated as soon as the path is used.
        for arc in arcs[self._z[arcs] < 0.5].tolist():
            self._add_link(target, arc)

    def open_only(self, open_arcs: Flags) -> None:
        """Fix to zero every path and every z that needs an arc outside `open_arcs`, and free the others."""
        columns = np.array(list(self._arcs_of))
        starts = np.cumsum([0, *map(len, self._arcs_of.values())])[:-1]
        usable = np.logical_and.reduceat(open_arcs[np.concatenate(list(self._arcs_of.values()))], starts)
        self.program.enable_columns(columns, usable)
        arcs, head = np.flatnonzero(self._z_column >= 0), self._graph.arrays.head
        possible = open_arcs[arcs]
        without_z = np.bincount(head[open_arcs & (self._z_column < 0)], minlength=self._graph.node_count)
        possible |= (self._first_tree[head[arcs]] == arcs) & (without_z[head[arcs]] > 0)
        self.program.enable_columns(self._z_column[arcs], possible)

    def read_z(self) -> Floats:
        """Return each arc's z in the last solution."""
        arcs = np.flatnonzero(self._z_column >= 0)
        self._z[arcs] = self.program.solution.values[self._z_column[arcs]]
        return self._z.copy()

    def read_duals(self) -> Duals:
        """Return the dual values of the last solution, for the targets whose convexity dual is positive."""
        duals = self.program.solution.duals / self.scale
        convexity_duals = {target: duals[row] for target, row in self._convexity_row.items() if duals[row] > 0}
        link_duals: dict[int, dict[int, float]] = {target: {} for target in convexity_duals}
        negated = (-duals).tolist()
        for row, target, arc in self._link_list:
            if negated[row] > 0 and target in link_duals:
                link_duals[target][arc] = negated[row]
        return Duals(convexity_duals, link_duals, duals[self._side_row_indices].tolist())

    def select_promising_columns(self, cutoff: float) -> list[PathColumn]:
        """Return the paths whose reduced cost allows a solution below `cutoff`, or none if a target has none."""
        slack = cutoff - self.program.solution.cost
        reduced_costs, duals = self.program.solution.reduced_costs, self.program.solution.duals
        columns: list[PathColumn] = []
        for target, paths in self._paths.items():
            promising = [(path, column) for path, column in paths if reduced_costs[column] < slack]
            if not promising:
                return []
            binding = {arc for arc, row in self._links[target].items() if duals[row]}
            for path, column in promising:
                cost = self._compute_column_cost(target, self.regret[path])
                columns.append(PathColumn(target, self._arcs_of[column], cost, sorted(binding.intersection(path))))
        return columns

    def add_violated_links(self) -> dict[int, list[int]]:
        """Add the worst missing links of each arc, and return their arcs by target.

        A few are often enough; an arc that needs more gets twice as many.
        """
        values, arc_count = self.program.solution.values, self._graph.arc_count
        used = [column for column in np.flatnonzero(values > TOLERANCE).tolist() if column in self._arcs_of]
        if not used:
            return {}
        paths = [self._arcs_of[column] for column in used]
        lengths, arcs = [len(path) for path in paths], np.concatenate(paths)
        fractional = self._z[arcs] < 1 - TOLERANCE
        targets = np.repeat([self._head[path[-1]] for path in paths], lengths)[fractional]
        pairs, place = np.unique(targets * arc_count + arcs[fractional], return_inverse=True)
        excess = (
            np.bincount(place, np.repeat(values[used], lengths)[fractional], len(pairs)) - self._z[pairs % arc_count]
        )
        added: dict[int, list[int]] = defaultdict(list)
        quota: dict[int, int] = {}
        for pair in pairs[np.argsort(-excess.round(6), kind="stable")[: np.sum(excess > TOLERANCE)]].tolist():
            target, arc = divmod(pair, arc_count)
            if quota.setdefault(arc, _FIRST_LINKS + self._links_on[arc]) and arc not in self._links[target]:
                quota[arc] -= 1
                self._add_link(target, arc)
                added[target].append(arc)
        return added

    def _compute_column_cost(self, target: int, regret: float) -> float:
        cost = self._graph.weight[target] * max(0.0, regret - self.regret_lower_bounds[target]) * self.scale
        return float(min(cost, 2 * _SCALED_GAP))

    def _add_link(self, target: int, arc: int) -> None:
        if arc not in self._links[target]:
            entries = {column: 1.0 for path, column in self._paths[target] if arc in path}
            row = self._links[target][arc] = self.program.add_row(
                -np.inf, 0, entries | {self._ensure_z_column(arc): -1.0}
            )
            self._link_list.append((row, target, arc))
            self._links_on[arc] += 1

    def _ensure_z_column(self, arc: int) -> int:
        """Return the column of the arc's z, and add it first if there is none."""
        node = self._head[arc]
        if node not in self._parent_row:
            self._parent_row[node] = self.program.add_row(1, 1, {})
            self._ensure_z_column(int(self._first_tree[node]))
        if self._z_column[arc] < 0:
            self._z_column[arc] = self.program.add_column(self._get_z_cost(arc), {self._parent_row[node]: 1})
        return int(self._z_column[arc])

    def _estimate_dual(self, target: int) -> float:
        """Return the value of the target's convexity dual above which its cap starts."""
        return self._compute_column_cost(target, self._run.best.regret[target])

    def _get_z_cost(self, arc: int) -> float:
        return 0.0
