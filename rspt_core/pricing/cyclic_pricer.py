"""Prices a network with cycles by the label pass, within fixed budgets, or else by generating rivals."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rspt_core.kernels.cyclic.distances import DistanceScratch, new_distance_scratch
from rspt_core.kernels.cyclic.hop_table import HopTable, new_hop_table
from rspt_core.kernels.cyclic.label_pass import LevelBudget, compute_labels
from rspt_core.kernels.cyclic.pricing import CompletionBounds, find_best_walk
from rspt_core.kernels.cyclic.walks import Levels, Walks, find_levels, new_walks
from rspt_core.kernels.heap import Heap
from rspt_core.model.arrays import Flags, Floats
from rspt_core.pricing.corridor_pricer import CorridorPricer
from rspt_core.pricing.interface import PathBounds, PricedPath, PricingContext, PricingRequest
from rspt_core.support.threads import THREADS, run_in_parallel

MEMORY = 1_200_000_000  # bytes, over all threads; untouched pages cost no memory
MEMORY_PER_ARC = 2_000_000  # so that a small network reserves little
LABELS_PER_NODE = 200
WALKS_PER_NODE = 300_000
# A unit of effort is about one comparison of two distances.
LABEL_PASS_EFFORT = 60_000_000_000
EFFORT_PER_NODE = 20_000_000
PRICING_EFFORT = 300_000_000  # for one target
_QUICK_EFFORT = 30_000_000
LARGE_NODES = 2000  # above this, generating rivals is tried before the label pass

# Returns a path's regret plus tolls.
PathScorer = Callable[[list[int]], float]


class _ThreadScratch(NamedTuple):
    walks: Walks
    distances: DistanceScratch
    queue: Heap
    completion: Floats


class CyclicPricer:
    """The pricer for regret over intervals in a network with cycles. Paths also pay each arc's `toll`.

    Unless `thorough`, it merges so many labels that it takes only a fraction of a second. A `CorridorPricer`
    takes over where a large network suits it, and prices where the tables of the label pass do not fit.
    """

    def __init__(self, run: PricingContext, toll: Floats, score_path: PathScorer, thorough: bool) -> None:
        self._toll, self._score_path, self._thorough = toll, score_path, thorough
        self._run, self._g = run, run.graph.arrays
        effort = min(EFFORT_PER_NODE, (LABEL_PASS_EFFORT if thorough else _QUICK_EFFORT) // run.graph.node_count)
        self._budget = LevelBudget(LABELS_PER_NODE, WALKS_PER_NODE, effort)
        self._memory = min(MEMORY, MEMORY_PER_ARC * run.graph.arc_count)
        self._label_pass: tuple[Walks, HopTable] | None = None
        self._completion_bounds: CompletionBounds | None = None
        self._scratch: list[_ThreadScratch] = []

    @cached_property
    def _levels(self) -> Levels:
        return find_levels(self._g)

    @cached_property
    def _corridors(self) -> CorridorPricer:
        return CorridorPricer(self._run, self._toll)

    @cached_property
    def _skips_label_pass(self) -> bool:
        return self._thorough and self._run.graph.node_count > LARGE_NODES and self._corridors.finishes_most_searches()

    def compute_path_bounds(self, allowed: Flags) -> PathBounds:
        """Bound each node's regret by its labels, or by a search of its own."""
        if self._skips_label_pass:
            return self._corridors.compute_path_bounds(allowed)
        g, levels, nodes = self._g, self._levels, self._run.graph.node_count
        self._label_pass, self._completion_bounds, self._scratch = None, None, []
        walks = new_walks(nodes, self._memory // 2)
        table = new_hop_table(levels, walks, self._memory // 4)
        scratch = new_distance_scratch(g), _make_queue(walks), np.empty(len(walks.row), dtype=np.int64)
        arc_bounds, penalty = np.full(len(allowed), np.inf), np.where(allowed, 0.0, np.inf)
        finished, can_price = compute_labels(
            g, levels, walks, table, *scratch, penalty + self._toll, self._budget, arc_bounds, self._run.stop_flag
        )
        if can_price:
            self._label_pass = walks, table
        arc_bounds[g.head >= finished] = 0.0
        arc_bounds = np.maximum(arc_bounds, 0.0) + penalty
        lower_bound = np.concatenate(([0.0], np.minimum.reduceat(arc_bounds, g.in_start[1:-1])))
        # A path to an unfinished node must leave the finished ones, and regret never falls along a path.
        lower_bound[finished:] = lower_bound[g.tail[allowed & (g.tail < finished) & (g.head >= finished)]].min(
            initial=np.inf
        )
        return PathBounds(
            lower_bound, np.maximum.reduce([arc_bounds, lower_bound[g.tail], lower_bound[g.head]]), can_price
        )

    def prepare(self, allowed: Flags) -> None:
        """Run the label pass, which supplies the completion bounds."""
        if not self._skips_label_pass:
            self.compute_path_bounds(allowed)

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Answer each request by a best-first search, on several threads."""
        if self._label_pass is None:
            return self._corridors.price(requests, allowed)
        completion_bounds = self._completion_bounds or self._build_completion_bounds(*self._label_pass)
        found: dict[int, tuple[float, list[int]]] = {}
        waiting, closed = iter(range(len(requests))), np.where(allowed, 0.0, np.inf)

        def price_in_thread(thread: int) -> None:
            walks, distances, queue, completion = self._scratch[thread]
            for place in waiting:
                target, limit, penalties = requests[place]
                penalty = closed.copy()
                penalty[list(penalties)] += list(penalties.values())
                request = penalty, penalty + self._toll, int(target), float(limit), PRICING_EFFORT, self._run.stop_flag
                lower_bound, walk = find_best_walk(
                    self._g, self._levels, completion_bounds, walks, distances, queue, completion, *request
                )
                found[place] = lower_bound, _extract_path(walks, walk)
                self._run.check()

        run_in_parallel(price_in_thread, THREADS if len(requests) > 1 and self._run.graph.node_count > 30 else 1)
        paths = [found[place] for place in range(len(requests))]
        return [PricedPath(lower_bound, tuple(path), self._score_path(path)) for lower_bound, path in paths]

    def _build_completion_bounds(self, walks: Walks, table: HopTable) -> CompletionBounds:
        nodes = self._run.graph.node_count
        hops, labels = table.hops[: table.hop_start[nodes]], table.label_start[nodes]
        leaving = np.lexsort((hops["arc"], hops["level"], hops["origin"]))
        self._completion_bounds = CompletionBounds(
            walks, table, np.searchsorted(hops["origin"][leaving], np.arange(labels + 1)), leaving
        )
        for _ in range(THREADS):
            own = new_walks(nodes, self._memory // 4 // THREADS)
            self._scratch.append(_ThreadScratch(own, new_distance_scratch(self._g), _make_queue(own), np.empty(labels)))
        return self._completion_bounds


def _make_queue(walks: Walks) -> Heap:
    return Heap(np.empty(len(walks.row)), np.empty(len(walks.row), dtype=np.int64))


def _extract_path(walks: Walks, walk: int) -> list[int]:
    """Return the walk's arcs without its loops: each node keeps the arc of the walk's first visit to it."""
    predecessor, arc, end = walks.row["predecessor"], walks.row["arc"], walks.row["end"]
    target, first_visit = end[walk], {}
    while walk:
        first_visit[end[walk]] = walk
        walk = predecessor[walk]
    path = []
    while target:
        path.append(int(arc[first_visit[target]]))
        target = end[predecessor[first_visit[target]]]
    return path[::-1]
