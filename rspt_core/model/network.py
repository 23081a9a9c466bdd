"""The frozen network: named nodes, arcs with cost intervals, and a root."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self, TypeVar

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_core.model.frozen import Frozen, freeze
from rspt_core.model.message import Message, Setting
from rspt_core.model.rules import NO_RULES, Outline, Rules
from rspt_core.model.scenario_set import ScenarioSet
from rspt_core.model.topology import find_default_root, find_sources
from rspt_core.support.wording import count, format_rounded, listing

Position = tuple[float, float]
T = TypeVar("T")

# Sums over every path of a large network must stay finite.
LARGEST_COST = 1e100


class Arc(NamedTuple):
    """A directed link with its cost interval. `tail` is a possible parent of `head`."""

    tail: str
    head: str
    lower: float
    upper: float


def find_interval_fault(lower: float, upper: float) -> str | None:
    """Return why two numbers are not a valid cost interval, or None if they are."""
    if 0 <= lower <= upper <= LARGEST_COST:
        return None
    if not (math.isfinite(lower) and math.isfinite(upper)):
        return "costs must be finite numbers"
    if lower < 0 or upper < 0:
        return f"cost {format_rounded(min(lower, upper))} is negative"
    if lower > upper:
        return f"lower {format_rounded(lower)} is above upper {format_rounded(upper)}"
    return f"cost {format_rounded(upper)} is above the limit of {format_rounded(LARGEST_COST)}"


class ArcTable:
    """A network's arcs in other forms, each made on first use. Copies with other rules or positions share it."""

    def __init__(self, network: "Network") -> None:
        self._nodes, self._arcs = network.nodes, network.arcs

    @cached_property
    def node_index(self) -> Mapping[str, int]:
        """Each node's place in `Network.nodes`."""
        return {name: index for index, name in enumerate(self._nodes)}

    @cached_property
    def arc_index(self) -> Mapping[tuple[str, str], int]:
        """Each arc's place in `Network.arcs`, by its ends."""
        return {arc[:2]: index for index, arc in enumerate(self._arcs)}

    @cached_property
    def ends(self) -> Ints:
        """A row (tail, head) for each arc, with each node as its index."""
        index = self.node_index
        numbers = [index[name] for arc in self._arcs for name in arc[:2]]
        ends: Ints = freeze(np.array(numbers, dtype=np.int64).reshape(-1, 2))
        return ends

    @cached_property
    def cost_limits(self) -> Floats:
        """A row of the arcs' lower costs, and a row of their upper costs."""
        limits: Floats = freeze(np.array([[arc.lower for arc in self._arcs], [arc.upper for arc in self._arcs]]))
        return limits


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Network(Frozen):
    """A digraph whose arcs run from the root outward and have uncertain costs. It never changes once made.

    A network that is read from a project carries the rules that were saved with it.

    Parameters
    ----------
    arcs
        Rows of `(tail, head, lower, upper)`. The tail is a possible parent of the head. Names become strings.
    root
        Where every path starts. By default the only node with no in-arc, if there is just one.
    nodes
        Adds nodes without arcs, and fixes the order.
    positions
        `(x, y)` by name, with y growing downward as on a screen.
    notes
        What a reader merged, dropped or repaired.
    scenarios
        For `uncertainty="scenarios"`: by name, each scenario's costs, as a list in the order of `arcs` or as a
        mapping from `(tail, head)`.

    Raises
    ------
    InputError
        If a cost is negative or not finite, lower is above upper, an arc is listed twice or joins a node to itself,
        or the root is no node.

    Examples
    --------
    >>> Network([("s", "a", 1, 5), ("a", "b", 2, 2)])
    <Network of 3 nodes, 2 arcs, root 's'>
    """

    arcs: tuple[Arc, ...]
    nodes: tuple[str, ...]
    root: str | None
    positions: Mapping[str, Position]
    notes: tuple[str, ...]
    scenarios: ScenarioSet | None
    rules: Rules = NO_RULES

    def __init__(
        self,
        arcs: Iterable[tuple[Any, Any, float, float]] = (),
        root: Any = None,
        *,
        nodes: Iterable[Any] = (),
        positions: Mapping[Any, Position] | None = None,
        notes: Iterable[str] = (),
        scenarios: Mapping[Any, Any] | None = None,
    ) -> None:
        checked = tuple(_check_arcs(arcs))
        names = dict.fromkeys([*map(str, nodes), *[name for arc in checked for name in arc[:2]]])
        placed = {str(name): (float(x), float(y)) for name, (x, y) in (positions or {}).items() if str(name) in names}
        self._set_fields(arcs=checked, nodes=tuple(names), positions=placed, notes=tuple(notes))
        self._set_fields(scenarios=_check_scenarios(scenarios, checked) if scenarios else None)
        self._set_fields(root=self._find_default_root() if root is None else self._check_root(root))

    def __eq__(self, other: object) -> bool:
        """Compare everything but the notes."""
        if not isinstance(other, Network):
            return NotImplemented
        return self._comparison_key() == other._comparison_key() and self.positions == other.positions

    def __hash__(self) -> int:
        return hash(self._comparison_key())

    def _comparison_key(self) -> tuple[object, ...]:
        return self.arcs, self.nodes, self.root, self.scenarios, self.rules

    def __repr__(self) -> str:
        return f"<Network of {count(len(self.nodes), 'node')}, {count(len(self.arcs), 'arc')}, root {self.root!r}>"

    def arc(self, tail: str, head: str) -> Arc | None:
        """Return the arc from `tail` to `head`, or None if there is none."""
        index = get_arc_table(self).arc_index.get((tail, head))
        return None if index is None else self.arcs[index]

    def with_root(self, root: Any) -> Self:
        """Return the same network with another root. Raises `InputError` if its rules do not allow that root."""
        return self._replace_and_check(root=self._check_root(root))

    def with_scenarios(self, scenarios: Mapping[Any, Any]) -> Self:
        """Return the same network with these scenarios."""
        return self._replace(scenarios=_check_scenarios(scenarios, self.arcs))

    def with_rules(self, rules: Rules) -> Self:
        """Return the same network with these rules in place of its own. Raises `InputError` if they do not fit."""
        return self if rules == self.rules else self._replace_and_check(rules=rules)

    def with_positions(self, positions: Mapping[str, Position]) -> Self:
        """Return the same network with these positions."""
        return self._replace(positions=positions)

    def with_notes(self, notes: Iterable[str]) -> Self:
        """Return the same network with these notes."""
        return self._replace(notes=tuple(notes))

    @cached_property
    def outline(self) -> Outline:
        """The network as its rules see it."""
        arcs = get_arc_table(self).arc_index.keys()
        return self.rules.make_outline(self.root, frozenset(self.nodes), arcs, bool(self.scenarios))

    def build_once(self, build: "Callable[[Network], T]") -> T:
        """Return `build(self)`, which is computed at the first call and then kept as long as this network lives."""
        if build not in self._built:
            self._built[build] = build(self)
        built: T = self._built[build]
        return built

    @cached_property
    def _built(self) -> dict[object, Any]:
        return {}

    def _replace(self, **changes: Any) -> Self:
        """Return a copy with other values for some fields, but the same nodes and arcs, which are not checked again."""
        changed = object.__new__(type(self))
        changed.__setstate__(self.__getstate__() | changes)
        vars(changed)["_built"] = {ArcTable: get_arc_table(self)}
        return changed

    def _replace_and_check(self, **changes: Any) -> Self:
        changed = self._replace(**changes)
        if changed.rules:
            changed.rules.check(changed.outline)
        return changed

    def _check_root(self, root: Any) -> str:
        if str(root) not in self.nodes:
            raise InputError(f"the root {str(root)!r} is not a node; the nodes are {listing(self.nodes) or 'none'}")
        return str(root)

    def _find_default_root(self) -> str | None:
        root = find_default_root(len(self.nodes), number_arc_ends(self))
        return None if root is None else self.nodes[root]


