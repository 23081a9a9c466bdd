"""Branch and price on the path model.

SCIP solves the master problem, as a linear and as an integer program. Its answers only suggest dual values, trees and
where to branch. Bounds come from `lagrangian`, and costs from the evaluator.
"""

import hashlib
import heapq
import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rspt_core.evaluation.in_scenario import compute_shortest_tree
from rspt_core.evaluation.precision import RESOLUTION
from rspt_core.model.arrays import Flags, Floats
from rspt_core.model.graph import ArcRow, Tree, make_neighbourhood_row
from rspt_core.pricing.interface import PricedPath, Pricer, PricingRequest
from rspt_core.solvers.branch_and_price.integer_master import solve_integer_master
from rspt_core.solvers.branch_and_price.lagrangian import (
    LagrangianBound,
    build_pricing_requests,
    compute_lagrangian_bound,
)
from rspt_core.solvers.branch_and_price.master import TOLERANCE, Master, Path
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.feasible_tree import round_within_rows
from rspt_core.solvers.heuristics.local_search import descend
from rspt_core.solvers.heuristics.rounding import round_to_tree

# If only rounding errors keep branches from being pruned, the search tries this many more, divided by the node count.
_BRANCHES_AGAINST_ROUNDING = 4000
_RESTART_BELOW = 0.6  # the master problem is rebuilt once the gap has shrunk to this share
_MAX_INTEGER_PATHS = 12_000  # with more, SCIP would not notice Stop or the time limit for many seconds
_ROUNDED = "The tree nearest to the linear program's answer"

MasterFactory = Callable[[SolveContext, Flags, Sequence[ArcRow]], Master]


class _OutOfTime(Exception):
    pass


class _Branch(NamedTuple):
    """A node of the branch-and-bound tree: the trees that use only some of the arcs."""

    bound: float
    sequence: int  # decreases, so that the newest goes first among equal bounds
    open_bits: bytes  # one bit for each arc that its trees may use


class BranchAndPrice:
    """Solves the path model by branch and price. Columns are reused between calls."""

    def __init__(self, run: SolveContext, pricer: Pricer, allowed: Flags, make_master: MasterFactory = Master) -> None:
        self._run, self._pricer, self._allowed, self._make_master = run, pricer, allowed, make_master
        self._paths: dict[Path, float] = {}

    def improve(self, changes: int | None = None, seconds: float = math.inf) -> bool:
        """Search for better trees, offer them to the run, and return whether the search finished.

        Parameters
        ----------
        changes
            If given, search only the trees that differ from the best one in exactly this many arcs.
        seconds
            The time limit of this search.
        """
        run = self._run
        neighbourhood = None if changes is None else make_neighbourhood_row(run.best.tree, changes)
        search = _Search(run, self._pricer, self._allowed, neighbourhood, run.seconds + seconds, self._make_master)
        for path, regret in self._paths.items():
            if path not in search.master.regret:
                search.master.add_path(path, regret)
        self._paths = search.master.regret
        try:
            search.explore()
        except _OutOfTime:
            return False
        finally:
            search.master.program.close()
        return True


