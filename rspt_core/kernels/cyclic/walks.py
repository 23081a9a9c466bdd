"""Stores walks from the root, for the sweep that docs/proofs.md describes under "Networks with cycles".

At level `w`, the nodes from `w` on are late and the others early. A walk at that level goes on over late nodes only.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Floats, GraphArrays, Ints, ints

WALK = np.dtype(
    [
        ("before", np.int64),  # the walk without its last arc
        ("arc", np.int64),
        ("end", np.int64),
        ("latest_tail", np.int64),  # of all its arcs
        ("level", np.int64),
        ("first", np.int64),  # its distances are kept for the nodes from `first` to `last`; earlier ones are settled
        ("last", np.int64),
        ("next_label", np.int64),  # of the same node
        ("number", np.int64),  # among the labels of the sweep
        ("high", np.int64),  # high(j) is distance[high + j]
        ("low", np.int64),  # the same for low(j); only labels have it
        ("length", np.float64),  # upper cost plus tolls, less what merging took off
        ("lower_length", np.float64),
        ("high_at_end", np.float64),
        ("low_beyond", np.float64),  # no node after `last` has a smaller low
    ]
)
NONE = -1
WALKS_USED, LABELS_END, HOPS_START, EFFORT_LEFT = range(4)


class Walks(NamedTuple):
    """Walk 0 is the empty one."""

    row: NDArray[np.void]
    distance: Floats  # filled from the front by labels, and from the back by hops
    first_label: Ints  # by node
    tally: Ints  # a negative EFFORT_LEFT means that a budget ran out


class Levels(NamedTuple):
    entry_start: Ints
    entries: Ints  # by level: the late nodes to which a rival can step from an early one
    last: Ints  # by level: the latest node with an arc from an early one


def new_walks(nodes: int, budget_bytes: int) -> Walks:
    """Pages that are never written cost no memory."""
    rows = np.empty(1 + budget_bytes // 2 // WALK.itemsize, dtype=WALK)
    return Walks(rows, np.empty(2 + budget_bytes // 16), ints(nodes), ints(4))


def find_levels(g: GraphArrays) -> Levels:
    nodes = np.arange(len(g.upper_distance))
    # In-arcs are sorted by tail. A node is an entry from the level after its first tail up to its own.
    spans = nodes[1:] - g.tail[g.rival_in[g.rival_in_start[1:-1]]]
    entries = np.repeat(nodes[1:], spans)
    level = entries + 1 + np.arange(len(entries)) - np.repeat(np.cumsum(spans), spans)
    by_level = np.argsort(level, kind="stable")
    last = nodes.copy()
    np.maximum.at(last, g.tail[g.tail < g.head] + 1, g.head[g.tail < g.head])
    starts = np.searchsorted(level[by_level], np.arange(len(nodes) + 1))
    return Levels(starts, entries[by_level], np.maximum.accumulate(last))


@helper
def start_at_root(walks: Walks, effort: int) -> None:
    """Forget all walks but the empty one, which is the root's label."""
    walks.tally[WALKS_USED], walks.tally[EFFORT_LEFT] = 1, effort
    walks.tally[LABELS_END], walks.tally[HOPS_START] = 1, len(walks.distance)
    for node in range(len(walks.first_label)):
        walks.first_label[node] = NONE
    walks.first_label[0], walks.distance[0] = 0, 0.0
    root = walks.row[0]
    root["before"] = root["arc"] = root["latest_tail"] = root["next_label"] = NONE
    root["end"] = root["level"] = root["number"] = root["first"] = root["last"] = root["high"] = root["low"] = 0
    root["length"] = root["lower_length"] = root["high_at_end"] = root["low_beyond"] = 0.0


@helper
def extend(g: GraphArrays, walks: Walks, before: int, arc: int, toll: float) -> int:
    """Add the walk that is one arc longer and shares the other's distances. NONE if there is no room."""
    walk = walks.tally[WALKS_USED]
    if walk == len(walks.row):
        walks.tally[EFFORT_LEFT] = -1
        return NONE
    walks.tally[WALKS_USED] += 1
    old, new = walks.row[before], walks.row[walk]
    new["before"], new["arc"], new["end"] = before, arc, g.head[arc]
    new["latest_tail"] = max(old["latest_tail"], old["end"])
    new["level"], new["first"], new["last"], new["high"] = old["level"], old["first"], old["last"], old["high"]
    new["length"], new["high_at_end"] = old["length"] + g.upper[arc] + toll, old["high_at_end"] + g.upper[arc]
    new["lower_length"] = old["lower_length"] + g.lower[arc] + toll
    return int(walk)


@helper
def reserve(walks: Walks, count: int, for_label: bool) -> int:
    """The place of `count` new distances. NONE if there is no room."""
    if walks.tally[LABELS_END] + count > walks.tally[HOPS_START]:
        walks.tally[EFFORT_LEFT] = -1
        return NONE
    walks.tally[EFFORT_LEFT] -= 8 * count
    if for_label:
        walks.tally[LABELS_END] += count
        return int(walks.tally[LABELS_END] - count)
    walks.tally[HOPS_START] -= count
    return int(walks.tally[HOPS_START])


@helper
def keep_only(walks: Walks, hops: Ints) -> None:
    """Free the distances of all other hops, if they are most of them. `hops` are listed oldest first."""
    end, needed = len(walks.distance), 0
    for hop in hops:
        needed += walks.row[hop]["last"] + 1 - walks.row[hop]["first"]
    if 2 * needed > end - walks.tally[HOPS_START]:
        return
    for hop in hops:
        row = walks.row[hop]
        high = end - 1 - row["last"]
        for node in range(row["last"], row["first"] - 1, -1):
            walks.distance[high + node] = walks.distance[row["high"] + node]
        row["high"], end = high, high + row["first"]
    walks.tally[HOPS_START] = end


@helper
def hop_visits(walks: Walks, walk: int, level: int, node: int) -> bool:
    """Whether the walk has been at `node` since it was last at an early one."""
    while walks.row[walk]["end"] >= level:
        if walks.row[walk]["end"] == node:
            return True
        walk = walks.row[walk]["before"]
    return False
