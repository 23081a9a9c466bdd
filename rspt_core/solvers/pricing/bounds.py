"""Lower bounds as the sum of one bound per node, and the arcs that they rule out."""

import numpy as np

from rspt_core.evaluation.evaluator import ScoredTree
from rspt_core.evaluation.in_scenario import blend_in, shortest_in
from rspt_core.model.arrays import Flags, Floats
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.pricing.interface import PathBounds, Pricer
from rspt_core.solvers.pricing.selection import pricer_for

# Up to these products of nodes and arcs, the path bound takes a fraction of a second.
_CHEAP_ACYCLIC = 50_000_000
_CHEAP_CYCLIC = 200_000


def half_midpoint_bound(run: SolveContext, midpoint: ScoredTree | None = None) -> None:
    """A node's midpoint path has at most twice its least regret (Kasperski and Zieliński, 2006)."""
    if midpoint is None:
        midpoint = run.score(shortest_in(run.graph, blend_in(run.graph, 0.5)).tree)
    half = midpoint.regret / 2
    _raise_floor(run, np.ceil(half) if run.graph.whole else half, "Half the midpoint tree's regret")


def path_bound(run: SolveContext, pricer: Pricer, allowed: Flags) -> PathBounds:
    """No node has less regret in a tree than on its own best path."""
    survey = pricer.survey(allowed)
    _raise_floor(run, survey.least, "Giving each node its own best path")
    if not run.proven:
        run.check()
    return survey


def cheap_bound(run: SolveContext) -> None:
    graph = run.graph
    if not run.floor.any():
        half_midpoint_bound(run)
    if not run.proven and graph.node_count * graph.arc_count <= (_CHEAP_ACYCLIC if graph.acyclic else _CHEAP_CYCLIC):
        path_bound(run, pricer_for(run, patient=False), np.ones(graph.arc_count, dtype=np.bool_))


def arcs_worth_keeping(run: SolveContext, through: Floats) -> Flags:
    """The best tree's arcs, and those that a better tree might have. `through` bounds the regret at an arc's head."""
    room = run.cost - run.floor.sum() - run.least_gain / 2
    allowed = through - run.floor[run.graph.arrays.head] <= room
    allowed[run.best.tree[1:]] = True
    return allowed


def eliminate_arcs(run: SolveContext, pricer: Pricer, survey: PathBounds) -> Flags:
    """Fewer arcs can raise the path bound, which rules out more arcs."""
    before = run.graph.arc_count
    while True:
        allowed = arcs_worth_keeping(run, survey.through)
        if run.proven or allowed.sum() > 0.8 * before:
            return allowed
        before = int(allowed.sum())
        survey = path_bound(run, pricer, allowed)


def _raise_floor(run: SolveContext, floor: Floats, origin: str) -> None:
    run.floor = np.maximum(run.floor, floor)
    run.raise_bound(run.floor.sum(), origin)
