"""Which arcs the rules leave to the tree, and which rule cuts a node off."""

import numpy as np

from rspt_core.model.arrays import Flags, GraphArrays
from rspt_core.model.problem import Problem
from rspt_core.model.rules import arc_listing
from rspt_core.model.topology import breadth_first, neighbours
from rspt_core.support.wording import listing


def closed_by_rules(problem: Problem) -> Flags:
    """By arc of the problem: whether it is forbidden, or a pin gives its head another parent."""
    rules = problem.rules
    if not (rules.pinned or rules.forbidden):
        return np.zeros(len(problem.arcs), dtype=np.bool_)
    pinned = {head: tail for tail, head in rules.pinned}
    return np.array([arc[:2] in rules.forbidden or pinned.get(arc.head, arc.tail) != arc.tail for arc in problem.arcs])


def open_to_tree(g: GraphArrays, closed: Flags) -> tuple[Flags, Flags]:
    """The arcs that a tree may use, and the nodes that it serves.

    A node that the closed arcs cut off is not served, but rivals may still pass it. It stays in the graph with one
    arc open, so that every tree spans all nodes; no served node may hang from it.
    """
    nodes = len(g.upper_distance)
    served = np.full(nodes, not closed.any())
    if served[0]:
        return ~closed, served
    ends = np.column_stack((g.tail, g.head))
    found = breadth_first(neighbours(nodes, ends[~closed]), [0])
    served[list(found)] = True
    breadth_first(neighbours(nodes, ends), list(found), found)
    parent = np.array([found[node] for node in range(nodes)])
    return np.where(served[g.head], ~closed & served[g.tail], g.tail == parent[g.head]), served


def cut_off_notes(problem: Problem, unreachable: tuple[str, ...]) -> tuple[str, ...]:
    """A sentence that names the nodes that only the rules keep from every root, and those rules."""
    rules = problem.rules
    if not (unreachable and (rules.off or rules.pinned or rules.forbidden)):
        return ()
    place = {name: node for node, name in enumerate(problem.nodes)}
    ends = np.array([(place[arc.tail], place[arc.head]) for arc in problem.arcs], dtype=np.int64).reshape(-1, 2)
    roots = [place[name] for name in (str(problem.root), *rules.extra_roots)]
    without_rules = breadth_first(neighbours(len(place), ends), roots)
    lost = dict.fromkeys(name for name in unreachable if place[name] in without_rules)
    if not lost:
        return ()
    gone = {*unreachable, *rules.off}
    entered = {arc.head for arc in problem.arcs if arc.tail not in gone}
    causes = []
    if off := sorted({arc.tail for arc in problem.arcs if arc.tail in rules.off and arc.head in lost}):
        causes.append(f"{listing(off)} {'are' if off[1:] else 'is'} switched off")
    for state, arcs in (
        ("forbidden", [(tail, head) for tail, head in rules.forbidden if head in lost and tail not in gone]),
        ("pinned", [(tail, head) for tail, head in rules.pinned if head in lost and head in entered]),
    ):
        if arcs:
            causes.append(f"{arc_listing(arcs)} {'are' if arcs[1:] else 'is'} {state}")
    return (f"No way to a root is left for {listing(list(lost))}, since {' and '.join(causes)}.",)
