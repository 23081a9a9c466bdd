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
    extension: ExtensionScratch
    toll: Floats  # by arc; infinite where closed
    completion: Floats  # by state: no continuation to the target ends with less regret plus tolls
    margins: Floats  # by state of the current node: the current label's margin to it


@helper
def _completion_by(g: GraphArrays, fronts: Fronts, work: PricingScratch, row: int, arc: int, target: int) -> float:
    """The completion bound of the tail's state number `row`, if it goes on by `arc`."""
    head = g.head[arc]
    first, width = fronts.state_start[head], fronts.state_start[head + 1] - fronts.state_start[head]
    at = fronts.margin_start[arc] + row * (width + 1)
    bound = fronts.margins[at]
    if head != target:
        for column in range(width):
            bound = max(bound, fronts.margins[at + 1 + column] + work.completion[first + column])
    return bound + work.toll[arc]


@helper
def _completion_bounds(g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, target: int) -> None:
    wanted = work.extension.wanted
    wanted[target] = True
    for node in range(target - 1, -1, -1):
        wanted[node] = in_cone(cones, node, target)
        if not wanted[node]:
            continue
        for row in range(fronts.state_start[node + 1] - fronts.state_start[node]):
            completion = np.inf
            for at in range(fronts.choice_start[node], fronts.choice_start[node + 1]):
                arc = fronts.choice[at]
                if g.head[arc] > target:
                    break
                if wanted[g.head[arc]]:
                    completion = min(completion, _completion_by(g, fronts, work, row, arc, target))
            work.completion[fronts.state_start[node] + row] = completion


@helper
def _search(
    g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, target: int, limit: float, halt: Flags
) -> bool:
    """Leaves the best path below `limit`, if any, as the target's one label. False if it could not finish."""
    labels, scratch, extended = work.labels, work.extension, work.extension.extended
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
                work.margins[row] = margin(values, fronts.value[fronts.state_offset[first + row] :], size)
                bound = max(bound, work.margins[row] + work.completion[first + row])
            at = fronts.choice_start[node + 1] if bound < limit else 0
            while at > fronts.choice_start[node]:
                at -= 1
                arc = fronts.choice[at]
                head = g.head[arc]
                if head > target or not scratch.wanted[head]:
                    continue
                row = 0
                while row < rows and work.margins[row] + _completion_by(g, fronts, work, row, arc, target) < limit:
                    row += 1
                if row < rows:
                    continue
                extended_size = entries_within(cones, head, target)
                needed = cones.entry[cones.start[head] + extended_size - 1]
                if needed > horizon:
                    horizon = needed
                    spread(g, cones, scratch, node, values, horizon)
                extend(g, cones, scratch, arc, work.toll[arc], extended_size)
                if extended[0] < limit and not insert(labels, head, extended, extended_size, label, arc, _MOST_LABELS):
                    return False
            label = labels.following[label]
    return True


@kernel("acyclic")
def price_targets(
    g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, batch: PricingBatch, rows: Ints, halt: Flags
) -> None:
    labels = work.labels
    for request in rows:
        if halt[0]:
            return
        target, limit = batch.target[request], batch.limit[request]
        for at in range(batch.toll_start[request], batch.toll_start[request + 1]):
            work.toll[batch.toll_arc[at]] += batch.toll[at]
        _completion_bounds(g, cones, fronts, work, target)
        least = work.completion[0]
        batch.least[request] = min(least, limit)
        # The completion bound is often exact, and a tight limit lets few labels live.
        for share in (0.02, 0.25, 1.0):
            trial = limit if share == 1.0 else least + share * (limit - least)
            if least >= limit or not _search(g, cones, fronts, work, target, trial, halt):
                break
            batch.least[request], label = trial, labels.first[target]
            if label >= 0:
                batch.least[request] = labels.value[labels.offset[label]]
                while label:
                    batch.path[request, batch.length[request]] = labels.arc[label]
                    batch.length[request] += 1
                    label = labels.before[label]
                break
        for at in range(batch.toll_start[request], batch.toll_start[request + 1]):
            if work.toll[batch.toll_arc[at]] < np.inf:
                work.toll[batch.toll_arc[at]] = 0.0
