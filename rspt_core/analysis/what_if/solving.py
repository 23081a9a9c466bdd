"""Solves what-if cases: in this process, and with workers on the other cores if they take long."""

import time
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any

from rspt_core.analysis.what_if.cases import WhatIfCase
from rspt_core.analysis.what_if.rows import TreeChange, WhatIfRow, measure_change
from rspt_core.analysis.what_if.trees import repair_result, repair_tree
from rspt_core.evaluation.evaluator import score_any_tree
from rspt_core.model.errors import NoTreeFits, NoTreeFound, RsptError
from rspt_core.model.events import StopCheck
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import PATH_FIGURES, Result
from rspt_core.solvers import solve
from rspt_core.solvers.lookup import find_algorithm
from rspt_core.support.child_process import ChildDied
from rspt_core.support.lazy_mapping import LazyMapping
from rspt_core.support.worker_pool import count_usable_cores, run_in_workers

TIME_LIMIT = 10.0  # seconds for each case
_MIN_SECONDS_FOR_WORKERS = 2.0  # seconds of work left; a new process needs about one to load the solver
_MAX_PROCESSES = 8  # each holds its own solver in memory

NO_TREE_FITS, NO_TREE_FOUND = "no tree fits the rules", "no tree was found in time"

# The fields of a result that are computed on first use, from arrays that a row should not hold.
_LAZY_FIELDS = ("backup", *PATH_FIGURES)

_Solved = tuple[Result, TreeChange]


def solve_cases(
    network: Network,
    base: Result,
    cases: Sequence[WhatIfCase],
    *,
    algorithm: str = "exact",
    time_limit: float | None = TIME_LIMIT,
    stop: StopCheck | None = None,
    workers: int | None = None,
    **options: Any,
) -> Generator[WhatIfRow, None, None]:
    """Yield a row for each case as it is solved. Each case starts from the network's result `base`.

    Once `stop` says so, or the generator is closed, the cases under way are dropped and no process is left.
    `workers` is the number of processes beside this one. By default it depends on how long the cases take.
    """
    problem = Problem.of(network)
    solver = _CaseSolver(problem, base, algorithm, {"time_limit": time_limit, **options})
    with closing(_solve_all(solver, cases, stop, workers)) as answers:
        for case, (result, change) in answers:
            result = _restore_lazy_fields(problem, case, result)
            proven = result.status == base.status == "optimal" or problem.rules.target in change.cut_off
            yield WhatIfRow(case, result, *change, proven or change.no_tree == NO_TREE_FITS, problem)


class _CaseSolver:
    """Solves any case of one problem. It can be pickled, for a worker process."""

    def __init__(self, problem: Problem, base: Result, algorithm: str, settings: dict[str, Any]) -> None:
        self._problem, self._algorithm, self._settings = problem, algorithm, settings
        self._base = replace(base, backup={})  # pickling would compute the backup parents

    def __call__(self, case: WhatIfCase, stop: StopCheck | None = None) -> _Solved:
        problem = case.build_preview_problem(self._problem)
        if problem is self._problem:
            return _strip(self._base), TreeChange()
        if problem.rules.target != self._problem.rules.target:
            # Only the target counts, and it is cut off, so there is nothing to solve and no regret to compare.
            return self._repair_base(problem)
        takes_start = find_algorithm(self._algorithm).takes_start
        start = repair_result(problem, self._base) if takes_start else None
        try:
            result = solve(problem.network, self._algorithm, start=start, stop=stop, **self._settings)
        except NoTreeFits:
            return self._repair_base(problem, NO_TREE_FITS)
        except NoTreeFound:
            return self._repair_base(problem, NO_TREE_FOUND)
        return _strip(result), measure_change(self._base, problem, result)

    def _repair_base(self, problem: Problem, no_tree: str = "") -> _Solved:
        """Stand in for a case that has no best tree, with the base tree as far as it is left."""
        result = score_any_tree(problem.network, repair_tree(problem, self._base.parent))
        cut_off = measure_change(self._base, problem, result).cut_off
        return _strip(result), TreeChange(cut_off, no_tree=no_tree)


def _solve_all(
    solver: _CaseSolver, cases: Sequence[WhatIfCase], stop: StopCheck | None, workers: int | None
) -> Generator[tuple[WhatIfCase, _Solved], None, None]:
    cores = min(count_usable_cores(), _MAX_PROCESSES)
    done, spent = 0, 0.0
    while done < len(cases) and not workers:
        started = time.perf_counter()
        answer = solver(cases[done], stop)
        if stop and stop():
            return
        spent += time.perf_counter() - started
        yield cases[done], answer
        done += 1
        left = len(cases) - done
        if workers is None and min(cores, left) > 1 and spent > 0.1 and spent / done * left > _MIN_SECONDS_FOR_WORKERS:
            workers = cores - 1
    if workers:
        with closing(run_in_workers(solver, cases[done:], workers, stop, partial(solver, stop=stop))) as answers:
            for case, found in answers:
                if isinstance(found, ChildDied):
                    raise RsptError(f"the process that solved the case {case.label} gave no answer: {found}")
                yield case, found


def _strip(result: Result) -> Result:
    """Return the result without its hints and lazy fields, so that it is small and quick to pickle."""
    emptied: dict[str, Any] = {name: {} for name in _LAZY_FIELDS}
    return replace(result, hints=None, **emptied)


def _restore_lazy_fields(base_problem: Problem, case: WhatIfCase, result: Result) -> Result:
    """Give a stripped result lazy fields that build the case's problem again, once a preview asks for them."""

    def compute(name: str) -> dict[str, Any]:
        return dict(getattr(score_any_tree(case.build_preview_problem(base_problem).network, result.parent), name))

    restored: dict[str, Any] = {name: LazyMapping(partial(compute, name)) for name in _LAZY_FIELDS}
    return replace(result, **restored)
