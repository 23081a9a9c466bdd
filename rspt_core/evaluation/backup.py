"""Backup parents, as RPL keeps them: where a node would turn if the link to its parent failed."""

import numpy as np

from rspt_core.evaluation.scoring import Evaluator, ScoredTree
from rspt_core.model.arrays import Flags
from rspt_core.model.graph import Graph, Tree


def backup_parents(evaluator: Evaluator, scored: ScoredTree) -> dict[str, str]:
    """By node, the allowed parent outside its own subtree, other than its own, that would give it the least regret."""
    graph, tree = evaluator.graph, scored.tree
    candidates = graph.allowed & ~_from_own_subtree(graph, tree)
    candidates[tree[1:]] = False
    arcs = evaluator.best_last_arcs(scored, candidates)
    return {graph.names[node]: graph.names[graph.arrays.tail[arcs[node]]] for node in graph.listed if arcs[node] >= 0}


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
