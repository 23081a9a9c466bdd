"""The rules of a problem: the kind of uncertainty, how much each node counts, and what the tree may use."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rspt_core.model.errors import InputError
from rspt_core.support.wording import listing

Ends = tuple[str, str]

UNCERTAINTIES = ("intervals", "scenarios")
# The keywords of `solve` and `evaluate` that set rules. Each is also a flag.
RULE_KEYWORDS = ("uncertainty", "worst_share", "extra_root", "weight", "weights", "target", "pin", "forbid", "off")
LARGEST_WEIGHT = 1e100


@dataclass(frozen=True)
class Rules:
    """The default is the plain problem: intervals, one root, and a free choice of arcs.

    Rules that contradict each other are refused here. `Problem` checks that they fit its network.
    """

    uncertainty: str = "intervals"
    worst_share: float | None = None  # in percent; None takes the scenarios' own
    extra_roots: tuple[str, ...] = ()
    weights: Mapping[str, float] = field(default_factory=dict, hash=False)  # only those other than 1
    target: str | None = None
    pinned: frozenset[Ends] = frozenset()
    forbidden: frozenset[Ends] = frozenset()
    off: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        if self.uncertainty not in UNCERTAINTIES:
            raise InputError(f"the uncertainty is {' or '.join(UNCERTAINTIES)}, not {self.uncertainty!r}")
        if self.worst_share is not None:
            vars(self)["worst_share"] = _number(self.worst_share, 100, "the worst share is a percentage from 0 to 100")
        weights = {name: _weight(name, weight) for name, weight in self.weights.items()}
        vars(self)["weights"] = {name: weight for name, weight in weights.items() if weight != 1}
        vars(self)["extra_roots"] = tuple(dict.fromkeys(self.extra_roots))
        if self.target in self.off:
            raise InputError(f"the target {self.target!r} is switched off")
        if both := self.pinned & self.forbidden:
            raise InputError(f"an arc cannot be both pinned and forbidden: {arc_listing(both)}")
        _check_pins(self.pinned)

    def weight_of(self, node: str) -> float:
        """How much the node's regret counts in a tree's cost."""
        return self.weights.get(node, 1.0) if self.target in (None, node) else 0.0

    def with_keywords(self, keywords: Mapping[str, Any]) -> "Rules":
        """These rules together with those of `RULE_KEYWORDS`. A keyword that is None changes nothing."""
        given = {name: value for name, value in keywords.items() if value is not None}
        for name in given.keys() - RULE_KEYWORDS:
            raise InputError(f"there is no rule {name!r}; choose from {', '.join(RULE_KEYWORDS)}")
        weights = [pair for name in ("weights", "weight") for pair in _pairs(given.get(name, ()), name, "node, weight")]
        return Rules(
            given.get("uncertainty", self.uncertainty),
            given.get("worst_share", self.worst_share),
            (*self.extra_roots, *_names(given.get("extra_root", ()))),
            {**self.weights, **{str(node): _weight(str(node), weight) for node, weight in weights}},
            str(given["target"]) if "target" in given else self.target,
            self.pinned | _arcs(given.get("pin", ()), "pin"),
            self.forbidden | _arcs(given.get("forbid", ()), "forbid"),
            self.off | frozenset(_names(given.get("off", ()))),
        )

    def renamed(self, old: str, new: str) -> "Rules":
        """The same rules after a node has got another name."""

        def name(node: str) -> str:
            return new if node == old else node

        return replace(
            self,
            extra_roots=tuple(map(name, self.extra_roots)),
            weights={name(node): weight for node, weight in self.weights.items()},
            target=None if self.target is None else name(self.target),
            pinned=frozenset((name(tail), name(head)) for tail, head in self.pinned),
            forbidden=frozenset((name(tail), name(head)) for tail, head in self.forbidden),
            off=frozenset(map(name, self.off)),
        )

    def within(self, has_node: Callable[[str], bool], has_arc: Callable[[Ends], bool]) -> "Rules":
        """The rules that are left after nodes or arcs have been deleted."""
        return replace(
            self,
            extra_roots=tuple(filter(has_node, self.extra_roots)),
            weights={node: weight for node, weight in self.weights.items() if has_node(node)},
            target=self.target if self.target is not None and has_node(self.target) else None,
            pinned=frozenset(filter(has_arc, self.pinned)),
            forbidden=frozenset(filter(has_arc, self.forbidden)),
            off=frozenset(filter(has_node, self.off)),
        )


def arc_listing(arcs: Iterable[Ends]) -> str:
    return listing([f"{tail} → {head}" for tail, head in sorted(arcs)])


def _check_pins(pinned: frozenset[Ends]) -> None:
    parent: dict[str, str] = {}
    for tail, head in sorted(pinned):
        if parent.setdefault(head, tail) != tail:
            raise InputError(f"{head} can have one parent, but {parent[head]} → {head} and {tail} → {head} are pinned")
    cleared: set[str] = set()
    for node in parent:
        climb: dict[str, None] = {}
        while node in parent and node not in cleared and node not in climb:
            climb[node], node = None, parent[node]
        if node in climb:
            ring = list(climb)[list(climb).index(node) :]
            raise InputError(f"the pinned arcs form a ring: {arc_listing((parent[head], head) for head in ring)}")
        cleared.update(climb)


def _weight(node: str, value: Any) -> float:
    return _number(value, LARGEST_WEIGHT, f"the weight of node {node!r} must be a finite number, 0 or more")


def _number(value: Any, most: float, rule: str) -> float:
    try:
        found = float(value)
    except (TypeError, ValueError, OverflowError):
        found = math.nan
    if not 0 <= found <= most:
        raise InputError(f"{rule}, not {value!r}")
    return found


def _is_single(value: Any) -> bool:
    return isinstance(value, str) or not isinstance(value, Iterable)


def _names(value: Any) -> list[str]:
    """One name, or several."""
    return [str(value)] if _is_single(value) else list(map(str, value))


def _pairs(value: Any, keyword: str, shape: str) -> list[tuple[Any, Any]]:
    """One pair, several, or a mapping."""
    items = list(value.items()) if isinstance(value, Mapping) else [value] if _is_single(value) else list(value)
    if len(items) == 2 and all(map(_is_single, items)):
        items = [items]
    for item in items:
        if _is_single(item) or len(item) != 2:
            raise InputError(f"{keyword} takes pairs ({shape}), not {item!r}")
    return [tuple(item) for item in items]


def _arcs(value: Any, keyword: str) -> frozenset[Ends]:
    return frozenset((str(tail), str(head)) for tail, head in _pairs(value, keyword, "tail, head"))


NO_RULES = Rules()