class _Search:
    def __init__(
        self,
        run: SolveContext,
        pricer: Pricer,
        allowed: Flags,
        neighbourhood: ArcRow | None,
        deadline: float,
        make_master: MasterFactory,
    ) -> None:
        self._run, self._pricer, self._allowed, self._make_master = run, pricer, allowed, make_master
        self._neighbourhood, self._deadline = neighbourhood, deadline
        self._side_rows = [*run.graph.rows, neighbourhood] if neighbourhood else run.graph.rows
        self.master = make_master(run, allowed, self._side_rows)
        self._waiting: list[_Branch] = []
        self._sequence = itertools.count(0, -1)
        self._at_root = True
        self._broken_roundings = 0
        self._tried: set[bytes] = set()
        self._unsettled = math.inf  # the least bound of the branches that rounding has left open
        self._spare_branches = _BRANCHES_AGAINST_ROUNDING // run.graph.node_count

    def explore(self) -> None:
        """Process the branches, lowest bound first, until none is left or the gap is closed."""
        run = self._run
        self._add_branch(run.bound, self._allowed)
        while self._waiting and not run.gap_closed:
            branch = heapq.heappop(self._waiting)
            if not run.can_prune(branch.bound):
                bits = np.frombuffer(branch.open_bits, dtype=np.uint8)
                self._visit(branch.bound, np.unpackbits(bits, count=run.graph.arc_count).astype(np.bool_))
        self._report(math.inf)
        if self._neighbourhood or run.gap_closed:
            return
        if not run.graph.given_as_integers and run.cost - self._unsettled <= RESOLUTION * run.cost:
            run.raise_bound(run.cost, "Branch and price")
        else:
            run.notes.append("The best trees differ too little for costs of this size, so rounding leaves a gap.")

    def _visit(self, bound: float, open_arcs: Flags) -> None:
        """Generate columns and rows for one branch, and then prune or split it."""
        run, master, graph = self._run, self.master, self._run.graph
        self._check()
        any_tree = compute_shortest_tree(graph, np.where(open_arcs, graph.arrays.upper, np.inf), every_arc=True)
        if any_tree.distance.max() == np.inf:
            return
        if open_arcs.sum() == graph.node_count - 1:
            self._try(any_tree.tree, "The only tree of a branch")
            return
        master.open_only(open_arcs)
        answered: dict[int, tuple[PricingRequest, float]] = {}
        z, penalty_sum, only_rounding = np.zeros(graph.arc_count), np.zeros(graph.arc_count), False
        while master.program.solve(self._check):
            z = master.read_z()
            self._try_rounding(z, open_arcs)
            if self._should_restart(master):
                master.program.close()
                master = self.master = self._make_master(run, self._allowed, self._side_rows)
                master.open_only(open_arcs)
                continue
            found, growing = self._price(open_arcs, answered)
            bound, penalty_sum = max(bound, found.value), found.penalty_sum
            self._report(bound)
            if run.can_prune(bound) or run.gap_closed:
                return
            if not growing:
                if self._at_root and (np.minimum(z, 1 - z) > TOLERANCE).any():
                    self._solve_as_integer_program()
                    if run.can_prune(bound):
                        return
                open_arcs = open_arcs & (found.with_arc < run.cost)
                only_rounding = run.cost - bound < 1e-10 * (run.cost - master.base_cost) + RESOLUTION * run.cost
                break
        self._at_root = False
        if only_rounding:
            self._spare_branches -= 1
            if self._spare_branches < 0:
                self._unsettled = min(self._unsettled, bound)
                return
        self._split(bound, open_arcs, z, penalty_sum)

    def _solve_as_integer_program(self) -> None:
        """Let SCIP look for a better tree among the paths found so far."""
        run, master = self._run, self.master
        if master.list_fixed_answers():
            return  # the integer program needs paths to all targets
        cutoff = (run.cost - run.min_improvement / 2 - master.base_cost) * master.scale
        columns = master.select_promising_columns(cutoff)
        if 0 < len(columns) <= _MAX_INTEGER_PATHS:
            z = solve_integer_master(run.graph, columns, run.best.tree, self._side_rows, cutoff, self._check)
            if z is not None:
                self._try(self._round(z), "SCIP's best tree over the paths found so far")

    def _try_rounding(self, z: Floats, open_arcs: Flags) -> None:
        """Offer the tree nearest to z. If that breaks a row, now and then offer the nearest tree that does not."""
        run, tree = self._run, self._round(z)
        if self._neighbourhood or run.graph.obeys_rows(tree):
            self._try(tree, _ROUNDED)
            return
        self._broken_roundings += 1
        # Only at square numbers, since mending costs as much as several rounds of pricing.
        if math.isqrt(self._broken_roundings) ** 2 == self._broken_roundings:
            mended = round_within_rows(run, z, open_arcs, self._check)
            if mended is not None and run.graph.obeys_rows(mended):
                scored = run.score(mended)
                run.offer(scored, _ROUNDED)
                descend(run, scored, self._allowed)

    def _round(self, z: Floats) -> Tree:
        """Return the tree nearest to z. Ties go to the best tree's arcs."""
        graph = self._run.graph
        in_best_tree = np.arange(len(z)) == self._run.best.tree[graph.arrays.head]
        return round_to_tree(graph, z + 0.01 * in_best_tree)

    def _should_restart(self, master: Master) -> bool:
        """Return whether the best tree has improved so much that the master problem should be rebuilt.

        Its scale and its caps were chosen for the old gap, and most of its rows and columns only slow every solve.
        """
        run = self._run
        return not (self._neighbourhood or run.gap_closed) and run.cost - master.base_cost < _RESTART_BELOW * master.gap

    def _price(
        self, open_arcs: Flags, answered: dict[int, tuple[PricingRequest, float]]
    ) -> tuple[LagrangianBound, bool]:
        """Add links and paths, and raise caps, as the last solution needs. Returns its bound, and whether it did."""
        run, master = self._run, self.master
        duals, fixed = master.read_duals(), master.list_fixed_answers()
        wanted = build_pricing_requests(run, master, duals)
        requests = [request for request in wanted if not _is_answered(request, answered)]
        linked = master.add_violated_links()
        # Ask at once for paths that avoid the newly linked arcs. The duals would ask for one node's in each round.
        detours = []
        for node, arcs in linked.items():
            cap = master.caps.get(node) / master.scale
            allowance = cap / max(run.graph.weight[node], cap * 1e-250)  # a tiny weight must not overflow it
            detours.append(
                PricingRequest(node, master.regret_lower_bounds[node] + allowance, dict.fromkeys(arcs, allowance))
            )
        priced_paths = self._pricer.price(requests + detours, open_arcs)
        for request, priced in zip(requests, priced_paths, strict=False):
            answered[request.target] = request, priced.lower_bound
        answers = fixed + [answered[request.target] for request in wanted]
        bound = compute_lagrangian_bound(run, master, answers, open_arcs, duals.side_row_duals)
        if self._at_root and not self._neighbourhood:
            run.keep_penalties(bound.value, answers)
        extended = self._add_paths(priced_paths)
        # A new path may make a target's cap idle, so that cap waits for the next solution.
        raised = master.caps.raise_binding(skipped=extended)
        return bound, bool(extended or linked or raised)

    def _add_paths(self, priced_paths: list[PricedPath]) -> set[int]:
        """Add the paths that are new, and return their targets."""
        targets = set()
        for priced in priced_paths:
            if priced.path and priced.path not in self.master.regret:
                self._check()
                self.master.add_path(priced.path, priced.regret)
                targets.add(int(self._run.graph.arrays.head[priced.path[-1]]))
        return targets

    def _split(self, bound: float, open_arcs: Flags, z: Floats, penalty_sum: Floats) -> None:
        """Make two branches: the trees that have one arc, and those that lack it."""
        graph, head = self._run.graph, self._run.graph.arrays.head
        undecided = open_arcs & (np.bincount(head[open_arcs], minlength=graph.node_count)[head] > 1)
        if not undecided.any():
            self._add_branch(bound, open_arcs)
            return
        fractionality = np.minimum(z, 1 - z)
        if (fractional := undecided & (fractionality > TOLERANCE)).any():
            arc = int(np.argmax(np.where(fractional, fractionality * (penalty_sum + 1e-3 / self.master.scale), -1)))
        else:
            arc = int(np.argmax(np.where(undecided, z.round(), -1)))  # the first is the nearest to the root
        without, only = open_arcs.copy(), open_arcs & (head != head[arc])
        without[arc], only[arc] = False, True
        self._add_branch(bound, without)
        self._add_branch(bound, only)

    def _add_branch(self, bound: float, open_arcs: Flags) -> None:
        heapq.heappush(self._waiting, _Branch(bound, next(self._sequence), np.packbits(open_arcs).tobytes()))

    def _try(self, tree: Tree, origin: str) -> None:
        run, neighbourhood = self._run, self._neighbourhood
        if (neighbourhood and not neighbourhood.holds_for(tree)) or not run.graph.obeys_rows(tree):
            return
        if (key := hashlib.sha256(tree.tobytes()).digest()) in self._tried:
            return
        self._tried.add(key)
        if run.offer(run.score(tree), origin) and not neighbourhood:
            descend(run, run.best, self._allowed)

    def _report(self, present_bound: float) -> None:
        if not self._neighbourhood:
            waiting = self._waiting[0].bound if self._waiting else math.inf
            self._run.raise_bound(min(present_bound, waiting, self._unsettled), "Branch and price")

    def _check(self) -> None:
        self._run.check()
        if self._run.seconds > self._deadline:
            raise _OutOfTime


def _is_answered(request: PricingRequest, answered: dict[int, tuple[PricingRequest, float]]) -> bool:
    """Return whether the same penalties were priced before, and no path was below this limit."""
    earlier, lower_bound = answered.get(request.target, (None, 0.0))
    return earlier is not None and lower_bound >= request.limit and earlier.penalties == request.penalties
