"""The label pass without tolls. A node's front is the set of its labels that no other dominates."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.acyclic.cones import Cones
from rspt_core.kernels.acyclic.labels import ExtensionScratch, LabelPool, extend, insert, margin, spread, start_at_root
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints


class Fronts(NamedTuple):
    """The fronts as a graph of states, from which pricing gets its completion bounds."""

    choice_start: Ints
    choice: Ints  # by tail: the arcs that the tree may use
    state_start: Ints  # by node
    state_offset: Ints  # by state: where its label is in `value`
    value: Floats
    margin_start: Ints  # by arc
    margins: Floats  # for each state of the tail, extended: its regret, then its margin to each state of the head


@helper
def _horizon(g: GraphArrays, cones: Cones, arcs: Ints) -> int:
    horizon = 0
    for arc in arcs:
        head = g.head[arc]
        horizon = max(horizon, cones.entry[cones.start[head] + cones.size[head] - 1])
    return horizon


@helper
def _merge(labels: LabelPool, node: int, extended: Floats, size: int) -> None:
    """Lower the most similar label until it dominates `extended` too. It is then no path's, but a true bound."""
    nearest, nearness = -1, -np.inf
    label = labels.first[node]
    while label >= 0:
        near = margin(extended, labels.value[labels.offset[label] :], size)
        if near > nearness:
            nearest, nearness = label, near
        label = labels.following[label]
    stored = labels.value[labels.offset[nearest] :]
    for place in range(size):
        stored[place] = min(stored[place], extended[place])


@kernel("acyclic")
def find_fronts(
    g: GraphArrays,
    cones: Cones,
    labels: LabelPool,
    scratch: ExtensionScratch,
    choice_start: Ints,
    choice: Ints,
    most: int,
    through: Floats,
    states: Ints,
    state_start: Ints,
    halt: Flags,
) -> int:
    """Fills `through`, the least regret of a path that ends with each arc. Returns how many nodes are finished."""
    start_at_root(cones, labels)
    found, extended = 0, scratch.extended
    for node in range(len(cones.start)):
        arcs = choice[choice_start[node] : choice_start[node + 1]]
        horizon = _horizon(g, cones, arcs)
        label = labels.first[node]
        while label >= 0:
            if halt[0]:
                return node
            states[found] = labels.offset[label]
            found += 1
            spread(g, cones, scratch, node, labels.value[labels.offset[label] :], horizon)
            for arc in arcs:
                head = g.head[arc]
                extend(g, cones, scratch, arc, 0.0, cones.size[head])
                through[arc] = min(through[arc], extended[0])
                if not insert(labels, head, extended, cones.size[head], label, arc, most):
                    _merge(labels, head, extended, cones.size[head])
            label = labels.following[label]
        state_start[node + 1] = found
    return len(cones.start)


@kernel("acyclic")
def fill_margins(
    g: GraphArrays, cones: Cones, fronts: Fronts, scratch: ExtensionScratch, nodes: Ints, halt: Flags
) -> None:
    extended = scratch.extended
    for node in nodes:
        arcs = fronts.choice[fronts.choice_start[node] : fronts.choice_start[node + 1]]
        horizon = _horizon(g, cones, arcs)
        for row in range(fronts.state_start[node + 1] - fronts.state_start[node]):
            if halt[0]:
                return
            spread(
                g, cones, scratch, node, fronts.value[fronts.state_offset[fronts.state_start[node] + row] :], horizon
            )
            for arc in arcs:
                head = g.head[arc]
                first, width = fronts.state_start[head], fronts.state_start[head + 1] - fronts.state_start[head]
                extend(g, cones, scratch, arc, 0.0, cones.size[head])
                at = fronts.margin_start[arc] + row * (width + 1)
                fronts.margins[at] = extended[0]
                for column in range(width):
                    fronts.margins[at + 1 + column] = margin(
                        extended, fronts.value[fronts.state_offset[first + column] :], cones.size[head]
                    )
