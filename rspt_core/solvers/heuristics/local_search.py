"""Local search: change one parent at a time while that helps."""

import numpy as np

from rspt_core.evaluation.in_scenario import blend_costs, compute_shortest_tree
from rspt_core.evaluation.scoring import ScoredTree
from rspt_core.kernels.local_search import new_local_search_state
from rspt_core.model.arrays import Flags
from rspt_core.model.graph import Graph
from rspt_core.solvers.bounds import apply_cheap_bound
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.row_moves import RowMoves
from rspt_core.solvers.heuristics.scenario_trees import begin_descent

_QUICK_SAMPLES = 4  # nodes of a subtree that are scored before a move may be abandoned
_LARGE_NODES = 2000  # above this, a descent over all arcs takes seconds while no bounds are known
_WIDEST_REGION = 6  # in arcs from its middle


def local(run: SolveContext, alpha: float, beta: float, gamma: float) -> None:
    """Run local search from the caller's tree, or else from the best tree of the sweep from `alpha` to `beta`."""
    begin_descent(run, alpha, beta, gamma)
    apply_cheap_bound(run)
    descend(run, run.best)
    descend(run, run.best, thorough=True)


def descend(run: SolveContext, start: ScoredTree, allowed: Flags | None = None, *, thorough: bool = False) -> None:
    """Change one parent at a time while that lowers the cost, and offer each tree to the run.

    Parameters
    ----------
    run
        The run.
    start
        The tree to start from. If it obeys the rows of the rules, so does each move.
    allowed
        The arcs that moves may use; by default all that the rules allow.
    thorough
        Score every move in full, so that the search is sure to end in a local optimum. Otherwise a move is abandoned if
        a sample of its subtree gets worse.
    """
    graph, g = run.graph, run.graph.arrays
    if allowed is None:
        allowed = graph.allowed
    state = new_local_search_state(start.tree, start.regret, graph.weight, run.regret_lower_bounds, allowed.copy())
    row_moves = RowMoves(graph) if graph.rows else None
    samples, node = graph.node_count if thorough else _QUICK_SAMPLES, 1
    while not run.gap_closed:
        if row_moves:
            state.allowed[:] = allowed & row_moves.mark_feasible_arcs(state.tree)
        node = run.evaluator.make_move(state, node, run.min_improvement, samples, run.stop_flag)
        if node:
            origin = f"The tree with {graph.names[g.tail[state.tree[node]]]} as the parent of {graph.names[node]}"
            moved = ScoredTree(state.tree.copy(), state.regret.copy(), graph.sum_weighted(state.regret))
            run.offer(moved, origin, "move", value=1)
        run.check()
        if not node:
            return


def select_likely_arcs(graph: Graph) -> Flags:
    """Return the arcs for a first descent: all, or in a large network those of five scenarios' shortest-path trees."""
    if graph.node_count <= _LARGE_NODES:
        return graph.allowed
    likely = np.zeros(graph.arc_count, dtype=np.bool_)
    for share in np.linspace(0, 1, 5).tolist():
        likely[compute_shortest_tree(graph, blend_costs(graph, share)).tree[1:]] = True
    return likely


def perturb_and_descend(run: SolveContext, allowed: Flags) -> None:
    """Run iterated local search: reroute a small region by random costs, descend there, and repeat.

    It ends after as many failures in a row as there are nodes.
    """
    graph, g, random = run.graph, run.graph.arrays, np.random.default_rng(0)
    descend(run, run.best, allowed, thorough=True)
    failures = 0
    while failures < graph.node_count and not run.gap_closed:
        inside = np.arange(graph.node_count) == random.integers(1, graph.node_count)
        for _ in range(random.integers(1, _WIDEST_REGION + 1)):
            inside[g.head[allowed & inside[g.tail]]] = True
        free = allowed & inside[g.head]
        free[run.best.tree[1:]] = True
        costs = np.where(free, random.uniform(g.lower, g.upper), np.inf)
        before, perturbed = run.cost, run.score(compute_shortest_tree(graph, costs, every_arc=True).tree)
        run.offer(perturbed, "The tree with one region rerouted")
        if (perturbed.tree != run.best.tree).any() and graph.obeys_rows(perturbed.tree):
            descend(run, perturbed, free)
        run.check()
        failures = 0 if run.cost < before else failures + 1
