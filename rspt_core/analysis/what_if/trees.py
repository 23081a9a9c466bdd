"""Operations on trees given by node names: ordering, and repair after a change to the network."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from rspt_core.evaluation.in_scenario import compute_shortest_tree
from rspt_core.evaluation.objectives import find_objective
from rspt_core.model.graph import get_graph
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result


def order_top_down(parent: Mapping[str, str], roots: Collection[str]) -> list[str]:
    """List the descendants of these roots, each after its parent."""
    children, root_set = defaultdict(list), set(roots)
    for node, above in parent.items():
        if node not in root_set:
            children[above].append(node)
    order = [child for root in roots for child in children[root]]
    for node in order:
        order += children[node]
    return order


def count_descendants(parent: Mapping[str, str], roots: Collection[str]) -> Counter[str]:
    """Count each node's descendants, which are the nodes that send through it."""
    load: Counter[str] = Counter()
    for node in reversed(order_top_down(parent, roots)):
        load[parent[node]] += 1 + load[node]
    return load


def repair_tree(problem: Problem, parent: Mapping[str, str]) -> dict[str, str]:
    """Turn a tree of any earlier state of the network into a valid tree of `problem`.

    A node whose old path is intact keeps it. The others take their shortest path at typical costs.
    """
    graph = get_graph(problem)
    tree, g = graph.find_parent_arcs(parent), graph.arrays
    alive = np.append(graph.allowed, False)[tree]
    # A node that has lost its arc becomes its own ancestor, so that its descendants never get to the root.
    ancestor = np.where(alive, np.append(g.tail, 0)[tree], np.arange(graph.node_count))
    for _ in range(graph.node_count.bit_length()):
        ancestor = ancestor[ancestor]
    if ancestor.any():
        usable = (ancestor[g.head] > 0) | (tree[g.head] == np.arange(graph.arc_count))
        costs = np.where(usable, find_objective(problem.rules).compute_typical_costs(graph), np.inf)
        tree = compute_shortest_tree(graph, costs, every_arc=True).tree
    return graph.name_parents(tree)


def repair_result(problem: Problem, earlier: Result) -> Result:
    """Return a `start` for solving `problem`: the repaired tree of an earlier result, with that result's hints."""
    return replace(earlier, parent=repair_tree(problem, earlier.parent))
