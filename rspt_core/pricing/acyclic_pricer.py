"""Runs the label kernels for an acyclic network, within fixed memory budgets."""

import numpy as np

from rspt_core.kernels.acyclic.cones import Cones, find_cones
from rspt_core.kernels.acyclic.fronts import Fronts, fill_margins, find_fronts
from rspt_core.kernels.acyclic.labels import new_extension_scratch, new_labels
from rspt_core.kernels.acyclic.pricing import PricingBatch, PricingScratch, new_pricing_scratch, price_targets
from rspt_core.model.arrays import Flags, Floats, Ints, ints
from rspt_core.pricing.interface import PathBounds, PricedPath, PricingContext, PricingRequest
from rspt_core.support.threads import THREADS, run_in_parallel

# Budgets in numbers of 8 bytes. Untouched pages cost no memory, so they can be large.
MAX_NODES = 40_000  # cones take a bit for each pair of nodes
MAX_ENTRIES = 20_000_000
SPARE_FRONT_VALUES = 60_000_000
SPARE_PRICING_VALUES = 20_000_000  # over all threads
MAX_MARGINS = 30_000_000
LABELS_PER_NODE = 64
_REQUESTS_PER_CALL = 512
_MIN_WORK_FOR_THREADS = 250_000  # requests × arcs. Less takes about a millisecond, which a new thread does not shorten


def build_cones(run: PricingContext) -> Cones | None:
    """Find each node's cone and its entries. Return None if they do not fit in memory, or the run stops."""
    nodes = run.graph.node_count
    if nodes > MAX_NODES:
        return None
    bits = np.zeros((nodes, nodes // 8 + 1), dtype=np.uint8)
    cones = Cones(bits, ints(nodes), ints(nodes), np.empty(min(nodes * nodes, MAX_ENTRIES), dtype=np.int64))
    used = find_cones(run.graph.arrays, cones, np.zeros(nodes, dtype=np.bool_), run.stop_flag)
    return None if used < 0 else cones._replace(entry=cones.entry[:used])


class AcyclicPricer:
    """The pricer for regret over intervals in a network without cycles. Paths also pay each arc's `toll`."""

    def __init__(self, run: PricingContext, toll: Floats) -> None:
        self._run, self._g, self._toll = run, run.graph.arrays, toll
        self._cones = build_cones(run)
        self._fronts: Fronts | None = None
        self._work: list[PricingScratch] = []
        self._max_labels = LABELS_PER_NODE
        self._can_price = False

    def compute_path_bounds(self, allowed: Flags) -> PathBounds:
        """Compute each node's non-dominated labels, and from them its least regret."""
        g, cones, nodes = self._g, self._cones, self._run.graph.node_count
        if cones is None:
            return PathBounds(np.zeros(nodes), np.zeros(len(allowed)), can_price=False)
        self._fronts, self._work, self._bounded_arcs = None, [], allowed.copy()
        self._labels = labels = new_labels(cones, min(SPARE_FRONT_VALUES, 4 * self._max_labels * len(cones.entry)))
        self._states, self._state_start = np.empty_like(labels.offset), ints(nodes + 1)
        arc_bounds = np.full(len(allowed), np.inf)
        finished = find_fronts(
            g,
            cones,
            labels,
            new_extension_scratch(nodes),
            *self._list_allowed_arcs(allowed),
            self._toll,
            self._max_labels,
            arc_bounds,
            self._states,
            self._state_start,
            self._run.stop_flag,
        )
        arc_bounds[g.tail >= finished] = 0.0
        arc_bounds = np.maximum(arc_bounds, 0.0)
        lower_bound = np.concatenate(([0.0], np.minimum.reduceat(arc_bounds, g.in_start[1:-1])))
        self._can_price = finished == nodes
        return PathBounds(lower_bound, arc_bounds, self._can_price)

    def prepare(self, allowed: Flags) -> None:
        """Run the label pass, which supplies the completion bounds."""
        self.compute_path_bounds(allowed)

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Answer the requests in batches, on several threads."""
        if not self._can_price:
            return [PricedPath(0.0, (), 0.0)] * len(requests)
        if self._fronts is None:
            self._build_completion_bounds(allowed)
        for work in self._work:
            work.penalty[:] = np.where(allowed, 0.0, np.inf)
        answers = []
        for first in range(0, len(requests), _REQUESTS_PER_CALL):
            answers += self._price_batch(requests[first : first + _REQUESTS_PER_CALL])
        return answers

    def _price_batch(self, requests: list[PricingRequest]) -> list[PricedPath]:
        cones, fronts, size = self._cones, self._fronts, len(requests)
        assert cones is not None and fronts is not None
        batch = PricingBatch(
            np.array([request.target for request in requests], dtype=np.int64),
            np.array([request.limit for request in requests], dtype=float),
            np.cumsum([0, *(len(request.penalties) for request in requests)], dtype=np.int64),
            np.array([arc for request in requests for arc in request.penalties], dtype=np.int64),
            np.array([penalty for request in requests for penalty in request.penalties.values()], dtype=float),
            np.zeros(size),
            np.zeros(size),
            ints(size),
            np.empty((size, len(cones.start)), dtype=np.int64),
        )
        threads = THREADS if size * len(fronts.allowed_arcs) > _MIN_WORK_FOR_THREADS else 1
        run_in_parallel(
            lambda part: price_targets(
                self._g, cones, fronts, self._work[part], batch, np.arange(part, size, threads), self._run.stop_flag
            ),
            threads,
        )
        self._run.check()
        return [
            PricedPath(lower_bound, tuple(row[:length][::-1].tolist()), regret)
            for lower_bound, regret, length, row in zip(
                batch.lower_bound.tolist(), batch.regret.tolist(), batch.length, batch.path, strict=True
            )
        ]

    def _build_completion_bounds(self, allowed: Flags) -> None:
        g, cones, nodes = self._g, self._cones, self._run.graph.node_count
        assert cones is not None
        while True:
            widths = np.diff(self._state_start)
            sizes = self._bounded_arcs * widths[g.tail] * (widths[g.head] + 1)
            if sizes.sum() <= MAX_MARGINS or self._max_labels == 1:
                break
            self._max_labels = max(1, self._max_labels // 4)
            self.compute_path_bounds(self._bounded_arcs)
            self._run.check()
        self._fronts = fronts = Fronts(
            *self._list_allowed_arcs(self._bounded_arcs),
            self._state_start,
            self._states,
            self._labels.value,
            self._toll,
            np.cumsum(sizes) - sizes,
            np.empty(sizes.sum()),
        )
        spare = min(SPARE_PRICING_VALUES // THREADS, 2000 * len(cones.entry))
        self._work = [new_pricing_scratch(g, cones, fronts, spare) for _ in range(THREADS)]
        threads = THREADS if nodes > 300 else 1
        run_in_parallel(
            lambda part: fill_margins(
                g, cones, fronts, self._work[part].extension, np.arange(part, nodes, threads), self._run.stop_flag
            ),
            threads,
        )
        self._run.check()

    def _list_allowed_arcs(self, allowed: Flags) -> tuple[Ints, Ints]:
        g = self._g
        allowed_arcs = g.out_arc[allowed[g.out_arc]]
        return np.searchsorted(g.tail[allowed_arcs], np.arange(len(g.in_start))), allowed_arcs
