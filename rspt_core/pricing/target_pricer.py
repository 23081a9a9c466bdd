"""The base of the pricers that search for each target on its own, with rising effort."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from rspt_core.model.arrays import Flags, Floats
from rspt_core.pricing.interface import PathBounds, PricedPath, PricingContext, PricingRequest
from rspt_core.pricing.scenario_search import Effort
from rspt_core.support.threads import run_in_parallel


def share_among_threads(items: Sequence[int], work: Callable[[int, int], None], threads: int, stop_flag: Flags) -> None:
    """Call `work(thread, item)` for each item, in whichever thread is free, until `stop_flag` is set."""
    waiting = iter(items)

    def work_in_thread(thread: int) -> None:
        for item in waiting:
            if not stop_flag[0]:
                work(thread, item)

    run_in_parallel(work_in_thread, threads if len(items) > 1 else 1)


class TargetPricer(ABC):
    """Shares the targets among threads, and repeats the searches that stay open with more effort.

    Parameters
    ----------
    run
        The run.
    get_best_regrets
        Returns each node's value in the best tree so far, which limits the searches.
    efforts
        Up to three. The first should solve most targets. The third is used only when nothing else helps.
    threads
        How many searches may run at once.
    """

    def __init__(
        self, run: PricingContext, get_best_regrets: Callable[[], Floats], efforts: Sequence[Effort], threads: int
    ) -> None:
        self._run, self._g = run, run.graph.arrays
        self._get_best_regrets, self._efforts, self._threads = get_best_regrets, efforts, threads
        # By node: a bound on the value of every path through it. It stays 0 where a value can fall along a path.
        self._prefix_bounds = np.zeros(run.graph.node_count)

    @abstractmethod
    def _search(
        self, thread: int, target: int, limit: float, penalty: Floats, effort: Effort, *, integral: bool
    ) -> PricedPath:
        """Search for the path to `target` with the least value plus penalties below `limit`."""

    @abstractmethod
    def _bound_last_arcs(self, thread: int, target: int) -> Floats:
        """Return, for each arc into the target of the thread's last search, a bound on the paths that end with it."""

    def compute_path_bounds(self, allowed: Flags) -> PathBounds:
        """Bound each node's value by a search of its own."""
        g, graph = self._g, self._run.graph
        penalty, lower_bound = np.where(allowed, 0.0, np.inf), np.zeros(graph.node_count)
        if not graph.measure.is_relative:
            self._prefix_bounds = lower_bound
        arc_bounds, best = penalty.copy(), self._get_best_regrets().copy()

        def bound(thread: int, node: int, effort: Effort) -> None:
            found = self._search(thread, node, best[node], penalty, effort, integral=graph.integer_values)
            lower_bound[node] = max(lower_bound[node], found.lower_bound)
            best[node] = found.regret if found.path else best[node]
            arcs = slice(g.in_start[node], g.in_start[node + 1])
            arc_bounds[arcs] = np.maximum(arc_bounds[arcs], self._bound_last_arcs(thread, node))

        # The last effort is left to pricing, since a good tree should not wait for it.
        for effort in self._efforts[:2]:
            open_nodes = np.flatnonzero((lower_bound < best) & (graph.weight > 0)).tolist()
            self._for_each(open_nodes, partial(bound, effort=effort))
        arc_bounds = np.maximum.reduce([arc_bounds, self._prefix_bounds[g.tail], lower_bound[g.head]])
        return PathBounds(lower_bound.copy(), arc_bounds, can_price=True)

    def prepare(self, allowed: Flags) -> None:  # noqa: B027 (no subclass needs it)
        """Do nothing, since each request computes its own completion bounds."""

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Answer the requests, and repeat those that stay open with more effort."""
        closed = np.where(allowed, 0.0, np.inf)
        answers = [PricedPath(0.0, (), 0.0)] * len(requests)

        def answer(thread: int, index: int, effort: Effort) -> None:
            target, limit, penalties = requests[index]
            penalty = closed.copy()
            penalty[list(penalties)] += list(penalties.values())
            found = self._search(thread, target, limit, penalty, effort, integral=False)
            answers[index] = found._replace(lower_bound=max(found.lower_bound, answers[index].lower_bound))

        for attempt, effort in enumerate(self._efforts):
            # The long search is worth its time only if no other request has found a path.
            if attempt == 2 and any(found.path for found in answers):
                break
            open_requests = [
                index
                for index, (request, found) in enumerate(zip(requests, answers, strict=True))
                if not found.path and found.lower_bound < request.limit
            ]
            self._for_each(open_requests, partial(answer, effort=effort))
        self._run.check()
        return answers

    def _for_each(self, items: Sequence[int], work: Callable[[int, int], None]) -> None:
        share_among_threads(items, work, self._threads, self._run.stop_flag)
