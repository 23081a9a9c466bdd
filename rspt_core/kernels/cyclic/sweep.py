"""The pass without tolls: finds every node's labels, and records how each hop compares with them."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.cyclic.distances import (
    DistanceScratch,
    advance,
    begin_hop,
    make_label,
    search_late_nodes,
    value_of,
)
from rspt_core.kernels.cyclic.hop_table import HopTable, close_level, least_rest, list_hop
from rspt_core.kernels.cyclic.margins import Rest, is_dominated, is_plainly_dominated, margin
from rspt_core.kernels.cyclic.walks import (
    EFFORT_LEFT,
    LABELS_END,
    NONE,
    WALKS_USED,
    Levels,
    Walks,
    extend,
    hop_visits,
    keep_only,
    start_at_root,
)
from rspt_core.kernels.heap import Heap, drop_top, push
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints

# A level that has used up its effort merges all its further hops. The sweep ends if that takes this many times more.
_OVERDRAFT = 50
_SHARES_OF_SAVINGS = 16


class SweepBudget(NamedTuple):
    """For each level. A level may also spend a share of the effort that earlier ones have saved."""

    labels: int
    walks: int
    effort: int


@helper
def enqueue(walks: Walks, queue: Heap, size: int, key: float, walk: int) -> int:
    if size == len(queue.key):
        walks.tally[EFFORT_LEFT] = -1
    return size if walks.tally[EFFORT_LEFT] < 0 else push(queue, size, key, walk)


@helper
def continue_hop(
    g: GraphArrays,
    levels: Levels,
    walks: Walks,
    table: HopTable,
    toll: Floats,
    queue: Heap,
    size: int,
    walk: int,
    offset: float,
    floor: float,
) -> int:
    """Queue each way to go one arc further, and return the queue's size.

    The key is the least length with which it can end, less `offset`, but no less than `floor`.
    """
    level, node = walks.row[walk]["level"], walks.row[walk]["end"]
    for at in range(g.out_start[node], g.out_start[node + 1]):
        arc = g.out_arc[at]
        head = g.head[arc]
        rest = least_rest(levels, table, level, head)[1] if head >= level else np.inf
        if toll[arc] + rest < np.inf and not hop_visits(walks, walk, level, head):
            longer = extend(g, walks, walk, arc, toll[arc])
            if longer != NONE:
                size = enqueue(walks, queue, size, max(floor, walks.row[longer]["length"] + rest - offset), longer)
    return size


@helper
def _put_first(g: GraphArrays, levels: Levels, walks: Walks, label: int) -> int:
    """Make a label the first of its node, and drop those that it dominates. Returns how many the node has."""
    node, last_kept, count = walks.row[label]["end"], label, 1
    other, walks.first_label[node] = walks.first_label[node], label
    while other != NONE:
        following = walks.row[other]["next_label"]
        if margin(g, levels, walks, other, (0.0, 0.0), walks, label) < 0:
            walks.row[last_kept]["next_label"], last_kept, count = other, other, count + 1
        other = following
    walks.row[last_kept]["next_label"] = NONE
    return count


@helper
def _merge(g: GraphArrays, levels: Levels, walks: Walks, walk: int, rest: Rest) -> None:
    """Shorten one label until it dominates the walk: the label whose value then stays highest."""
    label, chosen, shortfall, highest = walks.first_label[walks.row[walk]["level"]], NONE, 0.0, -np.inf
    while label != NONE:
        behind = margin(g, levels, walks, walk, rest, walks, label)
        if value_of(walks, label) + behind > highest:
            chosen, shortfall, highest = label, -behind, value_of(walks, label) + behind
        label = walks.row[label]["next_label"]
    walks.row[chosen]["length"] -= shortfall
    walks.row[chosen]["lower_length"] -= shortfall


@helper
def _leave_node(
    g: GraphArrays,
    levels: Levels,
    walks: Walks,
    table: HopTable,
    work: DistanceScratch,
    toll: Floats,
    node: int,
    crossing: Ints,
    count: int,
) -> int:
    """Add to `crossing` each label of the node with each arc to a later one. Returns how many it then lists."""
    for number in range(table.label_start[node], table.label_start[node + 1]):
        for at in range(g.out_start[node], g.out_start[node + 1]):
            arc = g.out_arc[at]
            if toll[arc] < np.inf and g.head[arc] > node:
                walk = extend(g, walks, table.labels[number], arc, 0.0)
                if walk != NONE and begin_hop(g, walks, work, walk, node + 1, levels.last[g.head[arc]]):
                    crossing[count] = walk
                    count += 1
    return count


@helper
def _fits_for_pricing(walks: Walks, table: HopTable, level: int) -> bool:
    labels_fit = 4 * walks.tally[LABELS_END] <= 3 * len(walks.distance)
    hops_fit = 4 * table.hop_start[level] <= 3 * len(table.hops)
    return bool(labels_fit and hops_fit and table.rest_start[level] > table.rest_start[level - 1])


@kernel("cyclic")
def sweep(
    g: GraphArrays,
    levels: Levels,
    walks: Walks,
    table: HopTable,
    work: DistanceScratch,
    queue: Heap,
    crossing: Ints,
    toll: Floats,
    budget: SweepBudget,
    through: Floats,
    halt: Flags,
) -> tuple[int, bool]:
    """Fills `through`. Returns how many nodes are finished, and whether the table is whole, as pricing needs it.

    `toll` is infinite for closed arcs and 0 for the others. `crossing` lists the walks that are a label and one arc to
    a late node. Only they are needed to go on, so a sweep that runs short of memory forgets all else.
    """
    start_at_root(walks, 0)
    table.labels[0], table.label_start[1] = 0, 1
    nodes = len(levels.last)
    count = margins_used = saved = 0
    for level in range(1, nodes):
        walks.tally[EFFORT_LEFT] = (_OVERDRAFT + 1) * budget.effort + saved // _SHARES_OF_SAVINGS
        keep_only(walks, crossing[:count])
        count = _leave_node(g, levels, walks, table, work, toll, level - 1, crossing, count)
        if margins_used == NONE or not _fits_for_pricing(walks, table, level):
            margins_used, walks.tally[LABELS_END], table.hop_start[level] = NONE, 1, 0

        search_late_nodes(g, g.lower, toll, work, level, levels.last[level], table.rest[0], table.rest_start[level])
        search_late_nodes(g, g.upper, toll, work, level, levels.last[level], table.rest[1], table.rest_start[level])
        size = still_crossing = labels = 0
        for at in range(count):
            walk = crossing[at]
            node = walks.row[walk]["end"]
            length = walks.row[walk]["length"] + least_rest(levels, table, level, node)[1]
            if length < np.inf:
                # Hops of one arc go first, in the same order, so that longer ones have a label to be merged into.
                size = enqueue(walks, queue, size, -1 / (1 + abs(length)) if node == level else length, walk)
            if node > level:
                crossing[still_crossing] = walk
                still_crossing += 1
        count = still_crossing

        table.hop_start[level + 1] = table.hop_start[level]
        needed_walks = walks.tally[WALKS_USED]
        most_walks = min(needed_walks + budget.walks, len(walks.row) * (nodes + level) // (2 * nodes))
        while size and walks.tally[EFFORT_LEFT] >= 0 and not halt[0]:
            walk = queue.node[0]
            size = drop_top(queue, size)
            node = walks.row[walk]["end"]
            rest = least_rest(levels, table, level, node)
            if margins_used == NONE and node != level and is_plainly_dominated(walks, walk, level, rest):
                continue
            if walks.row[walk]["level"] < level:
                advance(g, walks, work, walk, level, level - 1)
            if not is_dominated(g, levels, walks, walk, rest):
                spent = walks.tally[EFFORT_LEFT] < _OVERDRAFT * budget.effort or walks.tally[WALKS_USED] > most_walks
                if labels and (spent or (node == level and labels >= budget.labels)):
                    _merge(g, levels, walks, walk, rest)
                elif node != level:
                    size = continue_hop(g, levels, walks, table, toll, queue, size, walk, 0.0, -np.inf)
                    continue
                elif make_label(g, levels, walks, work, walk):
                    labels, needed_walks = _put_first(g, levels, walks, walk), max(needed_walks, walk + 1)
            list_hop(walks, table, walk, level)
        if walks.tally[EFFORT_LEFT] < 0 or halt[0]:
            return level, False
        saved = max(0, saved - saved // _SHARES_OF_SAVINGS + walks.tally[EFFORT_LEFT] - _OVERDRAFT * budget.effort)
        margins_used = close_level(g, levels, walks, table, level, margins_used, through)
        if margins_used == NONE:
            walks.tally[WALKS_USED] = needed_walks
    return nodes, margins_used != NONE
