"""The path of least regret plus tolls to one target in an acyclic network."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.acyclic.cones import Cones, in_cone
from rspt_core.kernels.acyclic.fronts import Fronts
from rspt_core.kernels.acyclic.labels import (
    ExtensionScratch,
    LabelPool,
    entries_within,
    extend,
    insert,
    margin,
    spread,
    start_at_root,
)
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints

# A node with more labels than this makes each further one too slow to be worth finishing.
_MOST_LABELS = 5000


class PricingBatch(NamedTuple):
    """What to price, and the answers. Threads share one, each with its own rows."""

    target: Ints
    limit: Floats  # only paths below it are wanted
    toll_start: Ints
    toll_arc: Ints
    toll: Floats
    least: Floats  # answer: no path has less regret plus tolls; the limit if none is below it
    length: Ints  # answer: the arcs in the path found; 0 for none
    path: Ints  # answer: one row each, from the target back


class PricingScratch(NamedTuple):
    """Scratch space for one thread."""

    labels: LabelPool
    growth: ExtensionScratch
    toll: Floats  # by arc; infinite where closed
    rest: Floats  # by state: no continuation to the target ends with less regret plus tolls
    above: Floats  # by state of the current node: the current label's margin to it


@helper
def _rest_by(g: GraphArrays, fronts: Fronts, work: PricingScratch, row: int, arc: int, target: int) -> float:
    """The completion bound of the tail's state number `row`, if it goes on by `arc`."""
    head = g.head[arc]
    first, width = fronts.state_start[head], fronts.state_start[head + 1] - fronts.state_start[head]
    at = fronts.margin_start[arc] + row * (width + 1)
    bound = fronts.margins[at]
    if head != target:
        for column in range(width):
            bound = max(bound, fronts.margins[at + 1 + column] + work.rest[first + column])
    return bound + work.toll[arc]


@helper
def _completion_bounds(g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, target: int) -> None:
    wanted = work.growth.wanted
    wanted[target] = True
    for node in range(target - 1, -1, -1):
        wanted[node] = in_cone(cones, node, target)
        if not wanted[node]:
            continue
        for row in range(fronts.state_start[node + 1] - fronts.state_start[node]):
            rest = np.inf
            for at in range(fronts.choice_start[node], fronts.choice_start[node + 1]):
                arc = fronts.choice[at]
                if g.head[arc] > target:
                    break
                if wanted[g.head[arc]]:
                    rest = min(rest, _rest_by(g, fronts, work, row, arc, target))
            work.rest[fronts.state_start[node] + row] = rest


@helper
def _search(
    g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, target: int, limit: float, halt: Flags
) -> bool:
    """Leaves the best path below `limit`, if any, as the target's one label. False if it could not finish."""
    labels, growth, grown = work.labels, work.growth, work.growth.grown
    start_at_root(cones, labels)
    for node in range(target):
        label = labels.first[node]
        if label < 0:
            continue
        size = entries_within(cones, node, target)
        first, rows = fronts.state_start[node], fronts.state_start[node + 1] - fronts.state_start[node]
        while label >= 0:
            if halt[0]:
                return False
            values, bound, horizon = labels.value[labels.offset[label] :], -np.inf, -1
            for row in range(rows):
                work.above[row] = margin(values, fronts.value[fronts.state_offset[first + row] :], size)
                bound = max(bound, work.above[row] + work.rest[first + row])
            at = fronts.choice_start[node + 1] if bound < limit else 0
            while at > fronts.choice_start[node]:
                at -= 1
                arc = fronts.choice[at]
                head = g.head[arc]
                if head > target or not growth.wanted[head]:
                    continue
                row = 0
                while row < rows and work.above[row] + _rest_by(g, fronts, work, row, arc, target) < limit:
                    row += 1
                if row < rows:
                    continue
                grown_size = entries_within(cones, head, target)
                needed = cones.entry[cones.start[head] + grown_size - 1]
                if needed > horizon:
                    horizon = needed
                    spread(g, cones, growth, node, values, horizon)
                extend(g, cones, growth, arc, work.toll[arc], grown_size)
                if grown[0] < limit and not insert(labels, head, grown, grown_size, label, arc, _MOST_LABELS):
                    return False
            label = labels.following[label]
    return True


@kernel("acyclic")
def price_targets(
    g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, orders: PricingBatch, rows: Ints, halt: Flags
) -> None:
    labels = work.labels
    for order in rows:
        if halt[0]:
            return
        target, limit = orders.target[order], orders.limit[order]
        for at in range(orders.toll_start[order], orders.toll_start[order + 1]):
            work.toll[orders.toll_arc[at]] += orders.toll[at]
        _completion_bounds(g, cones, fronts, work, target)
        hope = work.rest[0]
        orders.least[order] = min(hope, limit)
        # The completion bound is often exact, and a tight limit lets few labels live.
        for share in (0.02, 0.25, 1.0):
            trial = limit if share == 1.0 else hope + share * (limit - hope)
            if hope >= limit or not _search(g, cones, fronts, work, target, trial, halt):
                break
            orders.least[order], label = trial, labels.first[target]
            if label >= 0:
                orders.least[order] = labels.value[labels.offset[label]]
                while label:
                    orders.path[order, orders.length[order]] = labels.arc[label]
                    orders.length[order] += 1
                    label = labels.before[label]
                break
        for at in range(orders.toll_start[order], orders.toll_start[order + 1]):
            if work.toll[orders.toll_arc[at]] < np.inf:
                work.toll[orders.toll_arc[at]] = 0.0
