"""The problem of the open document as arrays, so that 140,000 arcs are edited and drawn at once."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, repeat

import numpy as np

from rspt_core.evaluation.objectives import find_objective
from rspt_core.formats.pipeline.project import make_uncosted_error
from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.frozen import Frozen
from rspt_core.model.network import Arc, Network, number_arc_ends
from rspt_core.model.problem import Problem
from rspt_core.model.rules import NO_RULES, Outline, Rules
from rspt_core.model.scenario_set import ScenarioSet
from rspt_core.model.topology import Topology, compute_topology, find_default_root, find_sources

Pair = tuple[str, str]

_INDEPENDENT_OF_COSTS = ("index", "root", "sources", "topology", "_sorted_keys")  # cached properties


def as_rows(values: Iterable[int] = ()) -> Ints:
    """Return whole numbers as an array, such as the rows of some nodes."""
    return np.fromiter(values, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class NetworkArrays(Frozen):
    """A network and its rules as arrays. It is immutable, so a job may read it. Nodes and arcs are known by row.

    Rules name their nodes and arcs; `find_node_rows` and `find_arc_rows` give the rows.
    """

    names: tuple[str, ...] = ()
    ends: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))  # rows of (tail, head)
    costs: Floats = field(default_factory=lambda: np.empty((0, 2)))  # rows of (lower, upper); NaN if uncosted
    chosen_root: str | None = None
    rules: Rules = NO_RULES
    scenarios: ScenarioSet | None = None  # with a column of costs for each row of `ends`
    _source: Network | None = field(default=None, init=False, repr=False)  # `replace` resets it

    @classmethod
    def of(cls, network: Network, uncosted: Collection[Pair] = ()) -> "NetworkArrays":
        """Convert a network to arrays. Whatever costs it holds for the `uncosted` arcs are dropped."""
        costs = np.fromiter((cost for arc in network.arcs for cost in arc[2:]), dtype=float).reshape(-1, 2)
        structure = cls(network.nodes, number_arc_ends(network), costs, network.root, network.rules, network.scenarios)
        if uncosted:
            return structure.with_costs(structure.find_arc_rows(uncosted), np.nan)
        object.__setattr__(structure, "_source", network)  # the arrays are still being made
        return structure

    def with_costs(self, rows: Ints, cost: float) -> "NetworkArrays":
        """Return a copy in which these arcs have one cost, at both ends of their intervals and in every scenario."""
        costs, scenarios = self.costs.copy(), self.scenarios
        costs[rows] = cost
        if scenarios:
            listed = scenarios.costs.copy()
            listed[:, rows] = cost
            scenarios = ScenarioSet(scenarios.names, listed, scenarios.times, scenarios.worst_share)
        return replace(self, costs=costs, scenarios=scenarios)

    def with_intervals(self, costs: Floats) -> "NetworkArrays":
        """Return a copy with other intervals. It keeps what has been computed from the nodes and arcs alone."""
        edited = replace(self, costs=costs)
        vars(edited).update({name: vars(self)[name] for name in _INDEPENDENT_OF_COSTS if name in vars(self)})
        return edited

    @cached_property
    def uncosted(self) -> Ints:
        """The arcs that were drawn but have no cost yet."""
        return np.flatnonzero(np.isnan(self.costs[:, 0]))

    def check_costed(self) -> None:
        """Raise `InputError` if an arc has no cost yet."""
        if self.uncosted.size:
            raise make_uncosted_error(self.pairs(self.uncosted), "Press Tab on the canvas to give each its cost")

    @cached_property
    def network(self) -> Network:
        """The network with its rules, with the arcs in the same order. It is slow to build, so ask for it in a job.

        Raises `InputError` while an arc has no cost, so that nothing is computed from a made-up one.
        """
        if self._source is not None:
            return self._source
        self.check_costed()
        arcs = self.arcs(np.arange(len(self.ends)))
        return Network(arcs, self.chosen_root, nodes=self.names, scenarios=self.scenarios).with_rules(self.rules)

    @cached_property
    def problem(self) -> Problem:
        """The problem that `network` poses."""
        return Problem(self.network)

    def owns(self, problem: Problem) -> bool:
        """Return whether `problem` is the very object that `self.problem` gives. This never builds one."""
        return problem is self.__dict__.get("problem")  # where `cached_property` keeps its value

    def to_saved_network(self, positions: Mapping[str, tuple[float, float]]) -> Network:
        """Return the network with these positions and no notes, as it is saved.

        Uncosted arcs cost 0 in it, so it must go into a `Project` that lists them.
        """
        costed = self.with_costs(self.uncosted, 0) if self.uncosted.size else self
        return costed.network.with_positions(positions).with_notes(())

    def is_same_problem(self, other: "NetworkArrays") -> bool:
        """Return whether a result of one is true of the other.

        `Problem.same_as` decides. Building a large problem would stall the window, so a checksum first rules out most.
        """
        if self.uncosted.size or other.uncosted.size:
            return self is other
        return self is other or (self.checksum == other.checksum and self.problem.same_as(other.problem))

    @cached_property
    def checksum(self) -> int:
        """A hash that is equal for arrays that pose the same problem, whatever the order of nodes and arcs."""
        names = np.fromiter(map(hash, self.names), np.int64, len(self.names))
        scenarios = find_objective(self.rules).select_scenarios(self.scenarios)
        costs = scenarios.costs.T if scenarios else self.costs
        bits = (costs + 0.0).view(np.int64)  # adding zero turns -0.0 into 0.0
        arcs = (3 * names[self.ends[:, 0]] + names[self.ends[:, 1]] | 1) * (1 + (bits ^ bits >> 32).sum(axis=1))
        return hash((int(names.sum()), int(arcs.sum()), self.root_name, self.rules.select_for_comparison()))

    @cached_property
    def index(self) -> dict[str, int]:
        """Each node's row, by name."""
        return {name: node for node, name in enumerate(self.names)}

    @cached_property
    def root(self) -> int | None:
        """The chosen root, or else the only node with no in-arc."""
        if self.chosen_root is not None:
            return self.index[self.chosen_root]
        return find_default_root(len(self.names), self.ends)

    @property
    def root_name(self) -> str | None:
        """The name of `root`."""
        return None if self.root is None else self.names[self.root]

    @cached_property
    def named_roots(self) -> list[int]:
        """The root and then the extra roots, also those that are switched off."""
        rows: list[int] = self.find_node_rows(self.rules.list_roots(self.root_name)).tolist()
        return rows

    @cached_property
    def roots(self) -> Ints:
        """The roots that are switched on."""
        return self.find_node_rows(self.rules.list_active_roots(self.root_name))

    @cached_property
    def sources(self) -> Ints:
        """The nodes that could be the root, since they have no in-arc."""
        return find_sources(len(self.names), self.ends)

    @cached_property
    def topology(self) -> Topology:
        """The cycles and unreachable nodes of the part that is switched on, seen from all roots."""
        hidden_root, off = len(self.names), self.find_node_rows(self.rules.off)
        if not off.size and not self.rules.extra_roots:
            return compute_topology(len(self.names), self.ends, self.root)
        rows = np.delete(np.arange(len(self.ends)), self.find_incident_arcs(off))
        ends = np.vstack((self.ends[rows], np.column_stack((np.full_like(self.roots, hidden_root), self.roots))))
        found = compute_topology(hidden_root + 1, ends, None if self.root is None else hidden_root)
        return Topology(rows[found.closing_arcs], np.setdiff1d(found.unreachable, off), found.has_root)

    def check_rules(self) -> None:
        """Raise `InputError` if the rules do not fit, without building the whole network."""
        self.rules.check(self._make_outline())

    def repair_rules(self) -> Rules:
        """Return the rules without those that an edit has made void, such as the pin of a deleted arc."""
        return self.rules.repair(self._make_outline()) if self.rules else self.rules

    def _make_outline(self) -> Outline:
        """Describe the network to its rules, with only the arcs that they name."""
        arcs = set(self.pairs(self.find_arc_rows(self.rules.list_named_arcs())))
        return self.rules.make_outline(self.root_name, self.index, arcs, bool(self.scenarios))

    def prepare(self) -> None:
        """Fill the slow caches in a job, so that the window need not wait for them."""
        for cached in ("checksum", "topology", "_sorted_keys"):
            getattr(self, cached)

    def arc(self, row: int) -> Arc:
        """Return the arc in this row."""
        (tail, head), (lower, upper) = self.ends[row].tolist(), self.costs[row].tolist()
        return Arc(self.names[tail], self.names[head], lower, upper)

    def arcs(self, rows: Ints) -> Iterable[Arc]:
        """Return the arcs in these rows."""
        names = np.array(self.names, dtype=object)
        return map(Arc, *names[self.ends[rows].T].tolist(), *self.costs[rows].T.tolist())

    def pairs(self, rows: Ints) -> list[Pair]:
        """Return the names (tail, head) of the arcs in these rows."""
        return [(self.names[tail], self.names[head]) for tail, head in self.ends[rows].tolist()]

    def scenario_costs(self, rows: Ints) -> Floats | None:
        """Return these arcs' costs, with a row for each scenario, or None if there are no scenarios."""
        return self.scenarios.costs[:, rows] if self.scenarios else None

    def find_node_rows(self, names: Iterable[str]) -> Ints:
        """Return the rows of these nodes. Names that the network lacks are skipped."""
        return as_rows(self.index[name] for name in names if name in self.index)

    def find_arc_rows(self, pairs: Iterable[Pair]) -> Ints:
        """Return the rows of these arcs (tail, head). Pairs that are not arcs are skipped."""
        ends = as_rows(map(self.index.get, chain.from_iterable(pairs), repeat(-1))).reshape(-1, 2)
        if not ends.size:
            return as_rows()
        rows = self.find(ends[(ends >= 0).all(axis=1)])
        return rows[rows >= 0]

    def find(self, ends: Ints) -> Ints:
        """Return the row of each arc (tail, head), or -1 where there is none."""
        if not len(self.ends):
            return np.full(len(ends), -1)
        keys, rows = self._sorted_keys
        wanted = ends[:, 0] * len(self.names) + ends[:, 1]
        place = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[place] == wanted, rows[place], -1)

    def find_incident_arcs(self, nodes: Ints, *, both_ends: bool = False) -> Ints:
        """Return the rows of the arcs with one end, or both, among these nodes."""
        among = np.zeros(len(self.names), dtype=bool)
        among[nodes] = True
        tail, head = among[self.ends[:, 0]], among[self.ends[:, 1]]
        return np.flatnonzero(tail & head if both_ends else tail | head)

    @cached_property
    def _sorted_keys(self) -> tuple[Ints, Ints]:
        keys = self.ends[:, 0] * len(self.names) + self.ends[:, 1]
        rows = np.argsort(keys, kind="stable")
        return keys[rows], rows
