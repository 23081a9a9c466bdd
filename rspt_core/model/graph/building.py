"""Distances, the order of the nodes, and the arrays of a graph, in plain Python so that they need no kernel."""

import heapq

import numpy as np

from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints


def list_out_arcs(node_count: int, tail: Ints, kept: Flags) -> list[list[int]]:
    """List the kept arcs that leave each node."""
    out: list[list[int]] = [[] for _ in range(node_count)]
    for arc, start in zip(np.flatnonzero(kept).tolist(), tail[kept].tolist(), strict=True):
        out[start].append(arc)
    return out


def compute_distances(out: list[list[int]], head: list[int], costs: Floats, root: int) -> dict[int, float]:
    """Return the distance to each node that the root reaches, nearest first (Dijkstra, 1959)."""
    cost = costs.tolist()
    settled: dict[int, float] = {}
    reached = [np.inf] * len(out)
    heap = [(0.0, root)]
    while heap:
        distance, node = heapq.heappop(heap)
        if node not in settled:
            settled[node] = distance
            for arc in out[node]:
                if (length := distance + cost[arc]) < reached[other := head[arc]]:
                    reached[other] = length
                    heapq.heappush(heap, (length, other))
    return settled


def compute_ordered_distances(node_count: int, tail: Ints, head: Ints, costs: Floats) -> Floats:
    """Return each node's distance from node 0, which reaches them all. The arcs are sorted by head."""
    if (tail > head).any():
        found = compute_distances(list_out_arcs(node_count, tail, tail >= 0), head.tolist(), costs, 0)
        return np.array([found[node] for node in range(node_count)])
    # In a topological order, one pass over the arcs is enough.
    distance = [0.0] + [np.inf] * (node_count - 1)
    for start, end, cost in zip(tail.tolist(), head.tolist(), costs.tolist(), strict=True):
        if (length := distance[start] + cost) < distance[end]:
            distance[end] = length
    return np.array(distance)


def order_nodes(out: list[list[int]], head: list[int], nearest_first: list[int]) -> list[int]:
    """Sort the nodes topologically as far as possible. A cycle is entered at its node nearest to the root."""
    nearness, waiting = [0] * len(out), [0] * len(out)
    for place, node in enumerate(nearest_first):
        nearness[node] = place
        for arc in out[node]:
            waiting[head[arc]] += 1
    placed: dict[int, None] = {}
    for forced in nearest_first:
        ready = [] if forced in placed else [nearness[forced]]
        while ready:
            node = nearest_first[heapq.heappop(ready)]
            if node in placed:
                continue
            placed[node] = None
            for arc in out[node]:
                waiting[other := head[arc]] -= 1
                if not waiting[other]:
                    heapq.heappush(ready, nearness[other])
    return list(placed)


def build_graph_arrays(
    tail: Ints, head: Ints, lower: Floats, upper: Floats, lower_distance: Floats, upper_distance: Floats
) -> GraphArrays:
    """Build the adjacency arrays from arcs sorted by head, and the distances at lower and upper costs."""
    nodes = np.arange(len(lower_distance) + 1)
    out_arc = np.argsort(tail, kind="stable")
    # No scenario puts any other arc on a shortest path. The margin covers rounding.
    useful = lower_distance[tail] + lower <= upper_distance[head] * (1 + 4e-16 * len(lower_distance))
    rival_in, rival_out = np.flatnonzero(useful), out_arc[useful[out_arc]]
    return GraphArrays(
        tail=tail,
        head=head,
        lower=lower,
        upper=upper,
        in_start=np.searchsorted(head, nodes),
        out_start=np.searchsorted(tail[out_arc], nodes),
        out_arc=out_arc,
        rival_in_start=np.searchsorted(head[rival_in], nodes),
        rival_in=rival_in,
        rival_out_start=np.searchsorted(tail[rival_out], nodes),
        rival_out=rival_out,
        lower_distance=lower_distance,
        upper_distance=upper_distance,
    )
