"""Edits of the problem's rules and scenarios, each one undo step. A refusal is an `InputError` that says why."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rspt_core.analysis.what_if import WhatIfCase
from rspt_core.formats.pipeline.cells import exact
from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.errors import InputError
from rspt_core.model.network import LARGEST_COST, interval_fault
from rspt_core.model.rules import Rules
from rspt_core.model.scenario_set import ScenarioSet
from rspt_core.support.wording import count, number
from rspt_gui.document.editing import steps
from rspt_gui.document.editing.edits import Edit, described
from rspt_gui.document.selection import Selection
from rspt_gui.document.sketch import Sketch

WEIGHT_TIP = "How much the node's regret counts in the total: 1 as usual, 0 for a mere relay"


def set_extra_roots(sketch: Sketch, nodes: Ints, wanted: bool) -> Edit:
    """Make these nodes roots beside the present ones, or ordinary nodes again."""
    structure, names = sketch.structure, _names(sketch, nodes)
    before = [structure.names[root] for root in structure.named_roots]
    after = list(dict.fromkeys([*before, *names])) if wanted else [name for name in before if name not in names]
    if after == before:
        return Edit("", [])
    if not after:
        raise InputError("the network needs a root. Make another node a root first")
    rules = replace(structure.rules, extra_roots=tuple(after[1:]))
    replace(structure, chosen_root=after[0], rules=rules).check_rules()
    name = f"Add {_nodes(sketch, nodes)} to the roots" if wanted else f"Take {_nodes(sketch, nodes)} from the roots"
    return Edit(name, [steps.ChooseRoot(after[0]), steps.SetRules(rules)])


def set_weight(sketch: Sketch, nodes: Ints, weight: float | str) -> Edit:
    """Say how much these nodes' regrets count. `weight` may be the text that the user typed."""
    given: Any = weight.strip().replace(",", ".").replace("−", "-") if isinstance(weight, str) else weight
    weights = {**sketch.structure.rules.weights, **dict.fromkeys(_names(sketch, nodes), given)}
    return _changed(sketch, f"Set the weight of {_nodes(sketch, nodes)}", weights=weights)


def weight_text(sketch: Sketch, nodes: Ints) -> str:
    """The weight that these nodes share, as it would be typed; empty if they differ."""
    weights = {sketch.structure.rules.weights.get(name, 1.0) for name in _names(sketch, nodes)}
    return exact(weights.pop()) if len(weights) == 1 else ""


def set_target(sketch: Sketch, node: int | None) -> Edit:
    """Count only this node's regret, or with None every node's again."""
    name = None if node is None else sketch.structure.names[node]
    return _changed(sketch, "Count every node" if name is None else f"Make {name} the target", target=name)


def set_off(sketch: Sketch, nodes: Ints, off: bool) -> Edit:
    name = f"Switch {'off' if off else 'on'} {_nodes(sketch, nodes)}"
    return _changed(sketch, name, off=_toggled(sketch.structure.rules.off, _names(sketch, nodes), off))


def set_pinned(sketch: Sketch, arcs: Ints, pinned: bool) -> Edit:
    """Pin arcs into the tree, or free them. Pinning lifts a ban on the same arc."""
    rules, ends = sketch.structure.rules, sketch.structure.pairs(arcs)
    name = f"{'Pin' if pinned else 'Unpin'} {described(sketch, Selection(arcs=arcs))}"
    forbidden = _toggled(rules.forbidden, ends if pinned else (), False)
    return _changed(sketch, name, pinned=_toggled(rules.pinned, ends, pinned), forbidden=forbidden)


def set_forbidden(sketch: Sketch, arcs: Ints, forbidden: bool) -> Edit:
    """Keep arcs out of the tree, or allow them again. Forbidding lifts a pin on the same arc."""
    rules, ends = sketch.structure.rules, sketch.structure.pairs(arcs)
    name = f"{'Forbid' if forbidden else 'Allow'} {described(sketch, Selection(arcs=arcs))}"
    pinned = _toggled(rules.pinned, ends if forbidden else (), False)
    return _changed(sketch, name, pinned=pinned, forbidden=_toggled(rules.forbidden, ends, forbidden))


