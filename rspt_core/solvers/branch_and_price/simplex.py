"""SCIP's LP solver, behind one call that takes the changes to a program and returns its new solution."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from pyscipopt import LP, SCIP_BASESTAT, SCIP_LPPARAM

from rspt_core.model.arrays import Floats
from rspt_core.support.threads import share_gil

_DEVEX_PRICING = 6  # SCIP_PRICING_DEVEX, which PySCIPOpt does not export
_ALL_ITERATIONS = 2**31 - 1


class Block(NamedTuple):
    """Columns and rows to add. The columns go first, so their entries are only those in older rows."""

    columns: list[tuple[float, list[tuple[int, float]]]]  # the cost, and the entries by row
    rows: list[tuple[float, float, dict[int, float]]]  # the lower and upper limit, and the entries by column


@dataclass
class Changes:
    """What has happened to a linear program since it was last solved."""

    blocks: list[Block] = field(default_factory=list)
    costs: dict[int, float] = field(default_factory=dict)  # by column
    enabled: dict[int, bool] = field(default_factory=dict)  # by column; one that is not enabled is fixed at zero


class Solution(NamedTuple):
    """An optimal solution of a linear program."""

    cost: float
    values: Floats  # by column
    reduced_costs: Floats  # by column
    duals: Floats  # by row


class Simplex:
    """Holds one linear program, and solves it from its last basis.

    SCIP holds the GIL while it solves. Given `iterations_per_slice`, it pauses that often, so that the window can
    repaint and Stop is noticed.
    """

    def __init__(self, iterations_per_slice: int = _ALL_ITERATIONS) -> None:
        self._iterations = iterations_per_slice
        self._lp: LP | None = None  # made at the first solve, since it cannot be pickled for a child process

    def solve(self, changes: Changes, check: Callable[[], None] = lambda: None) -> Solution | None:
        """Apply the changes and solve. Returns None if there is no solution. `check` may raise to stop it."""
        if self._lp is None:
            self._lp = _create_program(self._iterations)
        lp = self._lp
        _apply(lp, changes)
        if not self._iterate(lp, check):
            # A fresh basis often mends numerical trouble.
            lp.setBase([SCIP_BASESTAT.LOWER] * lp.ncols(), [SCIP_BASESTAT.BASIC] * lp.nrows())
            if not self._iterate(lp, check):
                return None
        return Solution(lp.getObjVal(), np.array(lp.getPrimal()), np.array(lp.getRedcost()), np.array(lp.getDual()))

    def _iterate(self, lp: LP, check: Callable[[], None]) -> bool:
        while True:
            try:
                with share_gil():
                    lp.solve()
            except Exception:  # PySCIPOpt has no narrower class for a numerical failure
                return False
            if lp.isOptimal():
                return True
            if lp.getNIterations() < self._iterations:
                return False
            check()


def _create_program(iterations: int) -> LP:
    lp = LP()
    lp.setIntParam(SCIP_LPPARAM.PRESOLVING, 0)
    lp.setIntParam(SCIP_LPPARAM.SCALING, 0)  # every row's largest coefficient is about 1
    lp.setIntParam(SCIP_LPPARAM.PRICING, _DEVEX_PRICING)
    lp.setIntParam(SCIP_LPPARAM.LPITLIM, iterations)
    lp.setRealParam(SCIP_LPPARAM.FEASTOL, 1e-7)
    lp.setRealParam(SCIP_LPPARAM.DUALFEASTOL, 1e-9)
    return lp


def _apply(lp: LP, changes: Changes) -> None:
    infinity = lp.infinity()
    for columns, rows in changes.blocks:
        with share_gil():
            if columns:
                lp.addCols([entries for _, entries in columns], [cost for cost, _ in columns])
            if rows:
                lp.addRows(
                    [list(entries.items()) for _, _, entries in rows],
                    [max(lower, -infinity) for lower, _, _ in rows],
                    [min(upper, infinity) for _, upper, _ in rows],
                )
    for column, cost in changes.costs.items():
        lp.chgObj(column, cost)
    for column, enabled in changes.enabled.items():
        lp.chgBound(column, 0.0, infinity if enabled else 0.0)
