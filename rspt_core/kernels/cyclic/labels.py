"""Paths of least regret plus tolls in a network with cycles. docs/proofs.md has the method and its proof.

Nodes are swept in their order. A label at node `w` is a walk whose continuation stays on `w` and later nodes.
A hop leaves an earlier label by one arc and then wanders over later nodes until it comes to `w`.
"""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import Heap, drop_top, new_heap, push
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.kernels.shortest_paths import search_back
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints


class Walks(NamedTuple):
    """One row per label. Each node's labels fill a range of `front`."""

    front_start: Ints
    front: Ints
    free: Ints  # a stack of unused rows
    tally: Ints  # see _USED, _FREE and _STEPS_LEFT
    length: Floats  # upper cost plus tolls
    arc_count: Ints
    arcs: Ints
    uses: Flags  # by arc
    high: Floats  # by node: the rival's distance if the continuation takes every arc that it may
    low: Floats  # by node: the rival's distance if it takes none
    settled: Flags  # by node: a shortest way to it passes earlier nodes only, whatever the continuation


class HopScratch(NamedTuple):
    heap: Heap
    entries: Ints
    least_cost: Floats  # by arc: lower cost plus toll
    back: Floats  # by node: the least lower cost plus tolls to the swept node, over later nodes
    visited: Flags
    cursor: Ints  # by depth of a hop: the next out-arc to try
    length: Floats  # by depth of a hop


