"""Runs the sweep for a network with cycles, within fixed budgets of memory and steps."""

import numpy as np

from rspt_core.kernels.cyclic.labels import Walks, find_labels, new_scratch, new_walks
from rspt_core.model.arrays import Flags
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.pricing.interface import PathBounds, PricedPath, PricingRequest
from rspt_core.support.threads import THREADS, in_parallel

MEMORY = 1_200_000_000  # bytes, over all threads; pages that are never written cost nothing
STEPS_PER_NODE = 10_000_000
_HASTY_STEPS = 3_000_000


class CyclicPricer:
    """An impatient one gives up after a fraction of a second."""

    def __init__(self, run: SolveContext, patient: bool) -> None:
        self._run, self._g = run, run.graph.arrays
        self._steps = STEPS_PER_NODE * run.graph.node_count if patient else _HASTY_STEPS
        self._work = [(new_walks(self._g, MEMORY // THREADS), new_scratch(self._g)) for _ in range(THREADS)]

    def survey(self, allowed: Flags) -> PathBounds:
        g, nodes = self._g, self._run.graph.node_count
        walks, scratch = self._work[0]
        toll = np.where(allowed, 0.0, np.inf)
        finished = find_labels(g, walks, scratch, toll, nodes - 1, np.inf, self._steps, self._run.halt)
        least = np.zeros(nodes)
        least[1:finished] = [max(0.0, _best(walks, node)[0]) for node in range(1, finished)]
        # A path to an unfinished node leaves the finished ones for good, and its regret never falls.
        least[finished:] = least[g.tail[(g.tail < finished) & (g.head >= finished)]].min(initial=np.inf)
        detour = g.upper_distance[g.tail] + g.upper - g.upper_distance[g.head]
        through = np.maximum.reduce([least[g.tail], least[g.head], detour]) + toll
        return PathBounds(least, through, can_price=finished == nodes)

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        found: dict[int, tuple[float, list[int]]] = {}
        waiting = iter(range(len(requests)))

        def serve(thread: int) -> None:
            for order in waiting:
                found[order] = self._price_one(thread, requests[order], allowed)

        in_parallel(serve, THREADS if len(requests) > 1 and self._run.graph.node_count > 30 else 1)
        self._run.check()
        paths = [(found[order][0], self._without_loops(found[order][1])) for order in range(len(requests))]
        return [PricedPath(least, tuple(path), self._run.evaluator.score_path(path)[0]) for least, path in paths]

    def _price_one(self, thread: int, request: PricingRequest, allowed: Flags) -> tuple[float, list[int]]:
        walks, scratch = self._work[thread]
        toll = np.where(allowed, 0.0, np.inf)
        toll[list(request.tolls)] += list(request.tolls.values())
        target, limit = request.target, float(request.limit)
        if find_labels(self._g, walks, scratch, toll, target, limit, self._steps, self._run.halt) <= target:
            return 0.0, []
        least, row = _best(walks, target)
        return (limit, []) if row < 0 else (least, walks.arcs[row, : walks.arc_count[row]].tolist())

    def _without_loops(self, walk: list[int]) -> list[int]:
        path: list[int] = []
        for arc in walk:
            heads = self._g.head[path].tolist()
            head = self._g.head[arc]
            path = path[: heads.index(head) + 1] if head in heads else [*path, arc]
        return path


def _best(walks: Walks, node: int) -> tuple[float, int]:
    rows = walks.front[walks.front_start[node] : walks.front_start[node + 1]]
    if not rows.size:
        return np.inf, -1
    values = walks.length[rows] - walks.low[rows, node]
    return float(values.min()), int(rows[values.argmin()])
