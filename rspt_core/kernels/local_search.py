"""Local search: give one node another parent, if that lowers the total regret of its subtree."""

import math
from typing import NamedTuple

import numpy as np

from rspt_core.kernels.runtime import helper, kernel
from rspt_core.kernels.shortest_paths import RivalSearch, regret_of
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints


class Descent(NamedTuple):
    """The tree that local search is changing, and its scratch space."""

    tree: Ints
    regret: Floats
    weight: Floats
    floor: Floats  # no improving move takes a node below it
    allowed: Flags
    length: Floats  # by node: its path's upper cost
    subtree: Ints
    inside: Flags
    trial: Floats  # by place in the subtree: a bound on the new regret, then the new regret


def new_descent(tree: Ints, regret: Floats, weight: Floats, floor: Floats, allowed: Flags) -> Descent:
    nodes = len(tree)
    inside = np.zeros(nodes, dtype=np.bool_)
    return Descent(
        tree.copy(), regret.copy(), weight, floor, allowed, np.zeros(nodes), ints(nodes), inside, np.zeros(nodes)
    )


@helper
def list_subtree(g: GraphArrays, state: Descent, top: int) -> int:
    """List the subtree of `top`, parents first, and return its size. Brings the lengths below `top` up to date."""
    state.subtree[0], size, done = top, 1, 0
    while done < size:
        node = state.subtree[done]
        done += 1
        for at in range(g.out_start[node], g.out_start[node + 1]):
            arc = g.out_arc[at]
            if state.tree[g.head[arc]] == arc:
                state.subtree[size], state.length[g.head[arc]] = g.head[arc], state.length[node] + g.upper[arc]
                size += 1
    return size


@helper
def _gains(
    g: GraphArrays,
    state: Descent,
    search: RivalSearch,
    subtree: Ints,
    arc: int,
    least_gain: float,
    samples: int,
    halt: Flags,
) -> bool:
    """Whether the subtree gains from hanging on `arc`, which is in the tree already. Fills `state.trial`."""
    size, parent = len(subtree), g.tail[arc]
    shift = state.length[parent] + g.upper[arc] - state.length[subtree[0]]
    most_gain = 0.0
    for place in range(size):
        node = subtree[place]
        # Regret never falls along a path, and no rival is longer than the shortest path at upper costs.
        bound = max(state.floor[node], state.regret[parent], state.length[node] + shift - g.upper_distance[node])
        state.trial[place] = bound
        most_gain += state.weight[node] * (state.regret[node] - bound)
    stride = max(1, int(size * 0.618))
    while math.gcd(stride, size) != 1:
        stride += 1
    own = sampled = 0.0
    for step in range(size):
        if most_gain < least_gain or halt[0] or (step > samples and own + sampled * (size - 1) / (step - 1) <= 0):
            return False
        place = step * stride % size
        node = subtree[place]
        regret = regret_of(g, state.tree, node, search)
        most_gain -= state.weight[node] * (regret - state.trial[place])
        state.trial[place] = regret
        if step:
            sampled += state.weight[node] * (state.regret[node] - regret)
        else:
            own = state.weight[node] * (state.regret[node] - regret)
    return most_gain >= least_gain


@kernel("paths")
def next_move(
    g: GraphArrays, state: Descent, search: RivalSearch, first: int, least_gain: float, samples: int, halt: Flags
) -> int:
    """Make the first improving move from node `first` on, and return its node; 0 if no node has one.

    A move is given up once `samples` nodes, spread over its subtree, foretell a loss.
    """
    nodes = len(state.tree)
    list_subtree(g, state, 0)
    for step in range(nodes):
        top = (first + step) % nodes
        if halt[0]:
            break
        if top == 0:
            continue
        subtree, old, moved, most_gain = state.subtree[: list_subtree(g, state, top)], state.tree[top], False, 0.0
        for node in subtree:
            most_gain += state.weight[node] * (state.regret[node] - state.floor[node])
        if most_gain < least_gain:
            continue
        for node in subtree:
            state.inside[node] = True
        for arc in range(g.in_start[top], g.in_start[top + 1]):
            if arc != old and state.allowed[arc] and not state.inside[g.tail[arc]] and not moved:
                state.tree[top] = arc
                moved = _gains(g, state, search, subtree, arc, least_gain, samples, halt)
        for place in range(len(subtree)):
            state.inside[subtree[place]] = False
            if moved:
                state.regret[subtree[place]] = state.trial[place]
        if moved:
            return top
        state.tree[top] = old
    return 0
