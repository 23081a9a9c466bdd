"""The graph of a problem: the part that the roots reach, with nodes and arcs as numbers."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from rspt_core.model.arrays import Floats, Ints, ints
from rspt_core.model.errors import InputError
from rspt_core.model.graph.building import (
    build_graph_arrays,
    compute_distances,
    compute_ordered_distances,
    list_out_arcs,
    order_nodes,
)
from rspt_core.model.graph.permitted import ArcRow, explain_cut_off_nodes, find_allowed_arcs, mark_arcs, number_row
from rspt_core.model.graph.scaling import scale_tiny_values, scale_to_integers
from rspt_core.model.network import Network, get_arc_table
from rspt_core.model.problem import Problem
from rspt_core.model.rules import Rule
from rspt_core.model.rules.table import CURRENT
from rspt_core.support.wording import drop_noise, listing

# A tree is an array that gives each node its in-arc, with -1 for node 0.
Tree = Ints


class Graph:
    """A problem with its nodes and arcs numbered, as the solvers and kernels take it.

    Node 0 is the root, and the numbering is topological if the network is acyclic. With several roots, node 0 is a
    hidden one with an arc of cost 0 to each. Arcs into a root and nodes that are switched off are left out. `names`
    gives each node's name, `index` each name's node, and `reported_nodes` the nodes that a result reports. `allowed`
    marks the arcs that the rules leave to a tree.

    Costs are the user's times `scale`. `integer_costs` and `integer_weights` say whether scaling made all costs and all
    weights integers, and `given_as_integers` whether both were integers already. Over scenarios, a regret is held as
    the sum of the `worst_count` worst and not as their mean, which keeps it an integer too.

    `measure` is the criterion with the caution. A node's value under it is held like a regret, times `value_scale`.
    `integer_values` says whether values are integers, which they are not if they are relative or blended.
    """

    def __init__(self, problem: Problem) -> None:
        self.roots, self.rules = problem.roots, problem.rules
        self.root_set = frozenset(self.roots)
        self.worst_count, self.measure = problem.worst_count, problem.rules.measure
        self.scenario_names = (
            problem.network.scenarios.names if problem.network.scenarios and problem.over_scenarios else ()
        )
        self._outline = problem.network.outline if self.rules.drop_measure() else None
        self._build_arrays(problem)
        self.acyclic = bool(np.all(self.arrays.tail < self.arrays.head))
        closed = mark_arcs(problem.network, self.rules.find_closed_arcs(self._outline) if self._outline else ())
        self.allowed, served = find_allowed_arcs(self.arrays, np.append(closed, False)[self.network_arc])
        hidden_root = len(self.roots) > 1
        self.index = {self.names[node]: node for node in np.flatnonzero(served)[hidden_root:].tolist()}
        # The nodes that a result lists, in the network's order.
        self.reported_names = [
            name for name in problem.network.nodes if name in self.index and name not in self.root_set
        ]
        self.reported_nodes = [self.index[name] for name in self.reported_names]
        self.unreachable = tuple(
            name for name in problem.network.nodes if name not in self.index and name not in self.rules.off
        )
        self.notes = explain_cut_off_nodes(problem.network, self.unreachable)
        if self.rules.target in self.unreachable:
            raise InputError(" ".join([f"no root reaches the target {self.rules.target!r}.", *self.notes]).rstrip("."))
        if outline := self._outline:
            self.notes += tuple(note for rule, value in self.rules.in_use() for note in rule.list_notes(value, outline))
        self._set_weights()
        self._set_rows()

    def _build_arrays(self, problem: Problem) -> None:
        table = get_arc_table(problem.network)
        place = table.node_index
        roots = [place[name] for name in self.roots]
        root, joined = (len(place), roots) if len(roots) > 1 else (roots[0], [])
        tail = np.concatenate((table.ends[:, 0], ints(len(joined), root)))
        head = np.concatenate((table.ends[:, 1], np.array(joined, dtype=np.int64)))
        live = (tail == len(place)) | ~np.isin(head, roots)
        if self._outline:
            live[: len(problem.network.arcs)] &= ~mark_arcs(
                problem.network, self.rules.find_removed_arcs(self._outline)
            )
        out, heads = list_out_arcs(len(place) + 1, tail, live), head.tolist()

        if problem.network.scenarios and problem.over_scenarios:
            costs, terms = problem.network.scenarios.costs, len(problem.network.scenarios)
        else:
            costs, terms = table.cost_limits, 1
        costs = np.hstack((costs, np.zeros((len(costs), len(joined)))))
        self.given_as_integers = bool(np.all(costs == np.round(costs)))
        scaled = scale_to_integers(
            costs,
            terms * len(place),
            lambda: terms * max(compute_distances(out, heads, costs.max(axis=0), root).values()),
        )
        self.integer_costs = scaled is not None
        costs, self._unit = scaled or scale_tiny_values(costs)
        self.scale = float(1 / self._unit)
        lower, upper = costs.min(axis=0), costs.max(axis=0)

        order = order_nodes(out, heads, list(compute_distances(out, heads, lower + upper, root)))
        rank = np.full(len(place) + 1, -1, dtype=np.int64)
        rank[order] = np.arange(len(order))
        kept = np.flatnonzero((rank[tail] >= 0) & live)
        kept = kept[np.lexsort((rank[tail[kept]], rank[head[kept]]))]
        self.network_arc = np.where(kept < len(problem.network.arcs), kept, -1)  # -1 for the arcs of a hidden root
        self.names = [problem.network.nodes[node] if node < len(place) else "" for node in order]
        self.node_count, self.arc_count = len(order), len(kept)
        self.scenario_costs = np.ascontiguousarray(costs[: len(self.scenario_names), kept])  # by scenario and arc
        tail, head, lower, upper = rank[tail[kept]], rank[head[kept]], lower[kept], upper[kept]
        distances = (compute_ordered_distances(len(order), tail, head, cost) for cost in (lower, upper))
        self.arrays = build_graph_arrays(tail, head, lower, upper, *distances)

    def _set_weights(self) -> None:
        weight = np.zeros(self.node_count)
        weight[self.reported_nodes] = self.rules.list_weights(self.reported_names)
        self.given_as_integers &= bool(np.all(weight == np.round(weight)))
        scaled = scale_to_integers(weight, 1, weight.max)
        self.integer_weights = scaled is not None
        self.weight, weight_unit = scaled or scale_tiny_values(weight)
        self._regret_unit = self._unit / self.worst_count
        self._value_unit = Fraction(1, self.worst_count) if self.measure.is_relative else self._regret_unit
        self._total_unit = self._value_unit * weight_unit
        self.value_scale, self.total_scale = float(1 / self._value_unit), float(1 / self._total_unit)
        fractional = self.measure.is_relative or self.measure.is_blended
        self.integer_values = self.integer_costs and not fractional
        self.given_as_integers &= not fractional

    def _set_rows(self) -> None:
        self.rows: list[ArcRow] = []  # the linear constraints of the rules
        self.row_rules: list[Rule[Any]] = []  # the rules that they come from
        for rule, value in self.rules.in_use():
            if self._outline and (rows := list(rule.rows(value, self._outline))):
                self.rows += [number_row(row, self.find_arc) for row in rows]
                self.row_rules.append(rule)

    @cached_property
    def current_arcs(self) -> Ints:
        """Each node's in-arc in the current tree, or -1 if it has none that can be used."""
        arcs = np.full(self.node_count, -1, dtype=np.int64)
        if self._outline and self.rules.current:
            for node, above in CURRENT.select_usable(self._outline).items():
                if (arc := self.find_arc(above, node)) is not None:
                    arcs[self.index[node]] = arc
        return arcs

    def obeys_rows(self, tree: Tree) -> bool:
        """Return whether a tree satisfies the linear constraints of the rules."""
        if not self.rows:
            return True
        in_tree = np.zeros(self.arc_count, dtype=np.bool_)
        in_tree[tree[1:]] = True
        return all(row.holds_on(in_tree[row.arcs]) for row in self.rows)

    def sum_weighted(self, regret: Floats) -> float:
        """Return the cost of a tree whose nodes have these regrets: their weighted sum."""
        counted = self.weight > 0
        return float((self.weight[counted] * regret[counted]).sum())

    def unscale(self, length: float) -> float:
        """Convert a path's cost, or a regret in one scenario, to the user's units."""
        return _to_user_units(length, self._unit, self.integer_costs)

    def unscale_regret(self, regret: float) -> float:
        """Convert a node's worst-case regret to the user's units."""
        return _to_user_units(regret, self._regret_unit, self.integer_costs)

    def unscale_value(self, value: float) -> float:
        """Convert a node's value under the criterion and the caution to the user's units."""
        return _to_user_units(value, self._value_unit, self.integer_values)

    def unscale_total(self, cost: float) -> float:
        """Convert a tree's cost to the user's units."""
        return _to_user_units(cost, self._total_unit, self.integer_values and self.integer_weights)

    def name_lengths(self, lengths: Floats) -> dict[str, float]:
        """Convert each reported node's path cost to the user's units, and return them by name."""
        return self._name_numbers(lengths, self._unit, self.integer_costs)

    def name_regrets(self, regrets: Floats) -> dict[str, float]:
        """Convert each reported node's worst-case regret to the user's units, and return them by name."""
        return self._name_numbers(regrets, self._regret_unit, self.integer_costs)

    def name_values(self, values: Floats) -> dict[str, float]:
        """Convert each reported node's value to the user's units, and return them by name."""
        return self._name_numbers(values, self._value_unit, self.integer_values)

    def name_parents(self, tree: Tree) -> dict[str, str]:
        """Return each reported node's parent in the tree, by name."""
        parents = self.arrays.tail[tree[self.reported_nodes]].tolist()
        return dict(zip(self.reported_names, [self.names[node] for node in parents], strict=True))

    def _name_numbers(self, numbers: Floats, unit: Fraction, whole: bool) -> dict[str, float]:
        numbers = numbers[self.reported_nodes]
        if unit == 1 and np.all((numbers % 0.5 == 0) & (numbers < 1e12)):  # nothing to convert, and no noise to drop
            converted = [int(number) if number.is_integer() else number for number in numbers.tolist()]
        else:
            converted = [_to_user_units(number, unit, whole) for number in numbers.tolist()]
        return dict(zip(self.reported_names, converted, strict=True))

    def list_in_arcs(self, node: int) -> range:
        """Return the numbers of the arcs whose head is `node`."""
        return range(self.arrays.in_start[node], self.arrays.in_start[node + 1])

    def path(self, tree: Tree, node: int) -> list[int]:
        """Return the tree's arcs from node 0 to `node`."""
        arcs = []
        while node:
            arcs.append(int(tree[node]))
            node = self._tails[arcs[-1]]
        return arcs[::-1]

    def list_path_names(self, path: list[int]) -> tuple[str, ...]:
        """Return the names of the nodes on a path from node 0, without a hidden root."""
        names = tuple(self.names[node] for node in self.arrays.head[path])
        return names if len(self.roots) > 1 else (*self.roots, *names)

    def find_cut_off_nodes(self, tree: Tree) -> Ints:
        """Return the nodes whose parents lead round a cycle and not to the root."""
        ancestor = np.concatenate(([0], self.arrays.tail[tree[1:]]))
        for _ in range(self.node_count.bit_length()):
            ancestor = ancestor[ancestor]
        return np.flatnonzero(ancestor)

    def find_arc(self, tail: str, head: str) -> int | None:
        """Return the number of the arc between two named nodes, or None if there is none."""
        if tail not in self.index or head not in self.index:
            return None
        arcs = self.list_in_arcs(self.index[head])
        try:
            return self._tails.index(self.index[tail], arcs.start, arcs.stop)
        except ValueError:
            return None

    def find_nodes(self, names: Iterable[str | None]) -> Ints:
        """Return the number of each named node, or -1 where no tree serves such a node."""
        index: Mapping[Any, int] = self.index
        return np.array([index.get(name, -1) for name in names], dtype=np.int64)

    def find_arcs(self, tails: Ints, heads: Ints) -> Ints:
        """Return the arc from each tail to its head, or -1 where there is none. A node may be -1 too."""
        keys = np.append(self.arrays.head * self.node_count + self.arrays.tail, self.node_count**2)
        wanted = np.where(tails < 0, -1, heads * self.node_count + tails)
        arcs = np.searchsorted(keys, wanted)
        return np.where(keys[arcs] == wanted, arcs, -1)

    def find_parent_arcs(self, parent: Mapping[str, str]) -> Ints:
        """Return each node's arc from its parent, or -1 where there is none. The arcs need not form a tree."""
        # Roots under a hidden one, and nodes that only rivals pass, have just one allowed arc.
        arcs = ints(self.node_count, -1)
        arcs[self.arrays.head[self.allowed]] = np.flatnonzero(self.allowed)
        nodes = np.array(self.reported_nodes, dtype=np.int64)
        arcs[nodes] = self.find_arcs(self.find_nodes(map(parent.get, self.reported_names)), nodes)
        return arcs

    def find_path(self, names: Sequence[str]) -> list[int]:
        """Return the arcs from node 0 along these nodes, the first of which is a root."""
        arcs = [arc for ends in pairwise(names) if (arc := self.find_arc(*ends)) is not None]
        return [self.list_in_arcs(self.index[names[0]])[0], *arcs] if len(self.roots) > 1 else arcs

    def convert_tree(self, parent: Mapping[Any, Any], *, obey: Literal["all", "arcs", "none"] = "none") -> Tree:
        """Turn a table of parents into arcs. Raises `InputError` if it is no tree, or breaks a rule to `obey`.

        A starting tree need obey only the rules on arcs, and not the rows. One that is only explained need obey none.
        """
        named = {str(node): str(above) for node, above in parent.items() if above is not None}
        if roots := sorted(named.keys() & self.roots):
            raise InputError(f"the root {roots[0]!r} cannot have a parent")
        known = {*self.index, *self.unreachable, *self.rules.off}
        if unknown := [name for name in dict.fromkeys([*named, *named.values()]) if name not in known]:
            raise InputError(f"the tree names nodes that the network lacks: {listing(unknown)}")
        if obey != "none":
            self._check_rules(named, ignore_rows=obey == "arcs")
        if orphans := [name for name in self.reported_names if name not in named]:
            raise InputError(f"the tree gives no parent to {listing(orphans)}")
        tree = self.find_parent_arcs(named)
        if (without_arc := np.flatnonzero(tree[self.reported_nodes] < 0)).size:
            name = self.reported_names[without_arc[0]]
            if named[name] not in self.index:
                raise InputError(f"its parent {named[name]!r} is not reached from the root", place=f"node {name}")
            raise InputError(f"the network has no arc {named[name]} → {name}", place=f"node {name}")
        if lost := [self.names[node] for node in self.find_cut_off_nodes(tree) if self.names[node] in self.index]:
            raise InputError(f"the parents form a cycle that cuts off {listing(lost)}")
        return tree

    def _check_rules(self, parent: Mapping[str, str], ignore_rows: bool) -> None:
        if self._outline is None:
            return
        rules = self.rules.replace(**{rule.key: None for rule in self.row_rules}) if ignore_rows else self.rules
        # A tree from before a failure may still list the failed nodes and those that they cut off.
        off = self.rules.off
        in_use = {
            node: above
            for node, above in parent.items()
            if node in self.index or (above in self.index and node not in off)
        }
        if violation := rules.find_violation(self._outline, in_use):
            raise InputError(violation)

    @cached_property
    def _tails(self) -> list[int]:
        return list(self.arrays.tail.tolist())


