"""The best path of one node that need not share a tree with the others."""

import numpy as np

from rspt_core.evaluation.evaluator import WorstCase, worst_case_of
from rspt_core.evaluation.in_scenario import blend_in, shortest_in
from rspt_core.model.errors import InputError, TooLarge
from rspt_core.model.events import StopCheck
from rspt_core.model.graph import graph_of
from rspt_core.model.network import Network
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.pricing.interface import PricingRequest
from rspt_core.solvers.pricing.selection import pricer_for


def least_regret(network: Network, node: str, stop: StopCheck | None = None) -> WorstCase:
    """The path of least worst-case regret to `node`. Raises `Stopped`, or `TooLarge` if the labels explode."""
    graph = graph_of(network)
    if node not in graph.index:
        raise InputError(f"the root does not reach node {node!r}")
    with SolveContext(graph, stop=stop) as run:
        run.need_kernels("paths")
        target = graph.index[node]
        path = graph.path(shortest_in(graph, blend_in(graph, 0.5)).tree, target)
        regret = run.evaluator.score_path(path)[0]
        if regret > 0:
            pricer, allowed = pricer_for(run), np.ones(graph.arc_count, dtype=np.bool_)
            # In topological order no later node matters. The sweep of a network with cycles needs no survey.
            allowed[graph.arrays.head > target] = not graph.acyclic
            ready = not graph.acyclic or pricer.survey(allowed).can_price
            run.check()
            offer = pricer.price([PricingRequest(target, regret, {})], allowed)[0] if ready else None
            if offer is None or (offer.least < regret and not offer.path):
                raise TooLarge(f"node {node!r} has too many good paths to find the best")
            path = list(offer.path) or path
    return worst_case_of(graph, path)
