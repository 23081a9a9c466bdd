"""The elementary changes to a sketch. Each returns the changed sketch and the step that takes it back.

A step holds only the rows that it touches, so a long history of a large network stays small.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, cast

import numpy as np
from numpy.typing import NDArray

from rspt_core.formats import Annotation, Assignment, FloorPlan, Observations
from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.frozen import Frozen
from rspt_core.model.rules import Rules
from rspt_core.model.scenario_set import ScenarioSet
from rspt_gui.document.sketch import DrawnNetwork


class EditStep(Protocol):
    """One elementary change to a drawing."""

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, "EditStep"]:
        """Return the changed drawing, and the step that undoes the change."""


def apply_all(steps: Sequence[EditStep], sketch: DrawnNetwork) -> tuple[DrawnNetwork, list[EditStep]]:
    """Apply steps in order. Return the new drawing, and the steps that undo them."""
    back = []
    for step in steps:
        sketch, inverse = step.apply(sketch)
        back.append(inverse)
    return sketch, back[::-1]


@dataclass(frozen=True)
class InsertNodes(Frozen):
    """Inserts nodes at these rows."""

    rows: Ints  # ascending; the numbers that the nodes will have
    names: Sequence[str]
    xy: Floats

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        before = sketch.structure
        names = _insert_rows(np.array(before.names, dtype=object), self.rows, np.array(self.names, dtype=object))
        renumbered = np.delete(np.arange(len(names)), self.rows)
        after = _replace_arrays(sketch, names=tuple(names), ends=renumbered[before.ends])
        return replace(after, xy=_insert_rows(sketch.xy, self.rows, self.xy)), RemoveNodes(self.rows)


@dataclass(frozen=True)
class RemoveNodes(Frozen):
    """Removes the nodes in these rows."""

    rows: Ints  # ascending; none has an arc or is the chosen root

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        before = sketch.structure
        names = np.array(before.names, dtype=object)
        ends = before.ends - np.searchsorted(self.rows, before.ends)
        after = _replace_arrays(sketch, names=tuple(np.delete(names, self.rows)), ends=ends)
        back = InsertNodes(self.rows, names[self.rows].tolist(), sketch.xy[self.rows])
        return replace(after, xy=np.delete(sketch.xy, self.rows, axis=0)), back


@dataclass(frozen=True)
class MoveNodes(Frozen):
    """Puts the nodes in these rows at new positions."""

    rows: Ints
    xy: Floats

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        return replace(sketch, xy=_assign_rows(sketch.xy, self.rows, self.xy)), MoveNodes(
            self.rows, sketch.xy[self.rows]
        )


@dataclass(frozen=True)
class RenameNode:
    """Renames a node, also in the rules and the measurements."""

    row: int
    name: str

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        names, root = list(sketch.structure.names), sketch.structure.chosen_root
        old, names[self.row] = names[self.row], self.name
        rules = sketch.structure.rules.rename_nodes({old: self.name})
        after = _replace_arrays(sketch, names=tuple(names), chosen_root=self.name if root == old else root, rules=rules)
        observations = sketch.observations and _swap_names(sketch.observations, old, self.name)
        return replace(after, observations=observations), RenameNode(self.row, old)


@dataclass(frozen=True)
class ChooseRoot:
    """Sets the root, or with None leaves it to be found."""

    name: str | None

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        return _replace_arrays(sketch, chosen_root=self.name), ChooseRoot(sketch.structure.chosen_root)


@dataclass(frozen=True)
class SetRules:
    """Replaces the rules."""

    rules: Rules

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        before = sketch.structure.rules
        return sketch if self.rules == before else _replace_arrays(sketch, rules=self.rules), SetRules(before)


class FitRules:
    """Drops the rules that no longer fit the network. Every edit ends with this step."""

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        return SetRules(sketch.structure.repair_rules()).apply(sketch)


class CompleteCosts:
    """Ends every edit, so that an arc has either no cost at all, or an interval and a cost in every scenario.

    An arc's first interval gives the scenarios its midpoint, and its first costs in scenarios give it their range.
    """

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Fill the gaps of the arcs that have only some of their costs."""
        structure = sketch.structure
        if not structure.scenarios:
            return sketch, Steps(())
        gaps = np.isnan(np.vstack((structure.costs.T, structure.scenarios.costs)))
        rows = np.flatnonzero(gaps.any(axis=0) & ~gaps.all(axis=0))
        if not rows.size:
            return sketch, Steps(())
        costs, listed = structure.costs[rows], structure.scenarios.costs[:, rows]
        costs = np.where(np.isnan(costs), np.column_stack((np.fmin.reduce(listed), np.fmax.reduce(listed))), costs)
        listed = np.where(np.isnan(listed), costs.mean(axis=1), listed)
        return Steps((SetCosts(rows, costs), SetScenarioCosts(rows, listed))).apply(sketch)


