"""The flow model (4.1)–(4.9) of Carvalho (2016), built and solved in SCIP. It may run in a child process."""

import os
import pickle
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from pyscipopt import SCIP_EVENTTYPE, SCIP_PARAMSETTING, Model, quicksum

from rspt_core.model.arrays import GraphArrays
from rspt_core.model.graph import Tree
from rspt_core.solvers.flow.flow_size import TargetArcs
from rspt_core.solvers.scip.session import CallbackGuard, quiet_model
from rspt_core.support.child_process import exit_with_parent

# ("tree", its arcs), ("bound", a scaled cost), and last ("finished", whether the search was complete).
Report = Callable[[Literal["tree", "bound", "finished"], Any], None]


@dataclass(frozen=True)
class FlowInstance:
    g: GraphArrays
    targets: list[TargetArcs]
    scale: float
    plain: bool
    limit: float | None = None  # only trees below this scaled cost are wanted
    neighbourhood: tuple[Tree, int] | None = None  # a tree, and how many of its arcs must change


def build(model: Model, job: FlowInstance) -> dict[int, Any]:
    """Add the variables and rows, and return z by arc."""
    tail, head = job.g.tail.tolist(), job.g.head.tolist()
    lower, upper = (job.g.lower * job.scale).tolist(), (job.g.upper * job.scale).tolist()
    z: dict[int, Any] = {}
    for k, arcs in enumerate(job.targets, start=1):
        y: dict[int, Any] = {}
        balance: dict[int, list[Any]] = defaultdict(list)
        for arc in arcs.path.tolist():
            i, j = tail[arc], head[arc]
            if arc not in z:
                z[arc] = model.addVar(f"z_{i}_{j}", "B")
            # Once z is a tree, each flow has one way to go, so y need not be declared whole.
            y[arc] = model.addVar(f"y_{k}_{i}_{j}", "B" if job.plain else "C", ub=1, obj=upper[arc])
            model.addCons(y[arc] <= z[arc], f"in_tree_{k}_{i}_{j}")
            balance[i].append(y[arc])
            balance[j].append(-y[arc])
        for j, terms in balance.items():
            model.addCons(quicksum(terms) == (j == 0) - (j == k), f"flow_{k}_{j}")
        rivals = arcs.rival.tolist()
        x = {
            j: model.addVar(f"x_{k}_{j}", ub=None if j else 0, obj=-1 if j == k else 0)
            for j in sorted({end[arc] for arc in rivals for end in (tail, head)})
        }
        for arc in rivals:
            i, j = tail[arc], head[arc]
            raised = (upper[arc] - lower[arc]) * y[arc] if arc in y else 0
            model.addCons(x[j] - x[i] - raised <= lower[arc], f"rival_{k}_{i}_{j}")
    if job.plain:
        model.addCons(quicksum(z.values()) == len(job.targets), "tree")
    else:
        for j in range(1, len(job.targets) + 1):
            into = range(job.g.in_start[j], job.g.in_start[j + 1])
            model.addCons(quicksum(z[arc] for arc in into if arc in z) == 1, f"parent_{j}")
    if job.neighbourhood is not None:
        centre, changes = job.neighbourhood
        model.addCons(quicksum(z[arc] for arc in centre[1:].tolist()) == len(job.targets) - changes, "neighbourhood")
    return z


def solve_job(job: FlowInstance, report: Report) -> None:
    """`report` may raise to end the search."""
    with quiet_model() as model:
        z, guard = build(model, job), CallbackGuard(model)
        if not job.plain:
            # The model comes reduced and with a good tree; SCIP would spend most of its time trying for both again.
            model.setPresolve(SCIP_PARAMSETTING.OFF)
            model.setHeuristics(SCIP_PARAMSETTING.OFF)
        if job.limit is not None:
            model.setObjlimit(job.limit)

        def progress(kind: int) -> dict:
            if kind == SCIP_EVENTTYPE.BESTSOLFOUND:
                best = model.getBestSol()
                report("tree", [arc for arc, chosen in z.items() if model.getSolVal(best, chosen) > 0.5])
            else:
                report("bound", model.getDualbound())
            return {}

        events = [SCIP_EVENTTYPE.BESTSOLFOUND, SCIP_EVENTTYPE.LPSOLVED, SCIP_EVENTTYPE.NODESOLVED]
        model.attachEventHandlerCallback(lambda _, event: guard.call(lambda: progress(event.getType()), {}), events)
        guard.optimize()
        if model.getNSols():
            progress(SCIP_EVENTTYPE.BESTSOLFOUND)
        report("finished", model.getStatus() in ("optimal", "infeasible"))


def main() -> None:
    job = pickle.load(sys.stdin.buffer)
    exit_with_parent()
    # Whatever SCIP's libraries print must not get into the reports.
    reports = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)

    def report(kind: str, value: Any) -> None:
        pickle.dump((kind, value), reports)
        reports.flush()

    solve_job(job, report)