def clear_rules(sketch: Sketch) -> Edit:
    rules = without_rules(sketch.structure.rules)
    return Edit("Clear the rules", [] if rules == sketch.structure.rules else [steps.SetRules(rules)])


def without_rules(rules: Rules) -> Rules:
    """No rule about nodes and arcs, and the same kind of uncertainty."""
    return Rules(rules.uncertainty, rules.worst_share)


def apply_case(sketch: Sketch, case: WhatIfCase) -> Edit:
    """Make the change that a what-if case tried."""
    structure = sketch.structure
    if case.parent is None:
        rules = case.applied_to(structure.problem).rules
        name = f"Switch off node {case.node}" if case.ranking == "failures" else f"Add node {case.node} to the roots"
        return Edit(name, [steps.SetRules(rules)])
    rows, name = structure.arcs_named([(case.parent, case.node)]), f"Make {case.label} reliable"
    costs = structure.scenario_costs(rows)
    if costs is not None and structure.rules.uncertainty == "scenarios":
        return Edit(name, [steps.SetScenarioCosts(rows, np.full_like(costs, costs.min()))])
    return Edit(name, [steps.SetCosts(rows, structure.costs[rows][:, [0, 0]])])


def set_uncertainty(sketch: Sketch, uncertainty: str) -> Edit:
    """Take regret over "intervals" or over "scenarios"."""
    if uncertainty == "scenarios" and not sketch.structure.scenarios:
        raise InputError("the network has no scenarios yet")
    return _changed(sketch, f"Take regret over the {uncertainty}", uncertainty=uncertainty)


def set_worst_share(sketch: Sketch, percent: float) -> Edit:
    return _changed(sketch, f"Count the worst {number(percent)} % of the scenarios", worst_share=percent)


def set_scenarios(sketch: Sketch, name: str, scenarios: ScenarioSet | None) -> Edit:
    """Replace the list of scenarios, to add, rename or remove some. Without any, regret is over intervals again."""
    if scenarios:
        _check_costs(scenarios.costs)
    return Edit(name, [] if scenarios == sketch.structure.scenarios else [steps.SetScenarios(scenarios or None)])


def set_scenario_costs(sketch: Sketch, scenario: int, arcs: Ints, costs: Floats) -> Edit:
    """Give arcs other costs in one scenario: one for each arc, or one for all."""
    scenarios = sketch.structure.scenarios
    assert scenarios
    _check_costs(costs)
    columns = scenarios.costs[:, arcs].copy()
    columns[scenario] = costs
    changed = not np.array_equal(columns, scenarios.costs[:, arcs])
    name = f"Set {count(len(arcs), 'cost')} in {scenarios.names[scenario]}"
    return Edit(name, [steps.SetScenarioCosts(arcs, columns)] if changed else [])


def set_costs_in_all_scenarios(sketch: Sketch, arcs: Ints, costs: Floats) -> Edit:
    """Give all these arcs the same costs: one for each scenario, or one for all."""
    scenarios = sketch.structure.scenarios
    assert scenarios
    _check_costs(costs)
    columns = np.full((len(scenarios), len(arcs)), costs[:, None])
    changed = not np.array_equal(columns, scenarios.costs[:, arcs])
    return Edit(f"Set the costs of {count(len(arcs), 'arc')}", [steps.SetScenarioCosts(arcs, columns)] * changed)


def _check_costs(costs: Floats) -> None:
    for faulty in costs[~((costs >= 0) & (costs <= LARGEST_COST))][:1].tolist():
        raise InputError(str(interval_fault(faulty, faulty)))


def _changed(sketch: Sketch, name: str, **changes: Any) -> Edit:
    rules = replace(sketch.structure.rules, **changes)
    replace(sketch.structure, rules=rules).check_rules()
    return Edit(name, [] if rules == sketch.structure.rules else [steps.SetRules(rules)])


def _toggled(members: frozenset[Any], chosen: Sequence[Any], on: bool) -> frozenset[Any]:
    return members.union(chosen) if on else members.difference(chosen)


def _names(sketch: Sketch, nodes: Ints) -> list[str]:
    return [sketch.structure.names[node] for node in nodes]


def _nodes(sketch: Sketch, nodes: Ints) -> str:
    return described(sketch, Selection(nodes=nodes))
