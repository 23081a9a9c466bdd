"""Finds one target's walk of least regret plus tolls, best first, guided by the pass without tolls."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.cyclic.distances import DistanceScratch, begin_hop, make_label, value_of
from rspt_core.kernels.cyclic.hop_table import HopTable, least_rest, least_value
from rspt_core.kernels.cyclic.margins import is_dominated, margin
from rspt_core.kernels.cyclic.sweep import continue_hop, enqueue
from rspt_core.kernels.cyclic.walks import EFFORT_LEFT, NONE, Levels, Walks, extend, start_at_root
from rspt_core.kernels.heap import Heap, drop_top
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints


class Guide(NamedTuple):
    """What the pass without tolls left."""

    walks: Walks
    table: HopTable
    leaving_start: Ints  # by label
    leaving: Ints  # its hops, sorted by level and first arc


@helper
def _hop_bound(guide: Guide, toll: Floats, completion: Floats, number: int, limit: float) -> float:
    """The least value at the target for the label that takes this hop. Past `limit`, tolls are left out."""
    table, hop = guide.table, guide.table.hops[number]
    start, level = table.label_start[hop["level"]], hop["level"]
    by_margin, by_dominance = -np.inf, np.inf
    for label in range(start, table.label_start[level + 1]):
        by_margin = max(by_margin, table.margins[hop["margins"] + label - start] + completion[label])
        by_dominance = min(by_dominance, completion[label])
    bound = max(by_margin, by_dominance)
    if bound < limit:
        part = guide.walks.row[hop["walk"]]
        while part["end"] >= level:
            bound += toll[part["arc"]]
            part = guide.walks.row[part["before"]]
    return float(bound)


@helper
def _fill_completion_bounds(guide: Guide, toll: Floats, target: int, completion: Floats) -> None:
    table = guide.table
    for label in range(table.label_start[target + 1]):
        at_target = label >= table.label_start[target]
        completion[label] = value_of(guide.walks, table.labels[label]) if at_target else np.inf
    for number in range(table.hop_start[target + 1] - 1, -1, -1):
        origin = table.hops[number]["origin"]
        completion[origin] = min(completion[origin], _hop_bound(guide, toll, completion, number, completion[origin]))


@kernel("cyclic")
def best_walk(
    g: GraphArrays,
    levels: Levels,
    guide: Guide,
    walks: Walks,
    work: DistanceScratch,
    queue: Heap,
    completion: Floats,
    toll: Floats,
    target: int,
    limit: float,
    effort: int,
    halt: Flags,
) -> tuple[float, int]:
    """A bound on all walks' values, and the best walk below `limit`, or else the empty one."""
    table = guide.table
    _fill_completion_bounds(guide, toll, target, completion)
    start_at_root(walks, effort)
    best, key = 0, completion[0]
    size = enqueue(walks, queue, 0, key, best)
    while size and queue.key[0] < limit and walks.tally[EFFORT_LEFT] >= 0 and not halt[0]:
        key, walk = queue.key[0], queue.node[0]
        size = drop_top(queue, size)
        row = walks.row[walk]
        level, nearest, lead = row["level"], 0, 0.0
        if walk:
            if row["last"] == NONE and not begin_hop(g, walks, work, walk, level, levels.last[level]):
                break
            rest, bound = least_rest(levels, table, level, row["end"]), -np.inf
            for label in range(table.label_start[level], table.label_start[level + 1]):
                behind = margin(g, levels, walks, walk, rest, guide.walks, table.labels[label])
                if behind + completion[label] > bound:
                    bound, nearest, lead = behind + completion[label], label, behind
            bound = max(bound, least_value(walks, walk, rest))
            if bound >= limit:
                continue
            if bound > key and size and bound > queue.key[0]:
                size = enqueue(walks, queue, size, bound, walk)
                continue
            key = max(key, bound)
            if is_dominated(g, levels, walks, walk, rest):
                continue
            if row["end"] != level:
                high = walks.distance[row["high"] + level]
                size = continue_hop(g, levels, walks, table, toll, queue, size, walk, high, key)
                continue
            if not make_label(g, levels, walks, work, walk):
                break
            row["next_label"], walks.first_label[level] = walks.first_label[level], walk
            if level == target:
                if value_of(walks, walk) < limit:
                    best, limit = walk, value_of(walks, walk)
                continue

        at, stop = guide.leaving_start[nearest], guide.leaving_start[nearest + 1]
        while at < stop and table.hops[guide.leaving[at]]["level"] <= target:
            hop, bound = table.hops[guide.leaving[at]], np.inf
            while at < stop:
                same = table.hops[guide.leaving[at]]
                if same["level"] != hop["level"] or same["arc"] != hop["arc"]:
                    break
                bound = min(bound, lead + _hop_bound(guide, toll, completion, guide.leaving[at], limit - lead))
                at += 1
            if bound < limit:
                longer = extend(g, walks, walk, hop["arc"], toll[hop["arc"]])
                if longer != NONE:
                    walks.row[longer]["level"], walks.row[longer]["last"] = hop["level"], NONE
                    size = enqueue(walks, queue, size, max(key, bound), longer)

    return (min(key, limit) if walks.tally[EFFORT_LEFT] < 0 or halt[0] else limit), best
