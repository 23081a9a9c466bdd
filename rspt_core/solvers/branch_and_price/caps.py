"""Caps on the convexity duals, which stabilise column generation (du Merle, Villeneuve, Desrosiers and Hansen, 1999).

Each target has an artificial column, which keeps its row feasible and whose cost caps its dual value. Without a low
cap, the linear program puts a huge penalty on one target, only because it knows no other path to it. With one, it
spreads small penalties over many targets, and pricing confirms most of them at once.
"""

from collections.abc import Collection
from dataclasses import dataclass

from rspt_core.solvers.branch_and_price.linear_program import LinearProgram

_SMALLEST_USE = 1e-6  # a smaller value of a column is rounding


@dataclass
class _Cap:
    column: int
    cost: float
    step: float  # by which the cost rises next


class DualCaps:
    """The artificial columns of a master problem. Costs are in the units of its linear program.

    A cap starts `first_step` above the cost of the target's first path, and that distance doubles whenever the cap
    binds. It ends at `highest`, which must be too expensive for any better tree.
    """

    def __init__(self, program: LinearProgram, first_step: float, highest: float) -> None:
        self._program, self._first_step, self._highest = program, first_step, highest
        self._caps: dict[int, _Cap] = {}

    def add(self, target: int, row: int, first_path_cost: float) -> None:
        """Add the target's artificial column to its convexity row."""
        cost = min(first_path_cost + self._first_step, self._highest)
        self._caps[target] = _Cap(self._program.add_column(cost, {row: 1}), cost, self._first_step)

    def get(self, target: int) -> float:
        """Return the target's present cap."""
        return self._caps[target].cost

    def raise_binding(self, skipped: Collection[int]) -> bool:
        """Raise the caps whose columns the last solution uses, except those of `skipped`. Return whether any rose."""
        values, raised = self._program.solution.values.tolist(), False
        for target, cap in self._caps.items():
            is_used = cap.column < len(values) and values[cap.column] > _SMALLEST_USE
            if is_used and cap.cost < self._highest and target not in skipped:
                cap.cost, cap.step, raised = min(cap.cost + cap.step, self._highest), 2 * cap.step, True
                self._program.set_cost(cap.column, cap.cost)
        return raised
