"""Starts branch and price from the penalties of an earlier run, whose problem was a little different.

The penalties are priced again on the present problem, so every bound is as true as in a fresh run.
"""

from collections import defaultdict
from functools import partial

import numpy as np

from rspt_core.model.arrays import Flags
from rspt_core.pricing.interface import PathBounds, Pricer
from rspt_core.solvers.bounds import select_useful_arcs
from rspt_core.solvers.branch_and_price.lagrangian import build_pricing_requests, compute_lagrangian_bound
from rspt_core.solvers.branch_and_price.master import Duals, Master
from rspt_core.solvers.branch_and_price.partial_master import PartialMaster, PenaltyTable, Subtrees
from rspt_core.solvers.branch_and_price.search import BranchAndPrice
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.local_search import descend

_MAX_GAP_SHARE = 0.5  # penalties that leave more of the path bound's gap than this are not worth mending


def resume_search(run: SolveContext, pricer: Pricer, bounds: PathBounds) -> bool:
    """Search from the earlier run's penalties. Return False, without a search, if they no longer fit the problem."""
    allowed = select_useful_arcs(run, bounds.arc_bounds)
    empty = Master(run, allowed, [], targets=[])
    requests = build_pricing_requests(run, empty, _adapt_penalties(run, allowed))
    priced = pricer.price(requests, allowed)
    answers = [(request, found.lower_bound) for request, found in zip(requests, priced, strict=True)]
    bound = compute_lagrangian_bound(run, empty, answers, allowed, []).value
    run.raise_bound(bound, "Pricing with the last run's penalties")
    run.keep_penalties(bound, answers)
    descend(run, run.best, allowed)
    if run.gap_closed:
        return True
    if run.cost - bound > _MAX_GAP_SHARE * (run.cost - empty.base_cost):
        return False
    BranchAndPrice(run, pricer, allowed, partial(PartialMaster, answers=answers, paths=priced)).improve()
    return True


def _adapt_penalties(run: SolveContext, allowed: Flags) -> Duals:
    """Return the earlier penalties that still apply, as dual values under which the best tree's paths cost nothing."""
    graph, weight = run.graph, run.graph.weight.tolist()
    link_duals: dict[int, dict[int, float]] = defaultdict(dict)
    for name, tail, head, penalty in run.earlier_penalties or ():
        arc, target = graph.find_arc(tail, head), graph.index.get(name)
        if arc is not None and target is not None and allowed[arc]:
            # The costs or the weight may have shrunk, and the penalty must not overflow when divided by the weight.
            link_duals[target][arc] = min(penalty * graph.total_scale, run.cost, 1e200 * weight[target])
    table = PenaltyTable.of(link_duals)
    paid = table.sum_along_paths(Subtrees(graph, run.best.tree))
    excess = graph.weight * (run.best.regret - run.regret_lower_bounds) + paid
    targets = np.flatnonzero((graph.weight > 0) & (excess > 0))
    return Duals(dict(zip(targets.tolist(), excess[targets].tolist(), strict=True)), link_duals, [])
