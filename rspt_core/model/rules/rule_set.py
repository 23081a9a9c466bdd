"""The values that one problem gives to the rules."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

from rspt_core.model.errors import InputError
from rspt_core.model.frozen import freeze
from rspt_core.model.measure import Measure
from rspt_core.model.rules import table
from rspt_core.model.rules.rule import ArcMap, Ends, NodeMap, Outline, Rule, RuleValues
from rspt_core.model.rules.table import RULES, list_rule_options


class Rules(RuleValues):
    """The value of each rule that is in use, by its key. It never changes.

    With no rule, regret is over intervals, there is one root, and the tree may use any arc.

    >>> Rules(off=["a"], target=None)
    Rules(off=frozenset({'a'}))
    """

    def __init__(self, **values: Any) -> None:
        if unknown := sorted(values.keys() - RULES.keys()):
            raise InputError(f"there is no rule {unknown[0]!r}; choose from {', '.join(RULES)}")
        converted = {key: rule.convert(values[key]) for key, rule in RULES.items() if values.get(key) is not None}
        self._values = {key: freeze(value) for key, value in converted.items() if value != RULES[key].default}

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(repr(self.to_json()))

    def __repr__(self) -> str:
        return f"Rules({', '.join(f'{key}={value!r}' for key, value in self.items())})"

    def __getstate__(self) -> dict[str, Any]:
        return {"values": self._values}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._values = {key: freeze(value) for key, value in state["values"].items()}

    def in_use(self) -> list[tuple[Rule[Any], Any]]:
        """Return each rule that is in use with its value, in the order of the table."""
        return [(RULES[key], value) for key, value in self._values.items()]

    # Short ways to the built-in rules. Any rule's value is `rule.value_in(rules)`.

    @property
    def uncertainty(self) -> str:
        """What regret is taken over: "intervals" or "scenarios"."""
        return table.UNCERTAINTY.value_in(self)

    @property
    def worst_share(self) -> float | None:
        """The percentage of worst scenarios that count, or None to use the scenarios' own."""
        share: float | None = table.WORST_SHARE.value_in(self)
        return share

    @cached_property
    def measure(self) -> Measure:
        """The criterion and the caution."""
        return Measure(table.CRITERION.value_in(self), table.CAUTION.value_in(self))

    @property
    def extra_roots(self) -> tuple[str, ...]:
        """The roots beside the network's own."""
        return table.EXTRA_ROOTS.value_in(self)

    @property
    def weights(self) -> Mapping[str, float]:
        """The weights other than 1, by node."""
        return table.WEIGHTS.value_in(self)

    @property
    def target(self) -> str | None:
        """The only node whose regret counts, if there is one."""
        return table.TARGET.value_in(self)

    @property
    def pinned(self) -> frozenset[Ends]:
        """The arcs that the tree must have."""
        return table.PINNED.value_in(self)

    @property
    def forbidden(self) -> frozenset[Ends]:
        """The arcs that the tree must not have."""
        return table.FORBIDDEN.value_in(self)

    @property
    def off(self) -> frozenset[str]:
        """The nodes that have failed."""
        return table.OFF.value_in(self)

    @property
    def current(self) -> Mapping[str, str]:
        """Each node's parent in the tree that runs today. It is empty if none is given."""
        return table.CURRENT.value_in(self)

    @property
    def max_changes(self) -> int | None:
        """The most nodes that may get another parent than in the current tree, if that is limited."""
        limit: int | None = table.MAX_CHANGES.value_in(self)
        return limit

    @property
    def max_children(self) -> int | None:
        """The most children that a node other than a root may have, if that is limited."""
        limit: int | None = table.MAX_CHILDREN.value_in(self)
        return limit

    @property
    def leaves(self) -> frozenset[str]:
        """The nodes that never relay."""
        return table.LEAVES.value_in(self)

    def list_changes(self, parent: Mapping[str, str]) -> tuple[str, ...] | None:
        """Return the nodes that have another parent in this tree than in the current one, or None without one."""
        current = self.current
        return tuple(node for node, above in parent.items() if current.get(node, above) != above) if current else None

    def get_weight(self, node: str) -> float:
        """Return how much the node's regret counts in a tree's cost."""
        if not self._values:
            return 1.0
        return self.weights.get(node, 1.0) if self.target in (None, node) else 0.0

    def list_weights(self, nodes: Collection[str]) -> list[float]:
        """Return the weight of each of these nodes."""
        return list(map(self.get_weight, nodes)) if self.weights or self.target is not None else [1.0] * len(nodes)

    def list_roots(self, root: str | None) -> tuple[str, ...]:
        """Return the network's root and then the further ones, also those that are switched off."""
        return tuple(dict.fromkeys(self.extra_roots if root is None else (root, *self.extra_roots)))

    def list_active_roots(self, root: str | None) -> tuple[str, ...]:
        """Return the roots that are switched on."""
        off = self.off
        return tuple(name for name in self.list_roots(root) if name not in off)

    def list_named_arcs(self) -> set[Ends]:
        """Return the arcs that any rule names."""
        return {ends for rule, value in self.in_use() for ends in rule.named_arcs(value)}

    # Changed copies

    def replace(self, **values: Any) -> "Rules":
        """Return these rules with other values for some keys. None takes a rule out of use."""
        return Rules(**(self._values | values))

    def with_keywords(self, keywords: Mapping[str, Any]) -> "Rules":
        """Return these rules with those that keywords of `solve`, or flags, add. None adds nothing."""
        given = {name: value for name, value in keywords.items() if value is not None}
        names = [option.name for option in list_rule_options()]
        if unknown := sorted(given.keys() - names):
            raise InputError(f"there is no rule {unknown[0]!r}; choose from {', '.join(names)}")
        values = dict(self._values)
        for key, rule in RULES.items():
            for option in rule.options:
                if option.name in given:
                    values[key] = rule.add(rule.value_in(values), given[option.name])
        return Rules(**values)

    def remap(self, new_node: NodeMap, new_arc: ArcMap) -> "Rules":
        """Return the rules after nodes and arcs have been renamed, reversed or, where the maps give None, deleted."""
        return Rules(**{rule.key: rule.remap(value, new_node, new_arc) for rule, value in self.in_use()})

    def rename_nodes(self, new_names: Mapping[str, str]) -> "Rules":
        """Return the rules after some nodes have been renamed."""

        def rename(node: str) -> str:
            return new_names.get(node, node)

        return self.remap(rename, lambda ends: (rename(ends[0]), rename(ends[1])))

    def restrict_to(self, nodes: Collection[str], arcs: Collection[Ends]) -> "Rules":
        """Return the rules without what they say about other nodes and arcs than these."""
        return self.remap(lambda node: node if node in nodes else None, lambda ends: ends if ends in arcs else None)

    def keep_measure(self) -> "Rules":
        """Return only the rules that say how regret is measured."""
        return Rules(**{rule.key: value for rule, value in self.in_use() if rule.measures_regret})

    def drop_measure(self) -> "Rules":
        """Return all rules but those that say how regret is measured."""
        return Rules(**{rule.key: value for rule, value in self.in_use() if not rule.measures_regret})

    def select_for_comparison(self) -> "Rules":
        """Return the rules that a comparison of problems looks at.

        It compares the count of worst scenarios itself, and a current tree matters only while changes are limited.
        """
        return self.replace(worst_share=None, current=None if self.max_changes is None else self.current)

    def paste(self, other: "Rules") -> "Rules":
        """Return these rules with those that pasted nodes and arcs bring along."""
        pasted = [(rule, value) for rule, value in other.in_use() if rule.is_pasted]
        return self.replace(**{rule.key: rule.add(rule.value_in(self), value) for rule, value in pasted})

    # The rules on a network

    def make_outline(
        self, root: str | None, nodes: Collection[str], arcs: Collection[Ends], has_scenarios: bool
    ) -> Outline:
        """Describe a network under these rules, for the methods below."""
        return Outline(root, self.list_roots(root), nodes, arcs, has_scenarios, self)

    def check(self, network: Outline) -> None:
        """Raise `InputError` if a rule does not fit the network or contradicts another."""
        for rule, value in self.in_use():
            rule.check(value, network)

    def repair(self, network: Outline) -> "Rules":
        """Return the rules without what an edit has made void, such as the pin of a deleted arc."""
        kept = self.restrict_to(network.nodes, network.arcs)
        network = kept.make_outline(network.root, network.nodes, network.arcs, network.has_scenarios)
        return Rules(**{rule.key: rule.repair(value, network) for rule, value in kept.in_use()})

    def find_closed_arcs(self, network: Outline) -> set[Ends]:
        """Return the arcs that only rivals may use."""
        return {ends for rule, value in self.in_use() for ends in rule.closed_arcs(value, network)}

    def find_removed_arcs(self, network: Outline) -> set[Ends]:
        """Return the arcs that neither the tree nor a rival may use."""
        return {ends for rule, value in self.in_use() for ends in rule.removed_arcs(value, network)}

    def find_violation(self, network: Outline, parent: Mapping[str, str]) -> str | None:
        """Return a phrase for the first rule that the tree breaks, or None if it obeys them all."""
        return next(
            (text for rule, value in self.in_use() for text in rule.list_violations(value, network, parent)), None
        )

    # JSON

    def to_json(self) -> dict[str, Any]:
        """Return the rules in use as they are saved, always in the same order."""
        return {rule.key: rule.to_json(value) for rule, value in self.in_use()}

    @staticmethod
    def from_json(stored: Mapping[str, Any]) -> "Rules":
        """Read saved rules. An unknown one is an `InputError`, because to skip it would solve another problem."""
        for key, value in stored.items():
            if key not in RULES:
                raise InputError(
                    f"there is no rule {key!r} in this version of RSPT Studio. If a newer version saved the file, "
                    f"update this one; otherwise choose from {', '.join(RULES)}"
                )
            if value is not None:
                RULES[key].check_json(value)
        return Rules(**stored)


NO_RULES = Rules()