def _check_arcs(arcs: Iterable[tuple[Any, Any, float, float]]) -> Iterable[Arc]:
    seen: set[tuple[str, str]] = set()
    for row in arcs:
        try:
            tail, head, lower, upper = row
            arc = Arc(str(tail), str(head), float(lower), float(upper))
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"an arc is (tail, head, lower, upper) with two numbers, not {row!r}") from None
        ends = arc[:2]
        fault = find_interval_fault(arc.lower, arc.upper)
        if ends in seen:
            fault = "it is listed twice"
        elif arc.tail == arc.head:
            fault = "it joins a node to itself"
        if fault:
            raise InputError(fault, place=f"arc {arc.tail} → {arc.head}")
        seen.add(ends)
        yield arc


def _check_scenarios(given: Mapping[Any, Any], arcs: tuple[Arc, ...]) -> ScenarioSet:
    scenarios = ScenarioSet.of(given, [arc[:2] for arc in arcs])
    costs = scenarios.costs
    if costs.shape[1] != len(arcs):
        raise InputError(f"each scenario has {count(costs.shape[1], 'cost')}, but there are {count(len(arcs), 'arc')}")
    invalid = np.argwhere(~((costs >= 0) & (costs <= LARGEST_COST)))
    if len(invalid):
        row, column = invalid[0]
        place = f"scenario {scenarios.names[row]}, arc {arcs[column].tail} → {arcs[column].head}"
        raise InputError(str(find_interval_fault(costs[row, column], costs[row, column])), place=place)
    return scenarios


def get_arc_table(network: Network) -> ArcTable:
    """Return the network's table of arcs."""
    return network.build_once(ArcTable)


def number_arc_ends(network: Network) -> Ints:
    """Return a row (tail, head) for each arc, with each node as its index in `network.nodes`."""
    return get_arc_table(network).ends


def list_sources(network: Network) -> list[str]:
    """Return the names of the nodes that could be the root, as `find_sources` defines them."""
    return [network.nodes[node] for node in find_sources(len(network.nodes), number_arc_ends(network))]


def require_root(network: Network) -> str:
    """Return the network's root. Raises `ChoiceNeeded`, with the candidates, if it has none."""
    if network.root is not None:
        return network.root
    if not network.nodes:
        raise InputError("the network has no nodes")
    found = list_sources(network)
    reason = f"{listing(found)} have no in-arc" if found else f"every node has an in-arc ({listing(network.nodes)})"
    raise ChoiceNeeded(
        f"no clear root: {reason}",
        advice=Message("Choose one with ", Setting("root")),
        option="root",
        candidates=found or network.nodes,
    )
