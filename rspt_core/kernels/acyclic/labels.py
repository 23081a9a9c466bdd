"""Labels of paths in an acyclic network: how they grow, and when one makes another needless.

A label has one number per entry of its node's cone: the path's upper cost less the rival's distance to that entry.
The first number is the path's regret. docs/proofs.md has the dominance rule.
"""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.acyclic.cones import Cones, in_cone
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints


class LabelPool(NamedTuple):
    """One linked list of labels per node. Label `v` is reserved for node `v`, so a first label always has room."""

    first: Ints  # by node; -1 for none
    following: Ints
    offset: Ints  # into `value`
    value: Floats
    before: Ints  # the label that this one extends
    arc: Ints
    used: Ints  # labels and values taken


class ExtensionScratch(NamedTuple):
    """Scratch space for extending one label, by node. Nodes past the horizon or not `wanted` are ignored."""

    wanted: Flags
    r: Floats  # the label itself
    r_lower: Floats  # the label spread over its cone at lower costs
    via: Ints  # the node before, on the way that gives `r_lower`
    r_upper: Floats  # the same with the new arc and the arcs out of its head's cone at upper costs
    extended: Floats  # the extended label, by entry


def new_labels(cones: Cones, spare_values: int) -> LabelPool:
    nodes = len(cones.start)
    room = nodes + spare_values // max(4, len(cones.entry) // (4 * nodes))
    following, offset, before, arc = (np.empty(room, dtype=np.int64) for _ in range(4))
    offset[:nodes] = cones.start
    return LabelPool(ints(nodes), following, offset, np.empty(len(cones.entry) + spare_values), before, arc, ints(2))


def new_extension_scratch(nodes: int) -> ExtensionScratch:
    r, r_lower, r_upper, extended = (np.full(nodes, -np.inf) for _ in range(4))
    return ExtensionScratch(np.ones(nodes, dtype=np.bool_), r, r_lower, ints(nodes), r_upper, extended)


@helper
def start_at_root(cones: Cones, labels: LabelPool) -> None:
    labels.first[:] = -1
    labels.used[0], labels.used[1] = len(cones.start), len(cones.entry)
    labels.first[0], labels.following[0], labels.value[labels.offset[0]] = 0, -1, 0.0


@helper
def entries_within(cones: Cones, node: int, horizon: int) -> int:
    size = cones.size[node]
    while cones.entry[cones.start[node] + size - 1] > horizon:
        size -= 1
    return size


@helper
def margin(worse: Floats, better: Floats, size: int) -> float:
    """Under every continuation, `worse` has at least this much more regret than `better`."""
    least = np.inf
    for place in range(size):
        least = min(least, worse[place] - better[place])
    return least


@helper
def spread(g: GraphArrays, cones: Cones, scratch: ExtensionScratch, node: int, label: Floats, horizon: int) -> None:
    """The work that all extensions of one label share."""
    r, r_lower, via, wanted = scratch.r, scratch.r_lower, scratch.via, scratch.wanted
    for other in range(node, horizon + 1):
        r[other] = r_lower[other] = -np.inf
    for place in range(cones.size[node]):
        entry = cones.entry[cones.start[node] + place]
        if entry > horizon:
            break
        if wanted[entry]:
            r[entry] = r_lower[entry] = label[place]
            via[entry] = node
    for tail in range(node, horizon):
        here = r_lower[tail]
        if here == -np.inf:
            continue
        for at in range(g.rival_out_start[tail], g.rival_out_start[tail + 1]):
            arc = g.rival_out[at]
            head = g.head[arc]
            if head > horizon:
                break
            if here - g.lower[arc] > r_lower[head] and wanted[head]:
                r_lower[head], via[head] = here - g.lower[arc], tail


@helper
def extend(g: GraphArrays, cones: Cones, scratch: ExtensionScratch, arc: int, toll: float, size: int) -> None:
    """Fill `size` numbers of `scratch.extended`: the spread label after `arc`. Unwanted entries are infinite."""
    node, apex = g.tail[arc], g.head[arc]
    entries, extended = cones.entry[cones.start[apex] :], scratch.extended
    for place in range(size):
        entry = entries[place]
        if not scratch.wanted[entry]:
            extended[place] = np.inf
            continue
        best = scratch.r_lower[entry]
        if place == 0 or in_cone(cones, apex, scratch.via[entry]):
            # The rival found at lower costs may use an arc that is now at its upper cost.
            best = scratch.r[entry]
            for at in range(g.rival_in_start[entry + 1] - 1, g.rival_in_start[entry] - 1, -1):
                other = g.rival_in[at]
                tail = g.tail[other]
                if tail < node:
                    break
                if in_cone(cones, apex, tail):
                    best = max(best, scratch.r_upper[tail] - g.upper[other])
                else:
                    best = max(best, scratch.r_lower[tail] - (g.upper[other] if other == arc else g.lower[other]))
        scratch.r_upper[entry] = best
        extended[place] = best + g.upper[arc] + toll
    for place in range(size):
        scratch.r_upper[entries[place]] = -np.inf


@helper
def _at_most(one: Floats, other: Floats, size: int) -> bool:
    for place in range(size):  # noqa: SIM110 (numba compiles no generators)
        if one[place] > other[place]:
            return False
    return True


@helper
def insert(labels: LabelPool, node: int, extended: Floats, size: int, before: int, arc: int, most: int) -> bool:
    """Add a label unless it is dominated, and drop those that it dominates. False if there is no room."""
    slot, kept = -1, 0
    previous, label = -1, labels.first[node]
    if label < 0:
        slot = node
    while label >= 0:
        old = labels.value[labels.offset[label] :]
        if slot < 0 and _at_most(old, extended, size):
            return True
        if not _at_most(extended, old, size):
            previous, kept = label, kept + 1
        elif previous < 0:
            slot, labels.first[node] = label, labels.following[label]
        else:
            slot, labels.following[previous] = label, labels.following[label]
        label = labels.following[label]
    if slot < 0:
        if kept >= most or labels.used[0] == len(labels.offset) or labels.used[1] + size > len(labels.value):
            return False
        slot = labels.used[0]
        labels.offset[slot] = labels.used[1]
        labels.used[0] += 1
        labels.used[1] += size
    labels.following[slot], labels.before[slot], labels.arc[slot] = labels.first[node], before, arc
    labels.first[node] = slot
    stored = labels.value[labels.offset[slot] :]
    for place in range(size):
        stored[place] = extended[place]
    return True
