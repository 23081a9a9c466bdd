"""Improves a tree by the nodes' own best paths, which can change several parents at once."""

from collections.abc import Mapping

import numpy as np

from rspt_core.evaluation.in_scenario import compute_path_lengths
from rspt_core.model.arrays import Flags, Ints
from rspt_core.model.graph import Graph, Tree
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.local_search import descend
from rspt_core.solvers.heuristics.rounding import round_to_tree

_LARGEST_SUBTREE = 1000  # nodes; moving more is slow to score, and is left to branch and price
_OVERHEAD = 300  # a try takes as long as scoring this many nodes, besides those that it moves
_MAX_FAILURES = 15  # in a row
_MIN_GAIN = 1e-5  # a try that lowers the cost by a smaller share counts as a failure
_SAME_GROUP = 0.7  # an arc counts as tried once a try has served this share of the demand for it


def graft_paths(run: SolveContext, paths: Mapping[int, Ints]) -> None:
    """Give one group of nodes after another its best paths, descend around them, and offer each tree to the run.

    A group is the nodes whose best paths share an arc that the tree lacks. The demand for that arc is the sum of their
    weighted gaps, and the arc with the most demand for the work goes first.
    """
    graph, head = run.graph, run.graph.arrays.head
    arcs, targets = np.concatenate(list(paths.values())), np.repeat(list(paths), [len(path) for path in paths.values()])
    wanted = np.bincount(arcs, minlength=graph.arc_count) > 0
    untried, failures = wanted.copy(), 0
    while failures < _MAX_FAILURES and not run.gap_closed:
        tree, before = run.best.tree, run.cost
        gap = graph.weight * np.maximum(run.best.regret - run.regret_lower_bounds, 0.0)
        moved = _count_subtrees(graph, tree)[head]
        movable = moved <= _LARGEST_SUBTREE
        movable[tree[1:]] = False
        demand = np.bincount(arcs, gap[targets], graph.arc_count) * (movable & untried)
        arc = int(np.argmax(demand / (moved + _OVERHEAD)))
        if demand[arc] < run.min_improvement:
            return
        in_group = np.isin(targets, targets[arcs == arc])
        votes = np.bincount(arcs[in_group], gap[targets[in_group]], graph.arc_count).astype(float)
        untried &= votes <= _SAME_GROUP * demand
        untried[arc] = False
        votes[~movable & (tree[head] != np.arange(graph.arc_count))] = 0.0
        votes[votes == 0] = -1.0
        votes[tree[1:]] = np.maximum(votes[tree[1:]], 0.0)
        _try_tree(run, round_to_tree(graph, votes), wanted)
        failures = 0 if run.cost < before * (1 - _MIN_GAIN) else failures + 1


def _try_tree(run: SolveContext, tree: Tree, wanted: Flags) -> None:
    """Offer a tree, and descend from it over the wanted arcs and the best tree's that touch a rerouted node."""
    graph, g = run.graph, run.graph.arrays
    if not graph.obeys_rows(tree):
        return
    in_best_tree = np.arange(graph.arc_count) == run.best.tree[g.head]
    rerouted = compute_path_lengths(graph, tree, 1.0 - in_best_tree) > 0
    scored = run.score(tree)
    run.offer(scored, "The tree that gives a group of nodes their best paths")
    descend(run, scored, (wanted | in_best_tree) & (rerouted[g.tail] | rerouted[g.head]))


def _count_subtrees(graph: Graph, tree: Tree) -> Ints:
    """Return the number of nodes in each node's subtree."""
    depth = compute_path_lengths(graph, tree, np.ones(graph.arc_count))
    size, parent = [1] * graph.node_count, graph.arrays.tail[tree].tolist()
    for node in np.argsort(depth)[:0:-1].tolist():
        size[parent[node]] += size[node]
    return np.array(size)
