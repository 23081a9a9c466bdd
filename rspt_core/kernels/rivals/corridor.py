"""The corridor of a target: the arcs on which a path may still stay below the limit against every mixture tried."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import Heap, new_heap, pop, push
from rspt_core.kernels.rivals.game import Game
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Floats, GraphArrays, Ints, ints


class Corridor(NamedTuple):
    """The arcs that are still open, and scratch space for narrowing them down."""

    charge: Floats  # by arc: what a path pays on top of its regret; infinite once the arc is closed
    cost: Floats  # by arc: its upper cost, except during `narrow`
    to_target: Floats  # by node: its distance under the last mixture
    next_arc: Ints  # by node: the first arc of that shortest path
    heap: Heap
    effort: Ints  # one number: how much of the budget is left


def new_corridor(g: GraphArrays) -> Corridor:
    """Allocate a corridor."""
    nodes = len(g.upper_distance)
    return Corridor(np.zeros(len(g.tail)), g.upper.copy(), np.zeros(nodes), ints(nodes), new_heap(g), ints(1))


@helper
def open_corridor(g: GraphArrays, corridor: Corridor, charge: Floats, node_bounds: Floats, limit: float) -> None:
    """Open all arcs but those out of a node that no path reaches below the limit: value never falls along a path."""
    for arc in range(len(charge)):
        corridor.charge[arc] = charge[arc] if node_bounds[g.tail[arc]] < limit else np.inf


@helper
def _set_costs(g: GraphArrays, game: Game, share: Floats, cost: Floats) -> None:
    """Give each arc of a rival its mean cost under the mixture."""
    rivals = game.rivals
    for arc in rivals.arcs[: rivals.start[rivals.size[0]]]:
        at_lower = 0.0
        for rival in range(rivals.size[0]):
            if game.users[arc] >> rival & 1:
                at_lower += share[rival]
        cost[arc] = at_lower * g.lower[arc] + (1 - at_lower) * g.upper[arc]


@helper
def _search_from_target(g: GraphArrays, corridor: Corridor, target: int, longest: float) -> None:
    """Find the distance to the target from each node that may lie on a path shorter than `longest`."""
    heap, to_target, settled = corridor.heap, corridor.to_target, 0
    to_target[:] = np.inf
    to_target[target] = 0.0
    size = push(heap, 0, 0.0, target)
    while size:
        key, node = heap.key[0], heap.node[0]
        size = pop(heap, size)
        if key > to_target[node]:
            continue
        settled += 1
        for arc in range(g.in_start[node], g.in_start[node + 1]):
            tail, reach = g.tail[arc], key + corridor.cost[arc] + corridor.charge[arc]
            if reach < to_target[tail] and reach + g.lower_distance[tail] < longest:
                to_target[tail], corridor.next_arc[tail] = reach, arc
                size = push(heap, size, reach, tail)
    corridor.effort[0] -= 30 * settled


@helper
def _search_from_root(g: GraphArrays, corridor: Corridor, longest: float, from_root: Floats) -> None:
    """Find the distances from the root, and close each arc that lies on no path shorter than `longest`."""
    heap, settled = corridor.heap, 0
    from_root[:] = np.inf
    from_root[0] = 0.0
    size = push(heap, 0, 0.0, 0)
    while size:
        key, node = heap.key[0], heap.node[0]
        size = pop(heap, size)
        if key > from_root[node]:
            continue
        settled += 1
        for arc in g.out_arc[g.out_start[node] : g.out_start[node + 1]]:
            head, reach = g.head[arc], key + corridor.cost[arc] + corridor.charge[arc]
            if reach + corridor.to_target[head] >= longest:
                corridor.charge[arc] = np.inf
            elif reach < from_root[head]:
                from_root[head] = reach
                size = push(heap, size, reach, head)
        for arc in range(g.in_start[node], g.in_start[node + 1]):
            if corridor.to_target[g.tail[arc]] == np.inf:
                corridor.charge[arc] = np.inf
    corridor.effort[0] -= 30 * settled


@helper
def narrow(
    g: GraphArrays, game: Game, corridor: Corridor, share: Floats, target: int, longest: float, from_root: Floats
) -> float:
    """Close the arcs on which every path costs at least `longest` under a mixture, and return the least cost.

    That is infinite if no path is left. `from_root` receives each node's distance under the mixture.
    """
    rivals = game.rivals
    _set_costs(g, game, share, corridor.cost)
    _search_from_target(g, corridor, target, longest)
    _search_from_root(g, corridor, longest, from_root)
    for arc in rivals.arcs[: rivals.start[rivals.size[0]]]:
        corridor.cost[arc] = g.upper[arc]
    return float(corridor.to_target[0])
