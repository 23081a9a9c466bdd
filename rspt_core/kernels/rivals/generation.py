"""Finds one target's path of least regret plus charges, by generating its rivals. docs/proofs.md has the method."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.rivals.corridor import Corridor, narrow, new_corridor, open_corridor
from rspt_core.kernels.rivals.game import MAX_RIVALS, Game, add_path, add_rival, find_mixture, new_game, start_game
from rspt_core.kernels.rivals.suffixes import (
    MIXTURES,
    NONE,
    StartBounds,
    Suffixes,
    new_start_bounds,
    new_suffixes,
    search_suffixes,
)
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.kernels.shortest_paths import RivalSearch, new_rival_search, search_rival
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints

_EPSILON = 2.0**-52
_FIRST_RIVALS = 3  # with fewer, a shortest path is as good a guess as the dearer search would give
BOUND, LIMIT, REGRET = range(3)


class Generation(NamedTuple):
    """One thread's scratch space, and the answer of its last search."""

    game: Game
    corridor: Corridor
    start_bounds: StartBounds
    labels: Suffixes
    rival_search: RivalSearch
    tree: Ints  # holds the path that is being scored
    path: Ints
    single: Floats  # the mixture that has one rival alone
    values: Floats  # a BOUND on every path's value; the best path's value or else the LIMIT; that path's REGRET
    best_path: Ints
    best_length: Ints  # one number; 0 while no path below the limit is known


def new_generation(g: GraphArrays, budget_bytes: int) -> Generation:
    """Allocate the scratch space, with at most `budget_bytes` for labels."""
    nodes = len(g.upper_distance)
    parts = new_game(g), new_corridor(g), new_start_bounds(g), new_suffixes(g, budget_bytes), new_rival_search(g)
    return Generation(*parts, ints(nodes), ints(nodes), np.zeros(MAX_RIVALS), np.zeros(3), ints(nodes), ints(1))


@helper
def _try_path(g: GraphArrays, work: Generation, charge: Floats, path: Ints) -> bool:
    """Score a path, keep it if it is the best, and list its rival. Return whether that rival is new."""
    target, search, value = g.head[path[-1]], work.rival_search, 0.0
    for arc in path:
        work.tree[g.head[arc]] = arc
        value += charge[arc]
    regret = search_rival(g, work.tree, target, 1.0, search)
    if value + regret < work.values[LIMIT]:
        work.values[LIMIT], work.values[REGRET], work.best_length[0] = value + regret, regret, len(path)
        for place in range(len(path)):
            work.best_path[place] = path[place]
    if work.game.rivals.size[0] == MAX_RIVALS:
        return False
    rival = path
    if search.rival_arc[0] >= 0:
        rival = search.rival[: _follow(g, search.rival_arc, target, search.rival)]
    return add_rival(g, work.game, charge, rival)


@helper
def _follow(g: GraphArrays, next_arc: Ints, target: int, path: Ints) -> int:
    """Write the path from the root along each node's next arc into `path`, and return its length."""
    length = node = 0
    while node != target:
        path[length], node = next_arc[node], g.head[next_arc[node]]
        length += 1
    return length


@helper
def _narrow_by(
    g: GraphArrays, work: Generation, charge: Floats, target: int, share: Floats, rounding: float, from_root: Floats
) -> int:
    """Narrow the corridor by a mixture, and raise the bound. Return the length of its best path, or 0 for none.

    That path is left in `work.path`, and added to the game.
    """
    game, rival_cost = work.game, rounding
    for rival in range(game.rivals.size[0]):
        rival_cost += share[rival] * game.rival_cost[rival]
    bound = narrow(g, game, work.corridor, share, target, work.values[LIMIT] + rival_cost, from_root) - rival_cost
    work.values[BOUND] = max(work.values[BOUND], bound)
    if bound >= work.values[LIMIT]:
        return 0
    length = _follow(g, work.corridor.next_arc, target, work.path)
    add_path(g, game, charge, work.path[:length])
    return length


@helper
def _narrow_by_new_rivals(g: GraphArrays, work: Generation, charge: Floats, target: int, first: int) -> int:
    """Narrow the corridor by each rival from number `first` on, and then by a mixture of all, as `_narrow_by` does."""
    game, bounds, length = work.game, work.start_bounds, 0
    for rival in range(first, game.rivals.size[0]):
        work.single[rival] = 1.0
        length = _narrow_by(g, work, charge, target, work.single, 0.0, bounds.by_rival[rival])
        work.single[rival] = 0.0
        if not length:
            return 0
    if game.rivals.size[0] == 1:
        return length
    mixture = bounds.mixture_count[0] % MIXTURES
    bounds.mixture_count[0] += 1
    find_mixture(game, bounds.share[mixture])
    return _narrow_by(g, work, charge, target, bounds.share[mixture], bounds.rounding[0], bounds.by_mixture[mixture])


@kernel("cyclic")
def generate_rivals(
    g: GraphArrays,
    work: Generation,
    charge: Floats,
    node_bounds: Floats,
    first_path: Ints,
    limit: float,
    effort: int,
    stop_flag: Flags,
) -> tuple[float, bool]:
    """Search for the path of least regret plus charges to one target, and leave it in `work.best_path`.

    Return a lower bound on the value of every path, and whether the search finished.

    Parameters
    ----------
    g
        The graph.
    work
        Scratch space. The search starts from the rivals in `work.game.rivals`, and adds to them.
    charge
        By arc: what a path pays on top of its regret; infinite for a closed arc.
    node_bounds
        By node: a lower bound on the value of every path to it.
    first_path
        Any path to the target. The better it is, the shorter the search.
    limit
        Only paths whose value is below it are wanted. It must be finite if `first_path` has a closed arc.
    effort
        The search gives up after about this many comparisons of distances.
    stop_flag
        One flag. The kernel returns early once another thread sets it.
    """
    game, corridor, bounds, labels, values = work.game, work.corridor, work.start_bounds, work.labels, work.values
    target, narrowed, finished = int(g.head[first_path[-1]]), 0, False
    values[BOUND], values[LIMIT], corridor.effort[0] = node_bounds[target], limit, effort
    work.best_length[0] = bounds.mixture_count[0] = 0
    start_game(g, game, charge)
    _try_path(g, work, charge, first_path)
    open_corridor(g, corridor, charge, node_bounds, values[LIMIT])
    # No listed rival costs more than the upper distance, so this bounds each sum that counts.
    bounds.rounding[0] = 2 * _EPSILON * (len(work.tree) + MAX_RIVALS) * (2 * g.upper_distance[target] + values[LIMIT])
    while not finished and values[BOUND] < values[LIMIT] and corridor.effort[0] > 0 and not stop_flag[0]:
        length = _narrow_by_new_rivals(g, work, charge, target, narrowed)
        narrowed = game.rivals.size[0]
        if not length or (narrowed < _FIRST_RIVALS and _try_path(g, work, charge, work.path[:length])):
            continue
        bound, label = search_suffixes(g, game, corridor, bounds, labels, target, values[LIMIT], stop_flag)
        values[BOUND] = max(values[BOUND], bound)
        if label == NONE:
            break
        length = 0
        while label:
            work.path[length], label = labels.arc[label], labels.rest[label]
            length += 1
        finished = not _try_path(g, work, charge, work.path[:length])
    finished = (finished and game.rivals.size[0] < MAX_RIVALS) or values[BOUND] >= values[LIMIT]
    return min(values[BOUND], values[LIMIT]), finished
