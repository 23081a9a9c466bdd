"""One run of an algorithm: its clock, its stop check, its best tree and bound, and its events."""

import math
import threading
import time
from types import TracebackType
from typing import Any, Self

import numpy as np

from rspt_core.evaluation.evaluator import Evaluator, ScoredTree, prepare_kernels
from rspt_core.kernels.runtime import KernelGroup
from rspt_core.model.errors import Stopped
from rspt_core.model.events import Event, Kind, Listener, StopCheck
from rspt_core.model.graph import Graph, Parents, Tree
from rspt_core.model.result import Status
from rspt_core.support.wording import number

# Where costs are no whole multiples of a power of ten, a gap below this share of the cost counts as closed.
TOLERANCE = 1e-9


class SolveContext:
    """Algorithms hand it trees and bounds and may be stopped at any `check`; the result is read from here."""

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
        self.graph = graph
        self.start = start
        self.evaluator = Evaluator(graph)
        self.cost = math.inf
        self.bound = 0.0
        self.floor = np.zeros(graph.node_count)  # no tree that beats `best` gives a node less regret
        self.halt = np.zeros(1, dtype=np.bool_)  # for kernels, which cannot call `check`
        self.stopped_by: Status | None = None
        self.listener = listener
        self._started = time.perf_counter() if started is None else started
        self._time_limit = math.inf if time_limit is None else time_limit
        self._stop = stop
        self._finished = threading.Event()

    def __enter__(self) -> Self:
        if self._stop or self._time_limit < math.inf:
            threading.Thread(target=self._watch, daemon=True).start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._finished.set()
        self.halt[0] = True

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return self._time_limit - self.seconds

    @property
    def least_gain(self) -> float:
        """A better tree is better by at least this much."""
        return max(float(self.graph.whole), TOLERANCE * self.cost * (not self.graph.whole))

    @property
    def proven(self) -> bool:
        return self.bound >= self.cost

    def check(self) -> None:
        """Raise `Stopped` if the user or the clock says so."""
        self._poll()
        if self.halt[0]:
            raise Stopped

    def need_kernels(self, group: KernelGroup, *, stoppable: bool = True) -> None:
        announced = False

        def while_waiting() -> None:
            nonlocal announced
            if not announced:
                self.emit("compiling", "Compiling the solver for this computer; this happens only once.")
                announced = True
            if stoppable:
                self.check()

        prepare_kernels(self.graph, group, while_waiting)

    def score(self, tree: Tree, known: ScoredTree | None = None) -> ScoredTree:
        """The first tree is always scored to the end, so that a stopped run has one."""
        if self.cost == math.inf:
            return self.evaluator.score(tree, known)
        return self.evaluator.score(tree, known or self.best, self.halt)

    def offer(self, scored: ScoredTree, origin: str, kind: Kind = "improved", **details: Any) -> bool:
        """Keep the tree if it is the best so far. `origin` is the subject of the event's sentence."""
        if self.cost < math.inf and not self.improves(scored.cost):
            return False
        self.best, self.cost = scored, scored.cost
        self._close_gap()
        self.emit(kind, f"{origin} has total regret {self.show(self.cost)}, the best so far.", scored, **details)
        return True

    def improves(self, cost: float) -> bool:
        return cost < self.cost - self.least_gain / 2

    def raise_bound(self, bound: float, origin: str) -> None:
        """Record that no tree that beats the best one costs less than `bound`."""
        if self.graph.whole and bound < math.inf:
            bound = math.ceil(bound - 1e-5)
        if min(bound, self.cost) > self.bound:
            self.bound = bound
            self._close_gap()
            self.emit("bound", f"{origin} shows that no tree has total regret below {self.show(self.bound)}.")

    def show(self, value: float) -> str:
        return number(self.graph.unscaled(value), 8)

    def emit(self, kind: Kind, message: str, scored: ScoredTree | None = None, **details: Any) -> None:
        if self.listener is None:
            return
        if scored is not None:
            details |= {"tree": Parents(self.graph, scored.tree), "tree_cost": self.graph.unscaled(scored.cost)}
        cost = self.graph.unscaled(self.cost) if self.cost < math.inf else None
        self.listener(Event(kind, message, self.seconds, cost, self.graph.unscaled(self.bound), **details))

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
            self.halt[0] = True

    def _watch(self) -> None:
        while not self._finished.wait(0.02):
            self._poll()
