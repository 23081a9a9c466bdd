"""Compares a walk with a label: by how much it is worse, at the least, under every continuation."""

import numpy as np

from rspt_core.kernels.cyclic.walks import EFFORT_LEFT, NONE, Levels, Walks
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import GraphArrays

# The least lower cost and the least upper cost with which a hop can go on to its level: (0, 0) if it has ended.
Rest = tuple[float, float]


@helper
def _uses(walks: Walks, walk: int, arc: int, tail: int) -> bool:
    while walks.row[walk]["latest_tail"] >= tail:
        if walks.row[walk]["arc"] == arc:
            return True
        walk = walks.row[walk]["before"]
    return False


@helper
def margin(g: GraphArrays, levels: Levels, walks: Walks, walk: int, rest: Rest, labels: Walks, label: int) -> float:
    """The theorem of docs/proofs.md, for a walk at the label's level whose hop may be unfinished."""
    worse, better = walks.row[walk], labels.row[label]
    level, first, high, low = better["end"], better["first"], better["high"], better["low"]
    at_entries = np.inf
    for at in range(levels.entry_start[level], levels.entry_start[level + 1]):
        entry = levels.entries[at]
        at_entries = min(at_entries, labels.distance[high + entry] - walks.distance[worse["high"] + entry])
    walks.tally[EFFORT_LEFT] -= 10 + levels.entry_start[level + 1] - levels.entry_start[level]

    # Two splits of the arcs in D are tried: a new start after each, and the cheaper choice arc by arc.
    all_anew, some_anew, paid = at_entries, at_entries, 0.0
    part = worse
    while part["latest_tail"] >= first:
        arc, head = part["arc"], part["end"]
        tail, width = g.tail[arc], g.upper[arc] - g.lower[arc]
        unsettled = tail >= level or (tail >= first and labels.distance[low + tail] < labels.distance[high + tail])
        if unsettled and head >= first and width > 0 and not _uses(labels, label, arc, tail):
            kept = head <= better["last"]
            anew = max(g.lower_distance[head], labels.distance[low + head] if kept else better["low_beyond"])
            kept = worse["first"] <= head <= worse["last"]
            anew -= min(part["high_at_end"], walks.distance[worse["high"] + head] if kept else g.upper_distance[head])
            all_anew = min(all_anew, anew)
            if some_anew - anew > width:
                paid += width
            else:
                some_anew = min(some_anew, anew)
        part = walks.row[part["before"]]
    lead = worse["length"] - better["length"]
    rest_paid = lead + rest[0] + max(all_anew, some_anew - paid)
    if rest[0] == rest[1]:
        return float(rest_paid)
    # The arcs of the rest may all be anew instead.
    end = worse["end"]
    kept = worse["first"] <= end <= worse["last"]
    high_at_end = min(worse["high_at_end"], walks.distance[worse["high"] + end] if kept else g.upper_distance[end])
    anew = labels.distance[low + level] - high_at_end
    return float(max(rest_paid, lead + min(rest[1] + all_anew, anew), lead + min(rest[1] + some_anew, anew) - paid))


@helper
def plain_margin(walks: Walks, walk: int, label: int) -> float:
    """A weaker margin that needs no distances: the walk pays the widths of all its arcs."""
    return float(walks.row[walk]["lower_length"] - walks.row[label]["length"])


@helper
def is_plainly_dominated(walks: Walks, walk: int, level: int, rest: Rest) -> bool:
    label = walks.first_label[level]
    while label != NONE and rest[0] + plain_margin(walks, walk, label) < 0:
        label = walks.row[label]["next_label"]
    return bool(label != NONE)


@helper
def is_dominated(g: GraphArrays, levels: Levels, walks: Walks, walk: int, rest: Rest) -> bool:
    """Whether some label at the walk's level is as good as it."""
    label = walks.first_label[walks.row[walk]["level"]]
    while label != NONE:
        if margin(g, levels, walks, walk, rest, walks, label) >= 0:
            return True
        label = walks.row[label]["next_label"]
    return False
