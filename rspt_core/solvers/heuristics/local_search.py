"""Local search: change one parent at a time while that helps."""

from rspt_core.evaluation.scoring import ScoredTree
from rspt_core.kernels.local_search import new_descent
from rspt_core.model.arrays import Flags
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.scenario_trees import begin_descent
from rspt_core.solvers.pricing.bounds import cheap_bound

_QUICK_SAMPLES = 4


def local(run: SolveContext, alpha: float, beta: float, gamma: float) -> None:
    begin_descent(run, alpha, beta, gamma)
    cheap_bound(run)
    descend(run, run.best)
    descend(run, run.best, thorough=True)


def descend(run: SolveContext, start: ScoredTree, allowed: Flags | None = None, *, thorough: bool = False) -> None:
    """Only a thorough descent is sure to end where no single change helps."""
    graph, g = run.graph, run.graph.arrays
    if allowed is None:
        allowed = graph.allowed
    state = new_descent(start.tree, start.regret, graph.weight, run.floor, allowed)
    samples, node = graph.node_count if thorough else _QUICK_SAMPLES, 1
    while not run.gap_closed:
        node = run.evaluator.next_move(state, node, run.least_gain, samples, run.halt)
        if node:
            origin = f"The tree with {graph.names[g.tail[state.tree[node]]]} as the parent of {graph.names[node]}"
            moved = ScoredTree(state.tree.copy(), state.regret.copy(), graph.total(state.regret))
            run.offer(moved, origin, "move", value=1)
        run.check()
        if not node:
            return
