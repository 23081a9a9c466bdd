"""The exact method: the path bound, a good tree, fewer arcs, then branch and price."""

from rspt_core.solvers.bounds import apply_path_bound, eliminate_arcs, select_useful_arcs
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.grafting import graft_paths
from rspt_core.solvers.heuristics.local_search import descend, perturb_and_descend, select_likely_arcs
from rspt_core.solvers.heuristics.rounding import round_to_tree
from rspt_core.solvers.heuristics.scenario_trees import try_decisive_costs, try_scenario, try_start
from rspt_core.support.wording import count


def exact(run: SolveContext) -> None:
    """Find an optimal tree and prove it, starting from the caller's tree and the midpoint tree."""
    try_start(run)
    try_scenario(run, 0.5)
    try_decisive_costs(run)
    prove(run)


def prove(run: SolveContext) -> None:
    """Improve the run's best tree and raise its bound until they meet."""
    graph = run.graph
    bound_first = run.objective.has_fast_path_bound(graph)
    if not bound_first:
        descend(run, run.best, select_likely_arcs(graph))  # a good tree should not wait for the path bound
    if run.gap_closed:
        return
    pricer = run.make_pricer()
    bounds = apply_path_bound(run, pricer, graph.allowed)
    if run.gap_closed:
        return
    if run.earlier_penalties is not None and bounds.can_price:
        from rspt_core.solvers.branch_and_price.warm_start import resume_search  # loads SCIP

        if resume_search(run, pricer, bounds):
            return
    if bound_first and bounds.can_price:
        run.offer(run.score(round_to_tree(graph, -bounds.arc_bounds)), "The tree of each best path's last arc")
    descend(run, run.best, select_useful_arcs(run, bounds.arc_bounds))
    if bounds.paths:
        graft_paths(run, bounds.paths)
    while bounds.can_rise and not run.gap_closed:
        bounds = apply_path_bound(run, pricer, graph.allowed)
    allowed = eliminate_arcs(run, pricer, bounds)
    if not bounds.can_price:
        run.emit("phase", "There are too many good paths to compare them all, so the search turns to the tree.")
        perturb_and_descend(run, allowed)
    if not run.gap_closed:
        from rspt_core.solvers.branch_and_price.search import BranchAndPrice  # most sketches never load SCIP

        run.emit("phase", f"Branch and price chooses among the {count(int(allowed.sum()), 'arc')} that may still help.")
        BranchAndPrice(run, pricer, allowed).improve()
