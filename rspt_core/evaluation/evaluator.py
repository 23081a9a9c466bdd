"""The one evaluator: every worst-case regret that the program shows is computed here, from a tree."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from rspt_core.kernels import runtime
from rspt_core.kernels.shortest_paths import fill_regrets, new_search
from rspt_core.model.arrays import Flags, Floats, Ints
from rspt_core.model.errors import InputError, Stopped
from rspt_core.model.graph import Graph, Parents, Tree, graph_of
from rspt_core.model.network import Network
from rspt_core.model.result import Result, Status
from rspt_core.support.threads import THREADS, in_parallel

_NEVER = np.zeros(1, dtype=np.bool_)


@dataclass(frozen=True)
class ScoredTree:
    """A tree with each node's regret, in the graph's numbering and scale."""

    tree: Tree
    regret: Floats

    @property
    def cost(self) -> float:
        return float(self.regret.sum())


@dataclass(frozen=True)
class WorstCase:
    """A node's path at upper costs, and the shortest path when all other arcs are at their lower costs."""

    path: tuple[str, ...]
    rival: tuple[str, ...]
    path_cost: float
    rival_cost: float
    regret: float


def prepare_kernels(graph: Graph, group: runtime.KernelGroup, while_waiting: Callable[[], None] = lambda: None) -> None:
    """Small graphs are solved sooner in plain Python than numba can be imported."""
    if graph.node_count > 12 and graph.arc_count > 60:
        runtime.require(group, while_waiting)


class Evaluator:
    """Scores the trees of one graph, and searches only for the nodes whose path differs from a known tree's."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.searches = [new_search(graph.arrays) for _ in range(THREADS)]

    def score(self, tree: Tree, known: ScoredTree | None = None, halt: Flags = _NEVER) -> ScoredTree:
        g = self.graph.arrays
        if known is None:
            targets, regret = np.arange(1, len(tree)), np.zeros(len(tree))
        else:
            targets, regret = self._rerouted(tree, known.tree), known.regret.copy()
        threads = THREADS if len(targets) * len(tree) > 50_000 else 1
        in_parallel(
            lambda part: fill_regrets(g, tree, targets[part::threads].copy(), self.searches[part], regret, halt),
            threads,
        )
        if halt[0]:
            raise Stopped
        return ScoredTree(tree, regret)

    def score_path(self, path: list[int]) -> tuple[float, list[int]]:
        """The regret of one simple path from the root, and its rival."""
        g, search = self.graph.arrays, self.searches[0]
        if not path:
            return 0.0, []
        tree, regret = np.full(self.graph.node_count, -1, dtype=np.int64), np.zeros(self.graph.node_count)
        tree[g.head[path]] = path
        target = g.head[path[-1]]
        fill_regrets(g, tree, np.array([target]), search, regret, _NEVER)
        if search.rival_arc[0] < 0:
            return 0.0, path
        rival = [int(search.rival_arc[0])]
        while g.head[rival[-1]] != target:
            rival.append(int(search.rival_arc[g.head[rival[-1]]]))
        return float(regret[target]), rival

    def _rerouted(self, tree: Tree, before: Tree) -> Ints:
        changed = tree != before
        ancestor = np.concatenate(([0], self.graph.arrays.tail[tree[1:]]))
        for _ in range(len(tree).bit_length()):
            changed |= changed[ancestor]
            ancestor = ancestor[ancestor]
        return np.flatnonzero(changed)


def result_of(
    graph: Graph, scored: ScoredTree, algorithm: str, status: Status, bound: float | None, seconds: float
) -> Result:
    return Result(
        algorithm=algorithm,
        status=status,
        root=graph.root,
        cost=graph.unscaled(scored.cost),
        bound=None if bound is None else graph.unscaled(bound),
        seconds=round(seconds, 4),
        parent=dict(Parents(graph, scored.tree)),
        regret={graph.names[node]: graph.unscaled(scored.regret[node]) for node in graph.listed},
        unreachable=graph.unreachable,
    )


def evaluate(network: Network, parent: Mapping[Any, Any] | Result) -> Result:
    """Check a tree, given as each node's parent, and compute its regrets.

    >>> network = Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1)])
    >>> evaluate(network, {"a": "s", "b": "a"}).regret
    {'a': 0, 'b': 4}
    """
    started = time.perf_counter()
    graph = graph_of(network)
    tree = graph.tree_from(parent.parent if isinstance(parent, Result) else parent)
    prepare_kernels(graph, "paths")
    return result_of(graph, Evaluator(graph).score(tree), "given", "feasible", None, time.perf_counter() - started)


def worst_case(network: Network, parent: Mapping[str, str], node: str) -> WorstCase:
    """Why `node` has its regret in this tree."""
    graph = graph_of(network)
    if node not in graph.index:
        raise InputError(f"node {node!r} is not in the tree")
    return worst_case_of(graph, graph.path(graph.tree_from(parent), graph.index[node]))


def worst_case_of(graph: Graph, path: list[int]) -> WorstCase:
    regret, rival = Evaluator(graph).score_path(path)
    length = math.fsum(graph.arrays.upper[path])
    return WorstCase(
        graph.names_along(path), graph.names_along(rival), *map(graph.unscaled, (length, length - regret, regret))
    )
