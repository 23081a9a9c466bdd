"""The paths and rivals found so far for one target, and the mixture of rivals that does best against those paths."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Floats, GraphArrays, Ints, ints

MAX_RIVALS = 62  # each has one bit of an integer
_MAX_PATHS = 32
_PLAYS = 256  # a power of two, so that the shares of a mixture add up to exactly 1


class Rivals(NamedTuple):
    """A list of paths to the target. Each stands for the scenario with its arcs at lower costs, the rest at upper."""

    size: Ints  # one number: how many rivals are listed
    start: Ints  # the arcs of rival k are arcs[start[k] : start[k + 1]]
    arcs: Ints


class Game(NamedTuple):
    """A table of what some paths score against each rival."""

    rivals: Rivals
    rival_cost: Floats  # by rival: its lower cost
    users: Ints  # by arc: one bit for each rival that uses it
    path_count: Ints  # one number; the newest path takes the place of the oldest
    path_length: Ints
    path_arcs: Ints  # one row for each path
    score: Floats  # by path and rival: the path's regret against the rival, plus its charges
    path_total: Floats
    rival_total: Floats


def new_game(g: GraphArrays) -> Game:
    """Allocate a game without paths or rivals."""
    nodes = len(g.upper_distance)
    return Game(
        Rivals(ints(1), ints(MAX_RIVALS + 1), np.empty(MAX_RIVALS * nodes, dtype=np.int64)),
        np.zeros(MAX_RIVALS),
        ints(len(g.tail)),
        ints(1),
        ints(_MAX_PATHS),
        np.empty((_MAX_PATHS, nodes), dtype=np.int64),
        np.zeros((_MAX_PATHS, MAX_RIVALS)),
        np.zeros(_MAX_PATHS),
        np.zeros(MAX_RIVALS),
    )


@helper
def cost_against(g: GraphArrays, game: Game, arc: int, rival: int) -> float:
    """Return the arc's cost in the rival's scenario."""
    return float(g.lower[arc] if game.users[arc] >> rival & 1 else g.upper[arc])


@helper
def _fill_score(g: GraphArrays, game: Game, charge: Floats, path: int, rival: int) -> None:
    cost = 0.0
    for arc in game.path_arcs[path, : game.path_length[path]]:
        cost += cost_against(g, game, arc, rival) + charge[arc]
    game.score[path, rival] = cost - game.rival_cost[rival]


@helper
def _enter_rival(g: GraphArrays, game: Game, charge: Floats, rival: int) -> None:
    """Mark the arcs of a listed rival, and score the paths against it."""
    rivals = game.rivals
    game.rival_cost[rival] = 0.0
    for arc in rivals.arcs[rivals.start[rival] : rivals.start[rival + 1]]:
        game.users[arc] |= 1 << rival
        game.rival_cost[rival] += g.lower[arc]
    for path in range(min(game.path_count[0], _MAX_PATHS)):
        _fill_score(g, game, charge, path, rival)


@helper
def start_game(g: GraphArrays, game: Game, charge: Floats) -> None:
    """Forget all paths, and take up the rivals that the caller has listed."""
    game.users[:] = 0
    game.path_count[0] = 0
    for rival in range(game.rivals.size[0]):
        _enter_rival(g, game, charge, rival)


@helper
def add_rival(g: GraphArrays, game: Game, charge: Floats, arcs: Ints) -> bool:
    """List a rival, and return whether it is new. There must be room for it."""
    rivals, common = game.rivals, -1
    for arc in arcs:
        common &= game.users[arc]
    if common:
        return False
    rival = int(rivals.size[0])
    for place in range(len(arcs)):
        rivals.arcs[rivals.start[rival] + place] = arcs[place]
    rivals.start[rival + 1] = rivals.start[rival] + len(arcs)
    rivals.size[0] += 1
    _enter_rival(g, game, charge, rival)
    return True


@helper
def add_path(g: GraphArrays, game: Game, charge: Floats, arcs: Ints) -> None:
    """Add a path to the table."""
    path = int(game.path_count[0] % _MAX_PATHS)
    game.path_count[0] += 1
    game.path_length[path] = len(arcs)
    for place in range(len(arcs)):
        game.path_arcs[path, place] = arcs[place]
    for rival in range(game.rivals.size[0]):
        _fill_score(g, game, charge, path, rival)


@helper
def find_mixture(game: Game, share: Floats) -> None:
    """Fill `share` with a mixture of rivals against which all paths score high, by fictitious play (Brown, 1951)."""
    paths, rivals = min(game.path_count[0], _MAX_PATHS), game.rivals.size[0]
    share[:], game.path_total[:], game.rival_total[:] = 0.0, 0.0, 0.0
    rival = rivals - 1
    for _ in range(_PLAYS):
        share[rival] += 1 / _PLAYS
        path = 0
        for other in range(paths):
            game.path_total[other] += game.score[other, rival]
            if game.path_total[other] < game.path_total[path]:
                path = other
        rival = 0
        for other in range(rivals):
            game.rival_total[other] += game.score[path, other]
            if game.rival_total[other] > game.rival_total[rival]:
                rival = other
