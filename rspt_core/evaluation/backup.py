"""Backup parents, as RPL keeps them: where a node would turn if the link to its parent failed."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from rspt_core.evaluation.scoring import Evaluator, ScoredTree
from rspt_core.model.arrays import Flags
from rspt_core.model.graph import Graph, Tree


class BackupParents(Mapping[str, str]):
    """By node, the allowed parent outside its own subtree, other than its own, that would give it the least regret.

    Finding them costs more than scoring the tree, so it waits until one is asked for.
    """

    def __init__(self, graph: Graph, scored: ScoredTree, new_evaluator: Callable[[Graph], Evaluator]) -> None:
        self._graph, self._scored, self._new_evaluator = graph, scored, new_evaluator

    @cached_property
    def _found(self) -> dict[str, str]:
        graph, tree = self._graph, self._scored.tree
        candidates = graph.allowed & ~_from_own_subtree(graph, tree)
        candidates[tree[1:]] = False
        arcs = self._new_evaluator(graph).best_last_arcs(self._scored, candidates)
        names, tail = graph.names, graph.arrays.tail
        return {names[node]: names[tail[arcs[node]]] for node in graph.listed if arcs[node] >= 0}

    def __getitem__(self, node: str) -> str:
        return self._found[node]

    def __iter__(self) -> Iterator[str]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def __repr__(self) -> str:
        return repr(self._found)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets the parents, and not the whole graph."""
        return dict, (self._found,)


def _from_own_subtree(graph: Graph, tree: Tree) -> Flags:
    """By arc: whether its tail hangs below its head. In depth-first order, a subtree is one stretch of numbers."""
    g = graph.arrays
    children: list[list[int]] = [[] for _ in tree]
    for node, parent in enumerate(g.tail[tree[1:]].tolist(), 1):
        children[parent].append(node)
    first, end = np.zeros((2, len(tree)), dtype=np.int64)
    clock, stack = 0, [(0, False)]
    while stack:
        node, leaving = stack.pop()
        if leaving:
            end[node] = clock
        else:
            first[node], clock = clock, clock + 1
            stack += [(node, True), *((child, False) for child in children[node])]
    return np.asarray((first[g.head] <= first[g.tail]) & (first[g.tail] < end[g.head]))
