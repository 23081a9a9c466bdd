"""The parts of a problem as JSON: arcs with their costs in each scenario, and the rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields as dataclass_fields
from typing import Any

import numpy as np

from rspt_core.formats.pipeline.json_text import JsonObject
from rspt_core.model.arrays import Floats
from rspt_core.model.errors import InputError
from rspt_core.model.network import Arc, Network
from rspt_core.model.rules import NO_RULES, Ends, Rules
from rspt_core.model.scenario_set import ScenarioSet
from rspt_core.support.wording import count

_RULE_KEYS = tuple(field.name for field in dataclass_fields(Rules))


def plain(value: float) -> float:
    """2 and not 2.0, with no digit lost."""
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else float(value)


def arcs_with_costs(network: Network) -> Iterator[tuple[Arc, Floats | None]]:
    """Each arc with its cost in every scenario, or with None if the network has no scenarios."""
    columns = network.scenarios.costs.T if network.scenarios else [None] * len(network.arcs)
    return zip(network.arcs, columns, strict=True)


def arc_to_json(arc: Arc, costs: Floats | None) -> dict[str, Any]:
    stored: dict[str, Any] = {"tail": arc.tail, "head": arc.head, "lower": plain(arc.lower), "upper": plain(arc.upper)}
    if costs is not None:
        stored["costs"] = plain(costs[0]) if (costs == costs[0]).all() else [*map(plain, costs.tolist())]
    return stored


def arc_from(fields: JsonObject) -> Arc:
    return Arc(fields.name("tail"), fields.name("head"), fields.number("lower"), fields.number("upper"))


def costs_from(arc: JsonObject, scenario_count: int) -> Floats:
    """An arc's cost in each scenario. One number stands for all of them."""
    if not isinstance(arc.values.get("costs"), list):
        return np.full(scenario_count, arc.number("costs"))
    costs = arc.numbers("costs")
    if len(costs) != scenario_count:
        cause = f"expected {count(scenario_count, 'cost')}, one for each scenario, but found {len(costs)}"
        raise InputError(cause, place=arc.place)
    return np.array(costs)


def scenarios_to_json(scenarios: ScenarioSet | None) -> dict[str, Any] | None:
    """All but the costs, which stand beside their arcs."""
    if not scenarios:
        return None
    times = {} if scenarios.times is None else {"times": [*map(plain, scenarios.times)]}
    return {"names": list(scenarios.names), **times, "worst_share": plain(scenarios.worst_share)}


def scenario_names(heading: JsonObject) -> list[str]:
    names = _names(heading, "names")
    if not names:
        raise InputError('"names" must list at least one scenario', place=heading.place)
    return names


def scenarios_from(heading: JsonObject, costs_by_arc: Sequence[Floats]) -> ScenarioSet:
    names = scenario_names(heading)
    share = heading.number("worst_share") if "worst_share" in heading else 0
    if not 0 <= share <= 100:
        raise InputError('"worst_share" is a percentage from 0 to 100', place=heading.place)
    costs = np.array(costs_by_arc, dtype=float).reshape(len(costs_by_arc), len(names)).T
    return ScenarioSet(names, costs.copy(), heading.numbers("times") if "times" in heading else None, share)


def rules_to_json(rules: Rules) -> dict[str, Any]:
    """Only the rules that are in use, and always in the same order."""
    stored: Mapping[str, Any] = {
        "uncertainty": rules.uncertainty,
        "worst_share": None if rules.worst_share is None else plain(rules.worst_share),
        "extra_roots": list(rules.extra_roots),
        "weights": {node: plain(weight) for node, weight in sorted(rules.weights.items())},
        "target": rules.target,
        "pinned": sorted(rules.pinned),
        "forbidden": sorted(rules.forbidden),
        "off": sorted(rules.off),
    }
    return {key: stored[key] for key in _RULE_KEYS if getattr(rules, key) != getattr(NO_RULES, key)}


def rules_from(fields: JsonObject) -> Rules:
    """A key that is misspelt is refused: to skip it would solve another problem."""
    for key in sorted(fields.values.keys() - _RULE_KEYS):
        raise InputError(f"there is no rule {key!r}; choose from {', '.join(_RULE_KEYS)}", place=fields.place)
    weights = fields.child("weights") if "weights" in fields else JsonObject({})
    return Rules(
        fields.text("uncertainty") if "uncertainty" in fields else NO_RULES.uncertainty,
        fields.number("worst_share") if "worst_share" in fields else None,
        tuple(_names(fields, "extra_roots")),
        {node: weights.number(node) for node in weights.values},
        fields.name("target") if "target" in fields else None,
        _arcs(fields, "pinned"),
        _arcs(fields, "forbidden"),
        frozenset(_names(fields, "off")),
    )


def _is_name_list(value: Any) -> bool:
    return isinstance(value, list) and all(type(item) in (str, int) for item in value)


def _names(fields: JsonObject, key: str) -> list[str]:
    names = fields.values[key] if key in fields else []
    if not _is_name_list(names):
        raise InputError(f'"{key}" must be a list of names', place=fields.place)
    return list(map(str, names))


def _arcs(fields: JsonObject, key: str) -> frozenset[Ends]:
    pairs = fields.values[key] if key in fields else []
    if not isinstance(pairs, list) or not all(_is_name_list(pair) and len(pair) == 2 for pair in pairs):
        raise InputError(f'"{key}" must be a list of arcs, each as [tail, head]', place=fields.place)
    return frozenset((str(tail), str(head)) for tail, head in pairs)
