"""The exact method without its speed-ups, as the yardstick for them. It changes the solver for the whole process."""

from typing import Any

from rspt_core.evaluation import evaluator
from rspt_core.solvers import exact
from rspt_core.solvers.branch_and_price import path_model
from rspt_core.solvers.pricing import acyclic_pricer, cyclic_pricer


def switch_speed_ups_off() -> None:
    """One thread, no local search, no detour columns, no completion bounds, and every tree scored from scratch."""
    prepare, score = acyclic_pricer.AcyclicPricer._prepare, evaluator.Evaluator.score

    def without_completion_bounds(pricer: Any, allowed: Any) -> None:
        prepare(pricer, allowed)
        pricer._fronts.margins[:] = -1e300

    def from_scratch(evaluator: Any, tree: Any, known: Any = None, *halt: Any) -> Any:
        return score(evaluator, tree, None, *halt)

    changes: list[tuple[object, str, object]] = [
        *((module, "THREADS", 1) for module in (evaluator, acyclic_pricer, cyclic_pricer)),
        *((module, "descend", lambda *_: None) for module in (exact, path_model)),
        (path_model._Search, "_detours", lambda _: []),
        (acyclic_pricer.AcyclicPricer, "_prepare", without_completion_bounds),
        (evaluator.Evaluator, "score", from_scratch),
    ]
    for owner, name, value in changes:
        assert hasattr(owner, name), name
        setattr(owner, name, value)
