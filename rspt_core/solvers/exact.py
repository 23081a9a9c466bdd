"""The exact method: the path bound, a good tree, fewer arcs, then branch and price."""

from contextlib import suppress

import numpy as np

from rspt_core.model.arrays import Flags
from rspt_core.model.errors import TooLarge
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.local_search import descend
from rspt_core.solvers.heuristics.rounding import heaviest_tree
from rspt_core.solvers.heuristics.scenario_trees import try_scenario, try_start
from rspt_core.solvers.pricing.bounds import arcs_worth_keeping, eliminate_arcs, path_bound
from rspt_core.solvers.pricing.interface import Pricer
from rspt_core.solvers.pricing.selection import pricer_for
from rspt_core.support.wording import count


def exact(run: SolveContext) -> None:
    try_start(run)
    try_scenario(run, 0.5)
    if run.proven:
        return
    if not run.graph.acyclic:
        descend(run, run.best)  # the sweep may take long, and a good tree should not wait for it
    pricer = pricer_for(run)
    survey = path_bound(run, pricer, np.ones(run.graph.arc_count, dtype=np.bool_))
    if run.proven:
        return
    if run.graph.acyclic and survey.can_price:
        last_arcs = heaviest_tree(run.graph, -survey.through)
        run.offer(run.score(last_arcs), "The tree of each best path's last arc")
    descend(run, run.best, arcs_worth_keeping(run, survey.through))
    if not run.proven and survey.can_price:
        allowed = eliminate_arcs(run, pricer, survey)
        if not run.proven:
            _branch_and_price(run, pricer, allowed)
    if not run.proven:
        _without_labels(run)


def _branch_and_price(run: SolveContext, pricer: Pricer, allowed: Flags) -> None:
    from rspt_core.solvers.branch_and_price.path_model import PathModel  # most sketches are done without loading SCIP

    run.emit("phase", f"Branch and price chooses among the {count(int(allowed.sum()), 'arc')} that may still help.")
    if PathModel(run, pricer, allowed).improve():
        run.raise_bound(run.cost, "Branch and price")


def _without_labels(run: SolveContext) -> None:
    from rspt_core.solvers.flow.milp import search_flow_model

    run.emit("phase", "This network has too many good paths to list; the flow model takes over if it fits in memory.")
    with suppress(TooLarge):
        search_flow_model(run)
