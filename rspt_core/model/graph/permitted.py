"""What the rules leave to the tree: its arcs and linear constraints, and which rule cuts a node off."""

import math
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints
from rspt_core.model.network import Network, get_arc_table, number_arc_ends
from rspt_core.model.rules import Ends, Row
from rspt_core.model.rules.rule import ROW_TOLERANCE
from rspt_core.model.topology import list_successors, search_breadth_first
from rspt_core.support.wording import listing


class ArcRow(NamedTuple):
    """A linear constraint on a tree, with arcs as numbers: `lower ≤ Σ coefficient · [arc in tree] ≤ upper`."""

    arcs: Ints
    coefficients: Floats
    lower: float
    upper: float

    def holds_for(self, tree: Ints) -> bool:
        """Return whether a tree, given as each node's in-arc, satisfies the row."""
        return self.holds_on(np.isin(self.arcs, tree))

    def holds_on(self, used: Flags) -> bool:
        """Return whether the row is satisfied if just these of its own arcs are in the tree."""
        total = math.fsum(self.coefficients[used].tolist())
        return self.lower - ROW_TOLERANCE <= total <= self.upper + ROW_TOLERANCE


def make_neighbourhood_row(centre: Ints, changes: int) -> ArcRow:
    """Return the row that holds for the trees that differ from `centre` in exactly `changes` arcs."""
    arcs = centre[1:]
    return ArcRow(arcs, np.ones(len(arcs)), len(arcs) - changes, len(arcs) - changes)


def number_row(row: Row, find_arc: Callable[[str, str], int | None]) -> ArcRow:
    """Turn a rule's row into arrays, without the arcs for which `find_arc` gives None.

    It is scaled to a largest coefficient from 1 to 2, since solvers' tolerances are absolute. A power of two is exact.
    """
    scale = 2.0 ** (math.frexp(max(map(abs, row.coefficients.values()), default=0) or 1)[1] - 1)
    terms = {arc: value for ends, value in row.coefficients.items() if value and (arc := find_arc(*ends)) is not None}
    coefficients = np.array(list(terms.values()), dtype=float) / scale
    return ArcRow(np.array(list(terms), dtype=np.int64), coefficients, row.lower / scale, row.upper / scale)


def mark_arcs(network: Network, chosen: Collection[Ends]) -> Flags:
    """Return, for each arc of the network, whether it is among the chosen ones."""
    marked = np.zeros(len(network.arcs), dtype=np.bool_)
    if chosen:
        index = get_arc_table(network).arc_index
        marked[[index[ends] for ends in chosen if ends in index]] = True
    return marked


def find_allowed_arcs(g: GraphArrays, closed: Flags) -> tuple[Flags, Flags]:
    """Return the arcs that a tree may use, and the nodes that it serves.

    A node that the closed arcs cut off is not served, but rivals may still pass it. It stays in the graph with one
    arc open, so that every tree spans all nodes; no served node may hang from it.
    """
    nodes = len(g.upper_distance)
    served = np.full(nodes, not closed.any())
    if served[0]:
        return ~closed, served
    ends = np.column_stack((g.tail, g.head))
    found = search_breadth_first(list_successors(nodes, ends[~closed]), [0])
    served[list(found)] = True
    search_breadth_first(list_successors(nodes, ends), list(found), found)
    parent = np.array([found[node] for node in range(nodes)])
    return np.where(served[g.head], ~closed & served[g.tail], g.tail == parent[g.head]), served


def explain_cut_off_nodes(network: Network, unreachable: tuple[str, ...]) -> tuple[str, ...]:
    """Return a sentence that names the nodes that only the rules keep from every root, and those rules."""
    rules = network.rules
    if not (unreachable and rules.drop_measure()):
        return ()
    index = get_arc_table(network).node_index
    roots = [index[name] for name in network.outline.roots]
    without_rules = search_breadth_first(list_successors(len(index), number_arc_ends(network)), roots)
    lost = dict.fromkeys(name for name in unreachable if index[name] in without_rules)
    if not lost:
        return ()
    unserved = {*unreachable, *rules.off}
    causes = [rule.explain_cut_off(value, network.outline, lost, unserved) for rule, value in reversed(rules.in_use())]
    return (f"No way to a root is left for {listing(list(lost))}, since {' and '.join(filter(None, causes))}.",)
