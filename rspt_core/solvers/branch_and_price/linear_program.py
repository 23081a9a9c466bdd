"""A linear program that grows by rows and columns, and is solved again and again by SCIP."""

import logging
from collections.abc import Callable, Mapping

import numpy as np

from rspt_core.model.arrays import Flags, Ints
from rspt_core.solvers.branch_and_price.simplex import Block, Changes, Simplex, Solution
from rspt_core.support.child_process import ChildDied, ChildProcess

_ITERATIONS_PER_SLICE = 200
# Each slice starts by factorising the basis. With more rows and columns than this, slices would both stall the window
# and take most of the time, so a child process solves the program in one go.
_LARGEST_IN_PROCESS = 15_000

_log = logging.getLogger(__name__)


class LinearProgram:
    """A minimisation over non-negative columns. Changes reach SCIP just before each solve. Call `close` when done."""

    solution: Solution  # of the last `solve` that succeeded

    def __init__(self) -> None:
        self.row_count = self.column_count = 0
        self._simplex = Simplex(_ITERATIONS_PER_SLICE)
        self._child: ChildProcess | None = None
        self._child_failed = False
        self._new = Changes([Block([], [])])  # since the last solve
        self._all = Changes()  # since the start, for a solver that takes over
        self._enabled = np.zeros(0, dtype=np.bool_)

    def add_row(self, lower: float, upper: float, entries: Mapping[int, float]) -> int:
        """Add the row `lower ≤ Σ coefficient · column ≤ upper`, with its entries by column, and return its index."""
        self._new.blocks[0].rows.append((lower, upper, dict(entries)))
        self.row_count += 1
        return self.row_count - 1

    def add_column(self, cost: float, entries: Mapping[int, float]) -> int:
        """Add a column, with its entries by row, and return its index."""
        new_columns, new_rows = self._new.blocks[0]
        first_new_row = self.row_count - len(new_rows)
        for row, value in entries.items():
            if row >= first_new_row:
                new_rows[row - first_new_row][2][self.column_count] = value
        new_columns.append((cost, [(row, value) for row, value in entries.items() if row < first_new_row]))
        self.column_count += 1
        return self.column_count - 1

    def enable_columns(self, columns: Ints, enabled: Flags) -> None:
        """Free each of the columns for which `enabled` is true, and fix the others at zero."""
        self._enabled = np.append(self._enabled, np.ones(self.column_count - len(self._enabled), dtype=np.bool_))
        changed = self._enabled[columns] != enabled
        self._enabled[columns] = enabled
        self._new.enabled.update(zip(columns[changed].tolist(), enabled[changed].tolist(), strict=True))

    def set_cost(self, column: int, cost: float) -> None:
        """Change the cost of a column."""
        self._new.costs[column] = cost

    def solve(self, check: Callable[[], None]) -> bool:
        """Solve the program, and return whether that succeeded. `check` may raise to stop it."""
        changes, self._new = self._new, Changes([Block([], [])])
        self._all.blocks += [block for block in changes.blocks if block.columns or block.rows]
        self._all.costs |= changes.costs
        self._all.enabled |= changes.enabled
        if self.row_count + self.column_count <= _LARGEST_IN_PROCESS or self._child_failed:
            solution = self._simplex.solve(changes, check)
        else:
            solution = self._solve_in_child(changes, check)
        if solution:
            self.solution = solution
        return solution is not None

    def close(self) -> None:
        """End the child process, if there is one."""
        if self._child:
            self._child.kill()

    def _solve_in_child(self, changes: Changes, check: Callable[[], None]) -> Solution | None:
        try:
            if self._child is None:
                self._simplex = Simplex(_ITERATIONS_PER_SLICE)
                self._child, changes = ChildProcess(Simplex().solve), self._all
            solution: Solution | None = self._child.call(changes, check)
        except (OSError, ChildDied) as error:
            _log.info("The linear program is solved in this process, since its own process failed: %s", error)
            self._child_failed = True
            return self._simplex.solve(self._all, check)
        return solution