@dataclass(frozen=True)
class Steps:
    """Several steps that count as one."""

    steps: Sequence[EditStep]

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Apply the steps in order."""
        sketch, back = apply_all(self.steps, sketch)
        return sketch, Steps(back)


@dataclass(frozen=True)
class SetScenarios:
    """Replaces the list of scenarios."""

    scenarios: ScenarioSet | None

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        return _replace_arrays(sketch, scenarios=self.scenarios), SetScenarios(sketch.structure.scenarios)


@dataclass(frozen=True)
class SetScenarioCosts(Frozen):
    """Sets the costs of the arcs in these rows, in every scenario."""

    rows: Ints
    costs: Floats  # a row for each scenario, a column for each of `rows`

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        before = sketch.structure.scenarios
        assert before
        after = _replace_costs(before, _assign_rows(before.costs.T, self.rows, self.costs.T).T)
        return _replace_arrays(sketch, scenarios=after), SetScenarioCosts(self.rows, before.costs[:, self.rows])


@dataclass(frozen=True)
class InsertArcs(Frozen):
    """Inserts arcs at these rows."""

    rows: Ints  # ascending; the numbers that the arcs will have
    ends: Ints
    costs: Floats
    scenario_costs: Floats | None = None  # a column for each arc; by default its midpoint in every scenario

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        before = sketch.structure
        ends, costs = _insert_rows(before.ends, self.rows, self.ends), _insert_rows(before.costs, self.rows, self.costs)
        if scenarios := before.scenarios:
            added = self.costs.mean(axis=1)[None] if self.scenario_costs is None else self.scenario_costs
            scenarios = _replace_costs(scenarios, _insert_rows(scenarios.costs.T, self.rows, added.T).T)
        return _replace_arrays(sketch, ends=ends, costs=costs, scenarios=scenarios), RemoveArcs(self.rows)


@dataclass(frozen=True)
class RemoveArcs(Frozen):
    """Removes the arcs in these rows."""

    rows: Ints  # ascending

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        before, rows = sketch.structure, self.rows
        kept = np.delete(np.arange(len(before.ends)), rows)
        scenarios = before.scenarios and before.scenarios.for_arcs(kept)
        after = _replace_arrays(sketch, ends=before.ends[kept], costs=before.costs[kept], scenarios=scenarios)
        return after, InsertArcs(rows, before.ends[rows], before.costs[rows], before.scenario_costs(rows))


@dataclass(frozen=True)
class ReverseArcs(Frozen):
    """Swaps the tail and head of the arcs in these rows."""

    rows: Ints

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        ends = sketch.structure.ends
        return _replace_arrays(sketch, ends=_assign_rows(ends, self.rows, ends[self.rows, ::-1])), self


@dataclass(frozen=True)
class SetCosts(Frozen):
    """Sets the intervals of the arcs in these rows."""

    rows: Ints
    costs: Floats

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        costs = sketch.structure.costs
        structure = sketch.structure.with_intervals(_assign_rows(costs, self.rows, self.costs))
        return replace(sketch, structure=structure), SetCosts(self.rows, costs[self.rows])


@dataclass(frozen=True)
class SetAnnotations:
    """Replaces the notes on the canvas."""

    annotations: tuple[Annotation, ...]

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Return the changed drawing, and the step that undoes the change."""
        return replace(sketch, annotations=self.annotations), SetAnnotations(sketch.annotations)


@dataclass(frozen=True)
class SetFloorPlan:
    """Replaces or removes the picture behind the drawing."""

    plan: FloorPlan | None

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Put the floor plan in place."""
        return replace(sketch, floor_plan=self.plan), SetFloorPlan(sketch.floor_plan)


@dataclass(frozen=True)
class SetAssignment:
    """Replaces the exercise's label, which holds the student's answer."""

    assignment: Assignment | None

    def apply(self, sketch: DrawnNetwork) -> tuple[DrawnNetwork, EditStep]:
        """Put the assignment in place."""
        return replace(sketch, assignment=self.assignment), SetAssignment(sketch.assignment)


def _replace_arrays(sketch: DrawnNetwork, **changes: Any) -> DrawnNetwork:
    return replace(sketch, structure=replace(sketch.structure, **changes))


def _replace_costs(scenarios: ScenarioSet, costs: Floats) -> ScenarioSet:
    return ScenarioSet(scenarios.names, np.ascontiguousarray(costs), scenarios.times, scenarios.worst_share)


def _swap_names(observations: Observations, old: str, new: str) -> Observations:
    """Rename a node in the measurements. The names are swapped, as a deleted node may have had the new one."""
    other = {old: new, new: old}
    series, ratios = (
        {(other.get(tail, tail), other.get(head, head)): measured for (tail, head), measured in by_link.items()}
        for by_link in (observations.series, observations.ratios)
    )
    return replace(observations, series=cast(Any, series), ratios=cast(Any, ratios))


def _insert_rows(table: NDArray[Any], rows: Ints, values: NDArray[Any]) -> NDArray[Any]:
    return np.insert(table, rows - np.arange(len(rows)), values, axis=0)


def _assign_rows(table: NDArray[Any], rows: Ints, values: NDArray[Any]) -> NDArray[Any]:
    table = table.copy()
    table[rows] = values
    return table
