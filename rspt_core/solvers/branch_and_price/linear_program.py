"""A linear program in SCIP's LP solver that grows by rows and columns, and is solved again from its last basis."""

import math
from collections.abc import Callable, Mapping

import numpy as np
from pyscipopt import LP, SCIP_BASESTAT, SCIP_LPPARAM

from rspt_core.model.arrays import Flags, Ints
from rspt_core.support.threads import share_gil

# `LP.solve` holds the GIL, so it runs in slices. Between two of them the window repaints and Stop is noticed.
_ITERATIONS_PER_SLICE = 200
# An iteration takes time in proportion to the rows and columns, so a program larger than this gets shorter slices.
_SIZE_FOR_FULL_SLICES = 10_000
_COLUMNS_PER_BATCH = 5000
_DEVEX_PRICING = 6  # SCIP_PRICING_DEVEX, which PySCIPOpt does not export


class LinearProgram:
    """A minimisation over non-negative columns. New rows and columns reach SCIP just before each solve.

    After a successful `solve`, `values` has each column's value and `duals` each row's dual value.
    """

    def __init__(self) -> None:
        self._lp = LP()
        self._lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
        self._lp.setIntParam(SCIP_LPPARAM.SCALING, 0)  # every row's largest coefficient is about 1
        self._lp.setIntParam(SCIP_LPPARAM.PRICING, _DEVEX_PRICING)
        self._lp.setRealParam(SCIP_LPPARAM.FEASTOL, 1e-7)
        self._lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, 1e-9)
        self.row_count = self.column_count = 0
        self.values, self.duals = np.zeros(0), np.zeros(0)
        self._enabled = np.zeros(0, dtype=np.bool_)
        self._new_rows: list[tuple[float, float, dict[int, float]]] = []
        self._new_columns: list[tuple[float, list[tuple[int, float]]]] = []

    def add_row(self, lower: float, upper: float, entries: Mapping[int, float]) -> int:
        """Add the row `lower ≤ Σ coefficient · column ≤ upper`, with its entries by column, and return its index."""
        infinity = self._lp.infinity()
        self._new_rows.append((max(lower, -infinity), min(upper, infinity), dict(entries)))
        self.row_count += 1
        return self.row_count - 1

    def add_column(self, cost: float, entries: Mapping[int, float]) -> int:
        """Add a column, with its entries by row, and return its index."""
        first_new_row = self.row_count - len(self._new_rows)
        for row, value in entries.items():
            if row >= first_new_row:
                self._new_rows[row - first_new_row][2][self.column_count] = value
        self._new_columns.append((cost, [(row, value) for row, value in entries.items() if row < first_new_row]))
        self.column_count += 1
        return self.column_count - 1

    def enable_columns(self, columns: Ints, enabled: Flags) -> None:
        """Free each of the columns for which `enabled` is true, and fix the others at zero."""
        self._flush()
        changed = self._enabled[columns] != enabled
        self._enabled[columns] = enabled
        for column in columns[changed].tolist():
            self._lp.chgBound(column, 0.0, self._lp.infinity() if self._enabled[column] else 0.0)

    def set_cost(self, column: int, cost: float) -> None:
        """Change the cost of a column."""
        self._flush()
        self._lp.chgObj(column, cost)

    def solve(self, check: Callable[[], None]) -> bool:
        """Solve the program, and return whether that succeeded. `check` may raise to stop it."""
        self._flush()
        if not self._run_simplex(check):
            self._reset_basis()  # a fresh basis often mends numerical trouble
            if not self._run_simplex(check):
                return False
        self.values, self.duals = np.array(self._lp.getPrimal()), np.array(self._lp.getDual())
        return True

    def get_objective_value(self) -> float:
        """Return the cost of the last solution."""
        return float(self._lp.getObjVal())

    def get_reduced_costs(self) -> list[float]:
        """Return each column's reduced cost in the last solution."""
        return list(self._lp.getRedcost())

    def _run_simplex(self, check: Callable[[], None]) -> bool:
        share = min(1.0, _SIZE_FOR_FULL_SLICES / (self.row_count + self.column_count))
        iterations = math.ceil(_ITERATIONS_PER_SLICE * max(share, 0.05))
        self._lp.setIntParam(SCIP_LPPARAM.LPITLIM, iterations)
        while True:
            try:
                with share_gil():
                    self._lp.solve()
            except Exception:  # PySCIPOpt has no narrower class for a numerical failure
                return False
            if self._lp.isOptimal():
                return True
            if self._lp.getNIterations() < iterations:
                return False
            check()

    def _reset_basis(self) -> None:
        self._lp.setBase([SCIP_BASESTAT.LOWER] * self.column_count, [SCIP_BASESTAT.BASIC] * self.row_count)

    def _flush(self) -> None:
        columns, rows, self._new_columns, self._new_rows = self._new_columns, self._new_rows, [], []
        for start in range(0, len(columns), _COLUMNS_PER_BATCH):
            batch = columns[start : start + _COLUMNS_PER_BATCH]
            with share_gil():
                self._lp.addCols([entries for _, entries in batch], [cost for cost, _ in batch])
        if columns:
            self._enabled = np.concatenate([self._enabled, np.ones(len(columns), dtype=np.bool_)])
        if rows:
            lower, upper, entries = zip(*rows, strict=True)
            self._lp.addRows([list(row.items()) for row in entries], lower, upper)
