"""Which variables of the flow model can matter, and whether they fit in memory."""

from typing import NamedTuple

import numpy as np
import psutil

from rspt_core.kernels.heap import new_heap
from rspt_core.kernels.shortest_paths import distances_to
from rspt_core.model.arrays import Ints
from rspt_core.model.errors import TooLarge
from rspt_core.solvers.context import SolveContext

# What SCIP takes for a variable with its row, once it has solved the first linear program.
_BYTES_PER_ARC = 6000
_ROUNDING = 1 + 1e-12


class TargetArcs(NamedTuple):
    path: Ints  # the arcs that get a y
    rival: Ints  # the arcs that get a row (4.3)


def all_arcs(run: SolveContext) -> list[TargetArcs]:
    arcs, targets = np.arange(run.graph.arc_count), run.graph.node_count - 1
    _require_memory(2 * len(arcs) * targets, "", "Leave out --plain, or use the algorithm exact")
    return [TargetArcs(arcs, arcs)] * targets


def arcs_by_target(run: SolveContext) -> list[TargetArcs]:
    """For nodes 1, 2, …: the arcs that its path in a tree as good as the best may use, and those that its rival may."""
    g, found, size = run.graph.arrays, [], 0
    heap, lower_to, upper_to = new_heap(g), np.empty(run.graph.node_count), np.empty(run.graph.node_count)
    most_regret = run.floor + (run.cost - run.floor.sum())
    for target in range(1, run.graph.node_count):
        run.check()
        distances_to(g, g.lower, heap, target, lower_to)
        distances_to(g, g.upper, heap, target, upper_to)
        # No rival is longer than the shortest path at upper costs.
        longest_rival = g.upper_distance[target]
        longest_path = longest_rival + most_regret[target]
        path = g.upper_distance[g.tail] + g.upper + upper_to[g.head] <= longest_path * _ROUNDING
        rival = g.lower_distance[g.tail] + g.lower + lower_to[g.head] <= longest_rival * _ROUNDING
        onward = g.tail != target
        found.append(TargetArcs(np.flatnonzero(path & onward), g.rival_in[(rival & onward)[g.rival_in]]))
        size += len(found[-1].path) + len(found[-1].rival)
        _require_memory(size, "over ", "Use the algorithm exact, which proves the same optimum, or local")
    # An arc of the tree is also the last arc of its head's path.
    usable = np.zeros(run.graph.arc_count, dtype=np.bool_)
    for target, arcs in enumerate(found, start=1):
        usable[arcs.path[g.head[arcs.path] == target]] = True
    return [arcs._replace(path=arcs.path[usable[arcs.path]]) for arcs in found]


def _require_memory(size: int, qualifier: str, advice: str) -> None:
    needed, free = size * _BYTES_PER_ARC, psutil.virtual_memory().available
    if needed > 0.8 * free:
        raise TooLarge(
            f"the flow model would need {qualifier}{needed / 1e9:,.1f} GB of memory, "
            f"too much for the {free / 1e9:,.1f} GB that are free. {advice}"
        )
