"""The state of one run of an algorithm: its clock, its best tree and bound, and its events."""

import math
import threading
import time
from types import TracebackType
from typing import Any, Self

import numpy as np

from rspt_core.evaluation.objectives import find_objective
from rspt_core.evaluation.precision import Precision
from rspt_core.evaluation.scoring import ScoredTree, prepare_kernels
from rspt_core.kernels.runtime import COMPILING, KernelGroup
from rspt_core.model.errors import Stopped
from rspt_core.model.events import Event, Kind, Listener, StopCheck
from rspt_core.model.graph import Graph, Parents, Tree
from rspt_core.model.result import Penalty, Status
from rspt_core.pricing.interface import Pricer, PricingRequest


class SolveContext:
    """The state of one run. The algorithm offers its trees and bounds to it, and the result is built from it.

    Costs and bounds are in the graph's units. Use it in a `with` block, so that kernels notice Stop and the time limit.
    `best` and `cost` are the best tree so far and its cost, and `bound` is the best lower bound. `regret_lower_bounds`
    has, by node, a lower bound on its regret in any tree that is better than `best`.
    """

    best: ScoredTree

    def __init__(
        self,
        graph: Graph,
        started: float | None = None,
        time_limit: float | None = None,
        stop: StopCheck | None = None,
        listener: Listener | None = None,
        start: Tree | None = None,
    ) -> None:
        """Set up a run that has no tree yet.

        Parameters
        ----------
        graph
            The problem to solve.
        started
            When the clock started, by `time.perf_counter`; by default now.
        time_limit
            Seconds after which the run stops.
        stop
            Stops the run once it returns true.
        listener
            Is called with each event.
        start
            The caller's tree, for algorithms that can improve one.
        """
        self.graph = graph
        self.start = start
        self.earlier_penalties: tuple[Penalty, ...] | None = None  # of the run that found `start`
        self.objective = find_objective(graph.rules)
        self.evaluator = self.objective.make_evaluator(graph)
        self.precision = Precision(graph)
        self.notes: list[str] = []
        self.cost = math.inf
        self.bound = 0.0
        self.regret_lower_bounds = np.zeros(graph.node_count)  # no tree that beats `best` gives a node less regret
        self.stop_flag = np.zeros(1, dtype=np.bool_)  # for kernels, which cannot call `check`
        self.seconds_waited = 0.0  # for the compiler
        self.stopped_by: Status | None = None
        self.listener = listener
        self._started = time.perf_counter() if started is None else started
        self._time_limit = math.inf if time_limit is None else time_limit
        self._stop = stop
        self._finished = threading.Event()
        self._best_answers: tuple[float, list[tuple[PricingRequest, float]]] | None = None

    def __enter__(self) -> Self:
        if self._stop or self._time_limit < math.inf:
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._finished.set()
        self.stop_flag[0] = True

    @property
    def seconds(self) -> float:
        """The time since the run started."""
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        """The time until the time limit; infinite if there is none."""
        return self._time_limit - self.seconds

    @property
    def min_improvement(self) -> float:
        """The smallest decrease in cost that makes a tree better than the best one."""
        return self.precision.compute_min_improvement(self.cost)

    @property
    def gap_closed(self) -> bool:
        """Whether the bound has reached the best cost. That is a proof unless rounding errors are too large."""
        return self.bound >= self.cost

    @property
    def proven(self) -> bool:
        """Whether the best tree is proven optimal."""
        return self.gap_closed and self.precision.allows_proof(self.cost)

    @property
    def safe_bound(self) -> float:
        """The lower bound, minus the largest error that rounding may have added to it."""
        if self.proven or self.cost == math.inf or self.precision.is_exact(self.cost):
            return self.bound
        return max(0.0, self.bound - self.min_improvement - self.precision.bound_error(self.cost))

    @property
    def sum_of_lower_bounds(self) -> float:
        """The weighted sum of `regret_lower_bounds`."""
        return self.graph.sum_weighted(self.regret_lower_bounds)

    def cancel(self) -> None:
        """Ask the run to stop at its next check. Any thread may call this."""
        self.stopped_by, self.stop_flag[0] = "cancelled", True

    def check(self) -> None:
        """Raise `Stopped` if the run was cancelled or its time is up. Every long loop must call this."""
        self._poll()
        if self.stop_flag[0]:
            raise Stopped

    def require_kernels(self, group: KernelGroup, *, stoppable: bool = True) -> None:
        """Make a group of kernels ready, and announce any wait for the compiler.

        If `stoppable`, Stop or the time limit ends the wait by raising `Stopped`.
        """
        began = None

        def while_waiting() -> None:
            nonlocal began
            if began is None:
                self.emit("compiling", COMPILING)
                began = self.seconds
            if stoppable:
                self.check()

        try:
            prepare_kernels(self.graph, group, while_waiting)
        finally:
            self.seconds_waited += 0.0 if began is None else self.seconds - began

    def make_pricer(self, *, thorough: bool = True) -> Pricer:
        """Create the objective's pricer for this run. Unless `thorough`, it gives up after a fraction of a second."""
        return self.objective.make_pricer(self, thorough=thorough)

    def score(self, tree: Tree, known: ScoredTree | None = None) -> ScoredTree:
        """Compute a tree's regrets, reusing those of `known` or of the best tree where the paths agree.

        Raises `Stopped` if the run stops meanwhile, except for the first tree, so that a stopped run always has one.
        """
        if self.cost == math.inf:
            return self.evaluator.score(tree, known)
        return self.evaluator.score(tree, known or self.best, self.stop_flag)

    def offer(self, scored: ScoredTree, origin: str, kind: Kind = "improved", **details: Any) -> bool:
        """Keep the tree if it obeys the rules and is the best so far, and return whether it was kept.

        Parameters
        ----------
        scored
            The tree, from `score`.
        origin
            The subject of the event's sentence, such as "The midpoint tree".
        kind
            The kind of the event. Further keywords become its fields.
        """
        if self.cost < math.inf and not self.improves(scored.cost):
            return False
        if not self.graph.allowed[scored.tree[1:]].all():
            raise AssertionError(f"{origin} breaks a rule")
        if not self.graph.obeys_rows(scored.tree):
            return False
        if self.precision.is_exact(scored.cost):
            self.bound = self.safe_bound  # it may date from a larger cost, whose sums were rounded
        self.best, self.cost = scored, scored.cost
        self._close_gap()
        self.emit(
            kind,
            f"{origin} has {self.objective.total_name} {self.format_cost(self.cost)}, the best so far.",
            scored,
            **details,
        )
        return True

    def improves(self, cost: float) -> bool:
        """Return whether a tree of this cost would be better than the best one."""
        return cost < self.cost - self.min_improvement / 2

    def raise_bound(self, bound: float, origin: str) -> None:
        """Record that no tree that beats the best one costs less than `bound`."""
        bound = self._round_up(bound)
        if min(bound, self.cost) > self.bound:
            self.bound = bound
            self._close_gap()
            shown = self.format_cost(self.safe_bound)
            self.emit("bound", f"{origin} shows that no tree has {self.objective.total_name} below {shown}.")

    def keep_penalties(self, bound: float, answers: list[tuple[PricingRequest, float]]) -> None:
        """Keep the penalties of these priced requests for a later run, if their Lagrangian bound is the best so far."""
        if self._best_answers is None or bound >= self._best_answers[0]:
            self._best_answers = bound, answers

    def list_penalties(self) -> tuple[Penalty, ...] | None:
        """Return the kept penalties by name, in the user's units. A run that has none hands on those that it got."""
        if self._best_answers is None:
            return self.earlier_penalties
        graph, names = self.graph, self.graph.names
        tail, head = graph.arrays.tail.tolist(), graph.arrays.head.tolist()
        unit = (graph.weight / graph.total_scale).tolist()
        return tuple(
            (names[target], names[tail[arc]], names[head[arc]], penalty * unit[target])
            for (target, _, penalties), _ in self._best_answers[1]
            for arc, penalty in penalties.items()
            if penalty > 0
        )

    def can_prune(self, bound: float) -> bool:
        """Return whether no tree that costs at least `bound` can be better than the best one."""
        return not self.improves(self._round_up(bound))

    def format_cost(self, cost: float) -> str:
        """Format a tree's cost for a message, in the user's units."""
        return self.objective.format_score(self.graph.unscale_total(cost), 8)

    def emit(self, kind: Kind, message: str, scored: ScoredTree | None = None, **details: Any) -> None:
        """Send an event to the listener, with the current cost and bound, and with the tree `scored` if given."""
        if self.listener is None:
            return
        if scored is not None:
            details |= {"tree": Parents(self.graph, scored.tree), "tree_cost": self.graph.unscale_total(scored.cost)}
        cost = self.graph.unscale_total(self.cost) if self.cost < math.inf else None
        self.listener(Event(kind, message, self.seconds, cost, self.graph.unscale_total(self.safe_bound), **details))

    def _round_up(self, bound: float) -> float:
        return math.ceil(bound - 1e-5) if self.precision.is_exact(self.cost) and bound < math.inf else bound

    def _close_gap(self) -> None:
        if self.cost < math.inf and not self.improves(self.bound):
            self.bound = self.cost

    def _poll(self) -> None:
        if self.stopped_by is None:
            if self._stop and self._stop():
                self.stopped_by = "cancelled"
            elif self.seconds_left <= 0:
                self.stopped_by = "time_limit"
        if self.stopped_by:
            self.stop_flag[0] = True

    def _watch(self) -> None:
        while not self._finished.wait(0.02):
            self._poll()
