"""A linear program in HiGHS that grows by rows and columns and is solved again from its last basis."""

from collections.abc import Callable, Mapping

import highspy
import numpy as np

from rspt_core.model.arrays import Floats, Ints

_ITERATIONS_PER_CHECK = 1000
_OPTIONS: dict[str, bool | float | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_strategy": 1,
    "simplex_scale_strategy": 0,  # every coefficient is 1 or −1
    "simplex_dual_edge_weight_strategy": 1,
    "dual_feasibility_tolerance": 1e-9,
    "simplex_iteration_limit": _ITERATIONS_PER_CHECK,
}


class LinearProgram:
    """Minimises over columns from 0 up. Rows and columns are handed to HiGHS in batches, when it is next needed."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        self.row_count = self.column_count = 0
        self.values, self.duals = np.zeros(0), np.zeros(0)
        self._rows: list[tuple[float, float, dict[int, float]]] = []
        self._columns: list[tuple[float, dict[int, float]]] = []

    def add_row(self, least: float, most: float, entries: Mapping[int, float]) -> int:
        self._rows.append((least, most, dict(entries)))
        self.row_count += 1
        return self.row_count - 1

    def add_column(self, cost: float, entries: Mapping[int, float]) -> int:
        first_new = self.row_count - len(self._rows)
        for row, value in entries.items():
            if row >= first_new:
                self._rows[row - first_new][2][self.column_count] = value
        self._columns.append((cost, {row: value for row, value in entries.items() if row < first_new}))
        self.column_count += 1
        return self.column_count - 1

    def set_bounds(self, columns: Ints, least: Floats, most: Floats) -> None:
        self._flush()
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), least, most)

    def solve(self, check: Callable[[], None]) -> bool:
        """Fill `values` and `duals`. False if HiGHS fails. `check` may raise to stop it."""
        self._flush()
        highs, status = self._highs, highspy.HighsModelStatus
        for _ in range(2):
            highs.run()
            while highs.getModelStatus() == status.kIterationLimit:
                check()
                highs.run()
            if highs.getModelStatus() == status.kOptimal:
                solution = highs.getSolution()
                self.values, self.duals = np.array(solution.col_value), np.array(solution.row_dual)
                return True
            highs.clearSolver()  # a fresh basis often mends numerical trouble
        return False

    def _flush(self) -> None:
        columns, rows, self._columns, self._rows = self._columns, self._rows, [], []
        if size := len(columns):
            costs = np.array([cost for cost, _ in columns])
            entries = _packed([entries for _, entries in columns])
            self._highs.addCols(size, costs, np.zeros(size), np.full(size, np.inf), *entries)
        if rows:
            least, most = np.array([row[:2] for row in rows], dtype=float).T
            self._highs.addRows(len(rows), least.copy(), most.copy(), *_packed([row[2] for row in rows]))


def _packed(vectors: list[dict[int, float]]) -> tuple[int, np.ndarray, np.ndarray, Floats]:
    starts = np.cumsum([0, *map(len, vectors)], dtype=np.int32)
    indices = np.array([index for vector in vectors for index in vector], dtype=np.int32)
    values = np.array([value for vector in vectors for value in vector.values()], dtype=float)
    return int(starts[-1]), starts[:-1], indices, values