def new_walks(g: GraphArrays, budget_bytes: int) -> Walks:
    nodes, arcs = len(g.upper_distance), len(g.tail)
    rows = max(4, min(budget_bytes // (33 * nodes + arcs), 2000 * nodes))
    return Walks(
        ints(nodes + 1),
        np.empty(rows, dtype=np.int64),
        np.empty(rows, dtype=np.int64),
        ints(3),
        np.empty(rows),
        np.empty(rows, dtype=np.int64),
        np.empty((rows, 2 * nodes), dtype=np.int64),
        np.empty((rows, arcs), dtype=np.bool_),
        np.empty((rows, nodes)),
        np.empty((rows, nodes)),
        np.empty((rows, nodes), dtype=np.bool_),
    )


def new_scratch(g: GraphArrays) -> HopScratch:
    nodes = len(g.upper_distance)
    visited = np.zeros(nodes, dtype=np.bool_)
    return HopScratch(
        new_heap(g), ints(nodes), np.zeros(len(g.tail)), np.zeros(nodes), visited, ints(nodes + 1), np.zeros(nodes + 1)
    )


# Row 0 is the empty walk at the root. Row 1 holds the walk being tried.
_TRIED = 1
_USED, _FREE, _STEPS_LEFT = range(3)


@helper
def _distances(g: GraphArrays, heap: Heap, uses: Flags, dear_from: int, distance: Floats) -> None:
    """Arcs of the walk and arcs that leave node `dear_from` or a later one are at their upper costs."""
    distance[:] = np.inf
    distance[0] = 0.0
    size = push(heap, 0, 0.0, 0)
    while size:
        key, node = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        if key > distance[node]:
            continue
        for at in range(g.rival_out_start[node], g.rival_out_start[node + 1]):
            arc = g.rival_out[at]
            reach = key + (g.upper[arc] if uses[arc] or node >= dear_from else g.lower[arc])
            if reach < distance[g.head[arc]]:
                distance[g.head[arc]] = reach
                size = push(heap, size, reach, g.head[arc])


@helper
def _settle(g: GraphArrays, walks: Walks, row: int, swept: int, stack: Ints) -> None:
    low, settled = walks.low[row], walks.settled[row]
    settled[:] = False
    settled[0], stack[0], size = True, 0, 1
    while size:
        size -= 1
        node = stack[size]
        for at in range(g.rival_out_start[node], g.rival_out_start[node + 1]):
            arc = g.rival_out[at]
            head, cost = g.head[arc], g.upper[arc] if walks.uses[row, arc] else g.lower[arc]
            if head < swept and not settled[head] and low[node] + cost <= low[head]:
                settled[head], stack[size] = True, head
                size += 1


@helper
def _dominates(
    g: GraphArrays, walks: Walks, entries: Ints, row: int, other: int, other_high: Floats, lead: float
) -> bool:
    """Whether `row` is as good as `other` under every continuation. `lead` is the other's length less its own."""
    plain = np.inf
    for entry in entries:
        plain = min(plain, lead + walks.high[row, entry] - other_high[entry])
        if plain < 0:
            return False
    # A rival that comes back from the later nodes may find the other's arcs dearer.
    # It then pays their widths, or it starts anew after the last of them.
    paying, anew = plain, plain
    for place in range(walks.arc_count[other] - 1, -1, -1):
        arc = walks.arcs[other, place]
        if not (walks.uses[row, arc] or walks.settled[row, g.tail[arc]]) and g.upper[arc] > g.lower[arc]:
            paying -= g.upper[arc] - g.lower[arc]
            anew = min(anew, lead + walks.low[row, g.head[arc]] - other_high[g.head[arc]])
            if paying < 0 and anew < 0:
                return False
    return True


@helper
def _is_dominated(g: GraphArrays, walks: Walks, entries: Ints, swept: int, high: Floats, length: float) -> bool:
    walks.tally[_STEPS_LEFT] -= 1 + walks.front_start[swept + 1] - walks.front_start[swept]
    for at in range(walks.front_start[swept], walks.front_start[swept + 1]):
        row = walks.front[at]
        if _dominates(g, walks, entries, row, _TRIED, high, length - walks.length[row]):
            return True
    return False


@helper
def _copy_arcs(walks: Walks, source: int, row: int) -> None:
    walks.arc_count[row] = walks.arc_count[source]
    for place in range(walks.arc_count[source]):
        walks.arcs[row, place] = walks.arcs[source, place]


@helper
def _mark_arcs(walks: Walks, row: int) -> None:
    walks.uses[row, :] = False
    for place in range(walks.arc_count[row]):
        walks.uses[row, walks.arcs[row, place]] = True


@helper
def _keep(
    g: GraphArrays, walks: Walks, work: HopScratch, entries: Ints, swept: int, length: float, limit: float
) -> None:
    """Make the tried walk a label of the swept node, and drop the labels that it dominates."""
    if walks.tally[_FREE]:
        walks.tally[_FREE] -= 1
        row = walks.free[walks.tally[_FREE]]
    elif walks.tally[_USED] < len(walks.length):
        row = walks.tally[_USED]
        walks.tally[_USED] += 1
    else:
        walks.tally[_STEPS_LEFT] = -1
        return
    nodes = len(work.back)
    walks.tally[_STEPS_LEFT] -= nodes
    walks.length[row] = length
    _copy_arcs(walks, _TRIED, row)
    _mark_arcs(walks, row)
    _distances(g, work.heap, walks.uses[row], nodes, walks.low[row])
    if length - walks.low[row, swept] >= limit:
        walks.free[walks.tally[_FREE]] = row
        walks.tally[_FREE] += 1
        return
    for node in range(nodes):
        walks.high[row, node] = walks.high[_TRIED, node]
    _settle(g, walks, row, swept, work.heap.node)
    end = walks.front_start[swept]
    for at in range(end, walks.front_start[swept + 1]):
        other = walks.front[at]
        if _dominates(g, walks, entries, row, other, walks.high[other], walks.length[other] - length):
            walks.free[walks.tally[_FREE]] = other
            walks.tally[_FREE] += 1
        else:
            walks.front[end] = other
            end += 1
    walks.front[end] = row
    walks.front_start[swept + 1] = end + 1


@helper
def _hop(
    g: GraphArrays,
    walks: Walks,
    work: HopScratch,
    toll: Floats,
    entries: Ints,
    swept: int,
    origin: int,
    arc: int,
    limit: float,
    halt: Flags,
) -> None:
    """Depth-first over the hops that leave the label `origin` by `arc`."""
    base, depth, high = walks.arc_count[origin], 0, walks.high[_TRIED]
    if base + len(work.back) - swept > walks.arcs.shape[1]:
        walks.tally[_STEPS_LEFT] = -1
        return
    _copy_arcs(walks, origin, _TRIED)
    walks.arcs[_TRIED, base], walks.arc_count[_TRIED] = arc, base + 1
    work.length[0] = walks.length[origin]
    # The origin's distances are no shorter than the hop's, so they can rule it out before any search.
    least = work.length[0] + g.upper[arc] + toll[arc] + work.back[g.head[arc]]
    if least - walks.high[origin, swept] >= limit or _is_dominated(g, walks, entries, swept, walks.high[origin], least):
        return
    _mark_arcs(walks, _TRIED)
    _distances(g, work.heap, walks.uses[_TRIED], swept, high)
    walks.tally[_STEPS_LEFT] -= len(work.back)
    while True:
        node, length = g.head[arc], work.length[depth] + g.upper[arc] + toll[arc]
        if node >= swept and not work.visited[node] and walks.tally[_STEPS_LEFT] >= 0 and not halt[0]:
            walks.arcs[_TRIED, base + depth], walks.arc_count[_TRIED] = arc, base + depth + 1
            least = length + work.back[node]
            if least - high[swept] < limit and not _is_dominated(g, walks, entries, swept, high, least):
                if node == swept:
                    _keep(g, walks, work, entries, swept, length, limit)
                else:
                    depth += 1
                    work.visited[node], work.cursor[depth], work.length[depth] = True, g.out_start[node], length
        while depth:
            node = g.head[walks.arcs[_TRIED, base + depth - 1]]
            if work.cursor[depth] < g.out_start[node + 1]:
                break
            work.visited[node] = False
            depth -= 1
        if depth == 0:
            return
        arc = g.out_arc[work.cursor[depth]]
        work.cursor[depth] += 1


@kernel("cyclic")
def find_labels(
    g: GraphArrays, walks: Walks, work: HopScratch, toll: Floats, last: int, limit: float, steps: int, halt: Flags
) -> int:
    """Find the labels of nodes 1 to `last` whose regret plus tolls is below `limit`. Infinite tolls close arcs.

    Returns how many nodes were finished before memory, `steps` or patience ran out.
    """
    nodes = len(work.back)
    walks.tally[_USED], walks.tally[_FREE], walks.tally[_STEPS_LEFT] = 2, 0, steps
    walks.front[0], walks.front_start[1], walks.length[0], walks.arc_count[0] = 0, 1, 0.0, 0
    for node in range(nodes):
        walks.high[0, node], walks.low[0, node] = g.upper_distance[node], g.lower_distance[node]
    for arc in range(len(toll)):
        work.least_cost[arc] = g.lower[arc] + toll[arc]
    for swept in range(1, last + 1):
        walks.front_start[swept + 1] = walks.front_start[swept]
        size = 0
        for node in range(swept, nodes):
            # In-arcs are sorted by tail, so the first one tells.
            if g.tail[g.rival_in[g.rival_in_start[node]]] < swept:
                work.entries[size] = node
                size += 1
        search_back(g, work.least_cost, work.heap, swept, swept, work.back)
        for node in range(swept, nodes):
            if work.back[node] == np.inf:
                continue
            for arc in range(g.in_start[node], g.in_start[node + 1]):
                tail = g.tail[arc]
                if tail < swept and toll[arc] < np.inf:
                    for at in range(walks.front_start[tail], walks.front_start[tail + 1]):
                        _hop(g, walks, work, toll, work.entries[:size], swept, walks.front[at], arc, limit, halt)
                        if walks.tally[_STEPS_LEFT] < 0 or halt[0]:
                            return swept
    return last + 1
