"""The rows of a what-if ranking: each compares a solved case with the base tree."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rspt_core.analysis.what_if.cases import WhatIfCase
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result
from rspt_core.support.wording import drop_noise


class TreeChange(NamedTuple):
    """How a case's tree differs from the base tree. It is small, so that a worker process can send it."""

    cut_off: tuple[str, ...] = ()
    joined: tuple[str, ...] = ()
    added_path_cost: float = 0
    added_regret: float = 0
    no_tree: str = ""


@dataclass(frozen=True, eq=False)
class WhatIfRow:
    """A solved case, compared with the base tree.

    The added figures are weighted sums over the nodes that both trees serve, so a node that has failed or is cut off is
    no saving. A root is served at no cost. Path costs are taken at midpoints, or at means over the scenarios.
    """

    case: WhatIfCase
    result: Result = field(repr=False)
    cut_off: tuple[str, ...]  # without the failed node itself
    joined: tuple[str, ...]  # the nodes that no root reached before
    added_path_cost: float
    added_regret: float
    no_tree: str  # why the case has no tree that obeys the rules, if so; `result` is then the base tree, repaired
    proven: bool  # both trees are proven optimal, or it is proven that the case has none, or cuts off the target
    base_problem: Problem = field(repr=False)

    @cached_property
    def problem(self) -> Problem:
        """The problem that `result` solves. It is built on first use, since most rows are never previewed."""
        return self.case.build_preview_problem(self.base_problem)

    @property
    def loses_target(self) -> bool:
        """Whether the case cuts off the target. `result` is then only the base tree, repaired for the other nodes."""
        return self.base_problem.rules.target in self.cut_off

    @property
    def has_figures(self) -> bool:
        """Whether the added path cost and regret mean something. They do not without a tree that serves the target."""
        return not (self.loses_target or self.no_tree)


def measure_change(before: Result, problem: Problem, after: Result) -> TreeChange:
    """Measure how `after`, a tree of `problem`, differs from the tree `before`."""
    rules, served = problem.rules, {*after.roots, *after.parent}

    def sum_increase(old: Mapping[str, float], new: Mapping[str, float]) -> float:
        nodes = [node for node in dict(old.items() - new.items()) if node in served]
        weights = zip(nodes, rules.list_weights(nodes), strict=True)
        pairs = [(weight * old[node], weight * new.get(node, 0)) for node, weight in weights]
        total = math.fsum(value for then, now in pairs for value in (now, -then))
        if total == 0 or total.is_integer():
            return drop_noise(total)
        # Round to the precision of the terms, so that floating-point error cannot decide a ranking.
        size = math.fsum(map(max, pairs))
        return drop_noise(round(total, 11 - math.floor(math.log10(size))))

    return TreeChange(
        tuple(node for node in before.parent if node not in served and node not in rules.off),
        tuple(node for node in before.unreachable if node in served),
        sum_increase(before.mean_path_cost, after.mean_path_cost),
        sum_increase(before.value, after.value),
    )


def rank_rows(rows: Iterable[WhatIfRow]) -> list[WhatIfRow]:
    """Sort the rows of one ranking, with the worst failure or the greatest gain first."""
    return sorted(rows, key=_rank_key)


def _rank_key(row: WhatIfRow) -> tuple[object, ...]:
    weight_of, name = row.base_problem.rules.get_weight, (len(row.case.node), row.case.node)
    nodes = row.cut_off + row.joined
    reach = -math.fsum(map(weight_of, nodes)), -len(nodes)
    if row.case.ranking == "failures":
        return row.has_figures, *reach, -row.added_path_cost, -row.added_regret, name
    if row.case.ranking == "roots":
        return not row.has_figures, *reach, row.added_path_cost, row.added_regret, name
    return not row.has_figures, row.added_regret, row.added_path_cost, name
