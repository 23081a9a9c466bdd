"""Finds the path of a corridor whose highest score against the listed rivals is least, by a best-first search."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import Heap, pop, push
from rspt_core.kernels.rivals.corridor import Corridor
from rspt_core.kernels.rivals.game import MAX_RIVALS, Game, cost_against
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints

MIXTURES = 6  # only the latest are kept
NONE = -1


class StartBounds(NamedTuple):
    """Lower bounds on what the part of a path from the root to each node costs."""

    by_rival: Floats  # by rival and node
    by_mixture: Floats  # by mixture and node
    share: Floats  # by mixture and rival
    mixture_count: Ints  # one number; the newest takes the place of the oldest
    rounding: Floats  # one number: the most that rounding can add to a score against a mixture


class Suffixes(NamedTuple):
    """A pool of labels, each a path from some node to the target. Label 0 is the empty one."""

    scores: Floats  # for each label in turn, its cost in each rival's scenario, less that rival's cost
    arc: Ints  # its first arc
    rest: Ints  # the label without that arc
    kept_before: Ints  # the label with the same first arc that was extended before it
    last_kept: Ints  # by arc
    queue: Heap


def new_start_bounds(g: GraphArrays) -> StartBounds:
    """Allocate the bounds. Untouched pages cost no memory."""
    nodes = len(g.upper_distance)
    shares = np.zeros((MIXTURES, MAX_RIVALS))
    return StartBounds(np.empty((MAX_RIVALS, nodes)), np.empty((MIXTURES, nodes)), shares, ints(1), np.zeros(1))


def new_suffixes(g: GraphArrays, budget_bytes: int) -> Suffixes:
    """Allocate a pool within `budget_bytes`, but with room for one label."""
    labels = 1 + budget_bytes // 120
    arc, rest, kept_before, queued = (np.empty(labels, dtype=np.int64) for _ in range(4))
    scores, queue = np.empty(10 * labels + MAX_RIVALS), Heap(np.empty(labels), queued)
    return Suffixes(scores, arc, rest, kept_before, ints(len(g.tail)), queue)


@helper
def _is_dominated(g: GraphArrays, labels: Suffixes, label: int, rivals: int, effort: Ints) -> bool:
    """Return whether a label that was kept at the same node scores no more against any rival.

    Those with the same first arc are passed over, since they were compared at its head.
    """
    node, scores, compared, rival = g.tail[labels.arc[label]], labels.scores, 0, 0
    for arc in g.out_arc[g.out_start[node] : g.out_start[node + 1]]:
        other = NONE if arc == labels.arc[label] else labels.last_kept[arc]
        while other != NONE and rival < rivals:
            compared += 1
            rival = 0
            while rival < rivals and scores[other * rivals + rival] <= scores[label * rivals + rival]:
                rival += 1
            other = labels.kept_before[other]
    effort[0] -= 3 * compared
    return rival == rivals


@helper
def _bound_label(bounds: StartBounds, scores: Floats, node: int) -> float:
    """Return a lower bound on the highest score of any path that ends with a label of these scores."""
    bound = -np.inf
    for rival in range(len(scores)):
        bound = max(bound, scores[rival] + bounds.by_rival[rival, node])
    for mixture in range(min(bounds.mixture_count[0], MIXTURES)):
        mean = bounds.by_mixture[mixture, node] - bounds.rounding[0]
        for rival in range(len(scores)):
            mean += bounds.share[mixture, rival] * scores[rival]
        bound = max(bound, mean)
    return float(bound)


@helper
def search_suffixes(
    g: GraphArrays,
    game: Game,
    corridor: Corridor,
    bounds: StartBounds,
    labels: Suffixes,
    target: int,
    limit: float,
    stop_flag: Flags,
) -> tuple[float, int]:
    """Return a lower bound on the highest score of any path, and the label of the best path below `limit`, or NONE.

    The search gives up once the corridor's effort is spent, or the pool is full.
    """
    rivals, queue = int(game.rivals.size[0]), labels.queue
    room = min(len(labels.arc), len(labels.scores) // rivals)
    labels.last_kept[:] = NONE
    for rival in range(rivals):
        labels.scores[rival] = -game.rival_cost[rival]
    size, used = push(queue, 0, 0.0, 0), 1
    while size:
        key, label = queue.key[0], int(queue.node[0])
        node = int(g.tail[labels.arc[label]]) if label else target
        if node == 0:
            return key, label
        if corridor.effort[0] <= 0 or used + g.in_start[node + 1] - g.in_start[node] > room or stop_flag[0]:
            return key, NONE
        size = pop(queue, size)
        next_node = target
        if label:
            if _is_dominated(g, labels, label, rivals, corridor.effort):
                continue
            first = labels.arc[label]
            labels.kept_before[label], labels.last_kept[first] = labels.last_kept[first], label
            next_node = g.head[first]
        for arc in range(g.in_start[node], g.in_start[node + 1]):
            if corridor.charge[arc] == np.inf or g.tail[arc] == next_node or g.tail[arc] == target:
                continue
            scores = labels.scores[used * rivals : (used + 1) * rivals]
            for rival in range(rivals):
                scores[rival] = labels.scores[label * rivals + rival] + cost_against(g, game, arc, rival)
                scores[rival] += corridor.charge[arc]
            corridor.effort[0] -= 20 + 3 * rivals
            bound = max(key, _bound_label(bounds, scores, g.tail[arc]))
            if bound < limit:
                labels.arc[used], labels.rest[used] = arc, label
                size = push(queue, size, bound, used)
                used += 1
    return limit, NONE
