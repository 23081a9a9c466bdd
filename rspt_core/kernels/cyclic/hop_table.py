"""What the sweep learns about each hop. Pricing gets its completion bounds from it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rspt_core.kernels.cyclic.distances import value_of
from rspt_core.kernels.cyclic.margins import Rest, margin
from rspt_core.kernels.cyclic.walks import EFFORT_LEFT, NONE, Levels, Walks
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Floats, GraphArrays, Ints, ints

HOP = np.dtype(
    [
        ("walk", np.int64),
        ("origin", np.int64),  # the number of the label that it leaves
        ("arc", np.int64),  # its first
        ("level", np.int64),
        ("margins", np.int64),  # where its margins over the labels of its level begin
    ]
)


class HopTable(NamedTuple):
    """Every hop from a label begins with exactly one of the hops listed, of which some are unfinished."""

    label_start: Ints  # by node; the labels are numbered in this order
    labels: Ints
    hop_start: Ints  # by level
    hops: NDArray[np.void]
    margins: Floats
    rest_start: Ints  # by level
    rest: Floats  # one row for lower costs and one for upper; see `least_rest`


def new_hop_table(levels: Levels, walks: Walks, budget_bytes: int) -> HopTable:
    """The rests of the first levels are kept, as far as the budget goes. All later levels share one place."""
    nodes = len(levels.last)
    sizes = levels.last - np.arange(nodes) + 2
    rest_start = np.minimum(np.cumsum(sizes) - sizes, budget_bytes // 64)
    hops, margins = np.empty(budget_bytes // 4 // HOP.itemsize, dtype=HOP), np.empty(budget_bytes // 16)
    labels, rest = np.empty(len(walks.row), dtype=np.int64), np.empty((2, rest_start[-1] + nodes + 2))
    return HopTable(ints(nodes + 1), labels, ints(nodes + 1), hops, margins, rest_start, rest)


@helper
def least_rest(levels: Levels, table: HopTable, level: int, node: int) -> Rest:
    """No way from `node` to node `level` over late nodes costs less."""
    place = table.rest_start[level] + min(node, levels.last[level] + 1) - level
    return table.rest[0, place], table.rest[1, place]


@helper
def least_value(walks: Walks, walk: int, rest: Rest) -> float:
    """A bound on the value with which the walk's hop can end."""
    row = walks.row[walk]
    return float(row["length"] + rest[1] - walks.distance[row["high"] + row["level"]])


@helper
def list_hop(walks: Walks, table: HopTable, walk: int, level: int) -> None:
    if table.hop_start[level + 1] == len(table.hops):
        walks.tally[EFFORT_LEFT] = -1
        return
    hop = table.hops[table.hop_start[level + 1]]
    table.hop_start[level + 1] += 1
    hop["walk"], hop["level"] = walk, level


@helper
def _number_labels(walks: Walks, table: HopTable, level: int) -> float:
    """Returns their least value."""
    number, label, least = table.label_start[level], walks.first_label[level], np.inf
    while label != NONE:
        table.labels[number], walks.row[label]["number"] = label, number
        least = min(least, value_of(walks, label))
        label, number = walks.row[label]["next_label"], number + 1
    table.label_start[level + 1] = number
    return least


@helper
def close_level(
    g: GraphArrays, levels: Levels, walks: Walks, table: HopTable, level: int, used: int, through: Floats
) -> int:
    """Compare a finished level's hops with its labels, and bound the paths that end with each arc into its node.

    `used` counts the margins kept so far, and is NONE once they are no longer kept. Returns the new count.
    """
    least = _number_labels(walks, table, level)
    start, stop = table.label_start[level], table.label_start[level + 1]
    if used + (stop - start) * (table.hop_start[level + 1] - table.hop_start[level]) > len(table.margins):
        used = NONE
    unfinished = least if used == NONE else np.inf
    for number in range(table.hop_start[level], table.hop_start[level + 1]):
        hop = table.hops[number]
        walk = first = hop["walk"]
        row = walks.row[walk]
        rest = least_rest(levels, table, level, row["end"])
        bound = max(least, least_value(walks, walk, rest))
        if used != NONE:
            while walks.row[walks.row[first]["before"]]["end"] >= level:
                first = walks.row[first]["before"]
            hop["arc"], hop["margins"] = walks.row[first]["arc"], used
            hop["origin"] = walks.row[walks.row[first]["before"]]["number"]
            for at in range(start, stop):
                table.margins[used] = margin(g, levels, walks, walk, rest, walks, table.labels[at])
                bound = max(bound, table.margins[used] + value_of(walks, table.labels[at]))
                used += 1
        if row["end"] == level:
            through[row["arc"]] = min(through[row["arc"]], bound)
        else:
            unfinished = min(unfinished, bound)
    for arc in range(g.in_start[level], g.in_start[level + 1]):
        if g.tail[arc] > level:
            through[arc] = min(through[arc], unfinished)
    return used