def _to_user_units(value: float, unit: Fraction, whole: bool) -> float:
    """Multiply a value by its unit. An integer keeps every digit, and any other value loses its rounding noise."""
    if not (whole and float(value).is_integer()):
        return drop_noise(value * unit.numerator / unit.denominator)
    quotient, rest = divmod(int(value) * unit.numerator, unit.denominator)
    return int(value) * unit.numerator / unit.denominator if rest or quotient >= 1e16 else quotient


class Parents(Mapping[str, str]):
    """A tree by node names, looked up on demand, since most trees in events are never read."""

    def __init__(self, graph: Graph, tree: Tree) -> None:
        self._graph = graph
        self._parent = graph.arrays.tail[tree[1:]].astype(np.int32)

    def __getitem__(self, name: str) -> str:
        if name in self._graph.root_set:
            raise KeyError(name)
        return self._graph.names[int(self._parent[self._graph.index[name] - 1])]

    def __iter__(self) -> Iterator[str]:
        return iter(self._graph.reported_names)

    def __len__(self) -> int:
        return len(self._graph.reported_nodes)


def get_graph(source: Network | Problem) -> Graph:
    """Return the graph of a network under its rules. It is built once, and freed with the network."""
    return Problem.of(source).network.build_once(_build_graph)


def _build_graph(network: Network) -> Graph:
    return Graph(Problem(network))
