"""The few numbers that head the side panel, and how good a run is known to be."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from rspt_core import Result
from rspt_core.evaluation.objectives import find_objective
from rspt_core.model.rules import Rules
from rspt_core.support.wording import SHORT_DIGITS, count, format_gap, format_rounded, format_short
from rspt_gui.common.widgets import Role
from rspt_gui.document.document import Document


class KeyFigure(NamedTuple):
    """One of the three small cards under the headline."""

    label: str
    text: str
    tip: str = ""


@dataclass(frozen=True)
class Headline:
    """What the head of the side panel says about the tree on the canvas.

    Attributes:
        label: What the large text is, such as "Total regret".
        text: The large text: a number, or a few words if there is no tree.
        source: Which tree is meant, such as "Exact, 0.02 s".
        badge: How good the tree is, such as "Proven optimal".
        badge_role: The badge's colour.
        figures: The cards under the large text.
        tip: The tooltip of the large text.
    """

    label: str
    text: str
    source: str = ""
    badge: str = ""
    badge_role: Role = "muted"
    figures: tuple[KeyFigure, ...] = ()
    tip: str = ""


def name_total(rules: Rules) -> str:
    """Return what a tree's cost is called under these rules, such as "Total regret"."""
    objective = find_objective(rules)
    if rules.target is not None:
        return f"Target's {objective.score_name}"
    return f"Weighted {objective.score_name}" if rules.weights else objective.total_name.capitalize()


def make_headline(tree: Result, rules: Rules, source: str) -> Headline:
    """Sum up a tree by its total, how good that is known to be, and its key figures."""
    optimal = tree.status == "optimal"
    badge = "Proven optimal" if optimal else "Not proven" if tree.gap is None else f"Gap {format_gap(tree.gap)}"
    role: Role = "good" if optimal else "muted"
    if tree.violation:
        badge, role = "Breaks a rule", "warning"
    return Headline(
        name_total(rules),
        find_objective(rules).format_score(tree.cost, SHORT_DIGITS),
        source,
        badge,
        role,
        list_key_figures(tree, rules),
        format_rounded(tree.cost, 15),
    )


def list_key_figures(tree: Result, rules: Rules) -> tuple[KeyFigure, ...]:
    """Return a tree's mean path cost, its worst path cost and its largest load."""
    if not tree.hops:
        return ()
    typical = find_objective(rules).typical_costs_name
    mean = math.fsum(tree.mean_path_cost.values()) / len(tree.mean_path_cost)
    farthest, worst = max(tree.worst_path_cost.items(), key=lambda item: item[1])
    relay, load = max(tree.load.items(), key=lambda item: item[1])
    busiest = f"The busiest relay is {relay}, which serves {count(load, 'node')}"
    return (
        KeyFigure("Mean path", format_short(mean), f"What a node's path costs on average, at the {typical}"),
        KeyFigure("Worst path", format_short(worst), f"The most that any path can cost: that of {farthest}"),
        KeyFigure("Largest load", f"{load:,}", busiest if load else "Every node sends straight to a root"),
    )


def find_best_bound(document: Document) -> float | None:
    """Return the highest lower bound that any run of the document's problem has proven."""
    results = [run.result for run in (*document.runs, document.run) if run and document.is_current(run)]
    bounds = (result.cost if result.status == "optimal" else result.bound for result in results)
    return max((bound for bound in bounds if bound is not None), default=None)


def apply_best_bound(result: Result, document: Document) -> Result:
    """Return a result of the document's problem with the best bound of any run of that problem.

    A tree that costs no more than a proven optimum is optimal too, whichever algorithm found it.
    """
    bound = find_best_bound(document)
    if bound is None or result.status == "optimal" or result.violation:
        return result
    others = (other.result for other in (*document.runs, document.run) if other and document.is_current(other))
    if any(other.status == "optimal" and result.cost <= other.cost for other in others):
        return replace(result, status="optimal", bound=result.cost)
    return replace(result, bound=min(bound, result.cost))
