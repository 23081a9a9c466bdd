"""Keeps a walk's `high` and `low`, the rival's distances, for the nodes near its level."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.cyclic.walks import NONE, Levels, Walks, reserve
from rspt_core.kernels.heap import Heap, drop_top, new_heap, push
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints


class DistanceScratch(NamedTuple):
    """For one thread. Between calls, `cost` holds the lower costs, `changed` is false and `reached` infinite."""

    heap: Heap
    cost: Floats
    changed: Flags
    reached: Floats
    touched: Ints


def new_distance_scratch(g: GraphArrays) -> DistanceScratch:
    nodes = len(g.upper_distance)
    return DistanceScratch(
        new_heap(g), g.lower.copy(), np.zeros(nodes, dtype=np.bool_), np.full(nodes, np.inf), ints(nodes)
    )


@helper
def _set_costs(walks: Walks, walk: int, first: int, source: Floats, cost: Floats) -> None:
    while walks.row[walk]["latest_tail"] >= first:
        cost[walks.row[walk]["arc"]] = source[walks.row[walk]["arc"]]
        walk = walks.row[walk]["before"]


@helper
def advance(g: GraphArrays, walks: Walks, work: DistanceScratch, walk: int, level: int, changed_to: int) -> None:
    """Bring `high` to a later level, given that only arcs out of the nodes up to `changed_to` can shorten it.

    The order is close to that of the distances, so a few passes in it are cheaper than a heap.
    """
    row, distance, changed = walks.row[walk], walks.distance, work.changed
    high, first, last, start = row["high"], row["first"], row["last"], row["level"]
    _set_costs(walks, walk, first, g.upper, work.cost)
    for node in range(start, changed_to + 1):
        changed[node] = True
    while start <= last:
        node, start = start, last + 1
        while node <= changed_to:
            if changed[node]:
                changed[node] = False
                here, cost = distance[high + node], work.cost if node < level else g.upper
                for at in range(g.rival_out_start[node], g.rival_out_start[node + 1]):
                    arc = g.rival_out[at]
                    head = g.head[arc]
                    if first <= head <= last and here + cost[arc] < distance[high + head]:
                        distance[high + head], changed[head] = here + cost[arc], True
                        changed_to = max(changed_to, head)
                        if head < node:
                            start = min(start, head)
            node += 1
    _set_costs(walks, walk, first, g.lower, work.cost)
    row["level"] = level
    row["high_at_end"] = distance[high + row["end"]] if row["end"] <= last else row["high_at_end"]


@helper
def begin_hop(g: GraphArrays, walks: Walks, work: DistanceScratch, walk: int, level: int, last: int) -> bool:
    """Give a label's extension by one arc a `high` of its own, up to node `last`. False if there is no room."""
    row = walks.row[walk]
    place = reserve(walks, last + 1 - row["first"], False)
    if place == NONE:
        return False
    origin = walks.row[row["before"]]
    high, known = place - row["first"], origin["last"]
    for node in range(row["first"], last + 1):
        walks.distance[high + node] = walks.distance[row["high"] + node] if node <= known else np.inf
    row["high"], row["last"], row["level"] = high, last, origin["end"]
    advance(g, walks, work, walk, level, max(known, level - 1))
    return True


@helper
def make_label(g: GraphArrays, levels: Levels, walks: Walks, work: DistanceScratch, walk: int) -> bool:
    """Give a walk that ends at its level both `high` and `low`. False if there is no room."""
    row, distance, heap, reached = walks.row[walk], walks.distance, work.heap, work.reached
    level, first, last = row["level"], row["first"], levels.last[row["level"]]
    place = reserve(walks, 2 * (last + 1 - first), True)
    if place == NONE:
        return False
    high, low = place - first, place + last + 1 - 2 * first
    horizon, size, touched = 0.0, 0, 0
    for node in range(first, last + 1):
        reached[node] = distance[high + node] = distance[row["high"] + node]
        if node <= level:
            horizon = max(horizon, reached[node])
    for at in range(levels.entry_start[level], levels.entry_start[level + 1]):
        size = push(heap, size, reached[levels.entries[at]], levels.entries[at])
        horizon = max(horizon, reached[levels.entries[at]])
    for node in range(level, last + 1):
        if g.tail[g.rival_in[g.rival_in_start[node]]] >= level:
            reached[node] = np.inf  # no entry: the search must come to it

    _set_costs(walks, walk, first, g.upper, work.cost)
    while size and heap.key[0] < horizon:
        key, node = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        if key > reached[node]:
            continue
        for at in range(g.rival_out_start[node], g.rival_out_start[node + 1]):
            arc = g.rival_out[at]
            head = g.head[arc]
            if head >= first and key + work.cost[arc] < reached[head]:
                if head > last and reached[head] == np.inf:
                    work.touched[touched] = head
                    touched += 1
                reached[head] = key + work.cost[arc]
                size = push(heap, size, reached[head], head)
    _set_costs(walks, walk, first, g.lower, work.cost)

    row["low_beyond"] = horizon
    for at in range(touched):
        row["low_beyond"] = min(row["low_beyond"], reached[work.touched[at]])
        reached[work.touched[at]] = np.inf
    for node in range(first, last + 1):
        distance[low + node], reached[node] = min(reached[node], horizon), np.inf
    while first < level and distance[low + first] == distance[high + first]:
        first += 1
    row["high"], row["low"], row["first"], row["last"] = high, low, first, last
    row["high_at_end"] = distance[high + level]
    return True


@helper
def value_of(walks: Walks, label: int) -> float:
    row = walks.row[label]
    return float(row["length"] - walks.distance[row["low"] + row["end"]])


@helper
def search_late_nodes(
    g: GraphArrays, cost: Floats, toll: Floats, work: DistanceScratch, level: int, last: int, rest: Floats, place: int
) -> None:
    """Store the least cost from each node up to `last` to node `level`, over late nodes and open arcs.

    One more place gets the least of all the nodes after `last`.
    """
    heap, reached = work.heap, work.reached
    reached[level], work.touched[0] = 0.0, level
    size, touched, missing, beyond = push(heap, 0, 0.0, level), 1, last + 1 - level, np.inf
    while size and missing:
        key, node = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        if key > reached[node]:
            continue
        missing -= int(node <= last)
        for arc in range(g.in_start[node], g.in_start[node + 1]):
            tail = g.tail[arc]
            if tail > level and toll[arc] < np.inf and key + cost[arc] < reached[tail]:
                if reached[tail] == np.inf:
                    work.touched[touched] = tail
                    touched += 1
                reached[tail] = key + cost[arc]
                size = push(heap, size, reached[tail], tail)
                if tail > last:
                    beyond = min(beyond, reached[tail])
    for node in range(level, last + 1):
        rest[place + node - level] = reached[node]
    rest[place + last + 1 - level] = beyond
    for at in range(touched):
        reached[work.touched[at]] = np.inf
