"""Shortest-path trees, and the worst-case regret of a path."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import Heap, drop_top, new_heap, push
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints


class RivalSearch(NamedTuple):
    """Scratch space for one thread. Stamps save clearing it between searches."""

    heap: Heap
    clock: Ints
    on_path: Ints  # by arc: the stamp of the last path that used it
    seen: Ints  # by node: the stamp of the last search that reached it
    onward: Floats  # by node: the distance from it to the target
    rival_arc: Ints  # by node: the rival's next arc; -1 at the root if the path is its own rival


def new_search(g: GraphArrays) -> RivalSearch:
    nodes = len(g.in_start) - 1
    return RivalSearch(new_heap(g), ints(1), ints(len(g.tail)), ints(nodes), np.zeros(nodes), ints(nodes))


@kernel("paths")
def shortest_tree(
    out_start: Ints, out_arc: Ints, heads: Ints, cost: Floats, heap: Heap, tree: Ints, distance: Floats, order: Ints
) -> None:
    search_out(out_start, out_arc, heads, cost, heap, tree, distance, order)


@helper
def search_out(
    out_start: Ints, out_arc: Ints, heads: Ints, cost: Floats, heap: Heap, tree: Ints, distance: Floats, order: Ints
) -> None:
    """Dijkstra (1959) from node 0. Between equally short paths, the one whose parent was settled first wins."""
    distance[:] = np.inf
    distance[0], tree[0] = 0.0, -1
    size, settled = push(heap, 0, 0.0, 0), 0
    while size:
        key, node = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        if key > distance[node]:
            continue
        order[settled] = node
        settled += 1
        for at in range(out_start[node], out_start[node + 1]):
            arc = out_arc[at]
            head = heads[arc]
            if key + cost[arc] < distance[head]:
                distance[head], tree[head] = key + cost[arc], arc
                size = push(heap, size, distance[head], head)


@helper
def search_back(g: GraphArrays, cost: Floats, heap: Heap, target: int, first: int, distance: Floats) -> None:
    """Each node's distance to `target`, over nodes numbered `first` or higher."""
    distance[:] = np.inf
    distance[target] = 0.0
    size = push(heap, 0, 0.0, target)
    while size:
        key, node = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        if key > distance[node]:
            continue
        for arc in range(g.in_start[node], g.in_start[node + 1]):
            tail = g.tail[arc]
            if tail >= first and key + cost[arc] < distance[tail]:
                distance[tail] = key + cost[arc]
                size = push(heap, size, distance[tail], tail)


@kernel("paths")
def distances_to(g: GraphArrays, cost: Floats, heap: Heap, target: int, distance: Floats) -> None:
    search_back(g, cost, heap, target, 0, distance)


@helper
def regret_of(g: GraphArrays, tree: Ints, target: int, search: RivalSearch) -> float:
    """The worst-case regret of the tree's path to `target`; leaves the rival in `search.rival_arc`.

    An A* search runs back from the target. Distances at lower costs guide it, since no scenario undercuts them.
    """
    search.clock[0] += 1
    stamp = search.clock[0]
    length, node = 0.0, target
    while node:
        search.on_path[tree[node]] = stamp
        length += g.upper[tree[node]]
        node = g.tail[tree[node]]
    heap, onward = search.heap, search.onward
    search.seen[target], onward[target], search.rival_arc[0] = stamp, 0.0, -1
    shortest = length
    size = push(heap, 0, g.lower_distance[target], target)
    while size and heap.key[0] < shortest:
        key, node = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        if search.seen[node] == -stamp:
            continue
        search.seen[node] = -stamp
        for at in range(g.rival_in_start[node], g.rival_in_start[node + 1]):
            arc = g.rival_in[at]
            tail = g.tail[arc]
            reach = onward[node] + (g.upper[arc] if search.on_path[arc] == stamp else g.lower[arc])
            key = reach + g.lower_distance[tail]
            if key >= shortest or search.seen[tail] == -stamp:
                continue
            if search.seen[tail] != stamp or reach < onward[tail]:
                search.seen[tail], onward[tail], search.rival_arc[tail] = stamp, reach, arc
                if tail == 0:
                    shortest = reach
                else:
                    size = push(heap, size, key, tail)
    # Both sums run from the target back, so a path that is its own rival gives exactly zero.
    return length - shortest


@kernel("paths")
def fill_regrets(g: GraphArrays, tree: Ints, targets: Ints, search: RivalSearch, regret: Floats, halt: Flags) -> None:
    for target in targets:
        if halt[0]:
            return
        regret[target] = regret_of(g, tree, target, search)
