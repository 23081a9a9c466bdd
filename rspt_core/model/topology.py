"""What shape a network has: whether it is a DODAG, which arcs close a cycle, which nodes the root cannot reach.

Nodes are numbers here, and `ends` has one row (tail, head) for each arc.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from rspt_core.model.arrays import Ints

Neighbours = list[list[int]]


@dataclass(frozen=True, eq=False)
class Topology:
    """Each of `closing_arcs` lies on a cycle, and without them there is none."""

    closing_arcs: Ints
    unreachable: Ints
    has_root: bool

    @property
    def is_dodag(self) -> bool:
        return self.has_root and not len(self.closing_arcs) and not len(self.unreachable)


def topology_of(node_count: int, ends: Ints, root: int | None) -> Topology:
    """Without a root, no node counts as unreachable."""
    out = neighbours(node_count, ends)
    reached = list(breadth_first(out, [] if root is None else [root]))
    rank = np.arange(node_count) + node_count
    rank[reached] = np.arange(len(reached))
    component = _strong_components(out, neighbours(node_count, ends[:, ::-1]))
    tail, head = ends.T
    closing = np.flatnonzero((component[tail] == component[head]) & (rank[head] < rank[tail]))
    return Topology(closing, np.flatnonzero((rank >= node_count) & (root is not None)), root is not None)


def neighbours(node_count: int, ends: Ints) -> Neighbours:
    """The heads of each node's arcs."""
    order = np.argsort(ends[:, 0], kind="stable")
    heads = ends[order, 1].tolist()
    cuts = np.searchsorted(ends[order, 0], np.arange(node_count + 1)).tolist()
    return [heads[cuts[node] : cuts[node + 1]] for node in range(node_count)]


def breadth_first(out: Neighbours, starts: Iterable[int], found: dict[int, int] | None = None) -> dict[int, int]:
    """Breadth first: each node reached, in order, with the node it was reached from (-1 for a start).

    Nodes already in `found` are not entered again.
    """
    found = {} if found is None else found
    queue = list(starts)
    for start in queue:
        found.setdefault(start, -1)
    for node in queue:
        for other in out[node]:
            if other not in found:
                found[other] = node
                queue.append(other)
    return found


def _strong_components(out: Neighbours, into: Neighbours) -> Ints:
    """Kosaraju's method; networkx would take ten times as long just to build its graph after each edit."""
    found: dict[int, int] = {}
    for node in reversed(_finishing_order(out)):
        if node not in found:
            breadth_first(into, [node], found)
    component = np.empty(len(out), dtype=np.int64)
    component[list(found)] = np.cumsum([above < 0 for above in found.values()])
    return component


def _finishing_order(out: Neighbours) -> list[int]:
    seen = [False] * len(out)
    finished = []
    stack = [(-1, iter(range(len(out))))]
    while stack:
        for other in stack[-1][1]:
            if not seen[other]:
                seen[other] = True
                stack.append((other, iter(out[other])))
                break
        else:
            finished.append(stack.pop()[0])
    return finished[:-1]
