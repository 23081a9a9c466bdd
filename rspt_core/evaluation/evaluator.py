"""The one evaluator: every regret that the program shows is computed here, from a tree."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from rspt_core.evaluation.backup import find_backup_parents
from rspt_core.evaluation.objectives import find_objective
from rspt_core.evaluation.path_figures import PathFigures
from rspt_core.evaluation.precision import Precision
from rspt_core.evaluation.scoring import Evaluator, ScoredTree, WorstCase, prepare_kernels
from rspt_core.model.errors import InputError
from rspt_core.model.given_tree import GivenTree, read_parents
from rspt_core.model.graph import Graph, Tree, get_graph
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result, Status
from rspt_core.support.lazy_mapping import LazyMapping
from rspt_core.support.wording import drop_noise


def make_evaluator(graph: Graph) -> Evaluator:
    """Create the evaluator of the graph's objective."""
    return find_objective(graph.rules).make_evaluator(graph)


def build_result(
    graph: Graph,
    scored: ScoredTree,
    algorithm: str,
    status: Status,
    bound: float | None,
    seconds: float,
    notes: tuple[str, ...] = (),
) -> Result:
    """Build the `Result` of a scored tree, in the user's names and units."""
    precision = Precision(graph)
    rounding = () if precision.allows_proof(scored.cost) else (precision.explain_rounding(scored.cost),)
    cost = graph.unscale_total(scored.cost)
    figures = PathFigures(graph, scored.tree)
    measure, regret = graph.measure, scored.regret
    if not measure.is_plain_regret:
        plain = find_objective(graph.rules.replace(criterion=None, caution=None))
        regret = plain.make_evaluator(graph).score(scored.tree).regret
    parent = graph.name_parents(scored.tree)
    return Result(
        algorithm=algorithm,
        status=status,
        root=graph.roots[0],
        cost=cost,
        bound=None if bound is None else min(graph.unscale_total(bound), cost),  # each is rounded on its own
        seconds=round(seconds, 4),
        parent=parent,
        regret=graph.name_regrets(regret),
        unreachable=graph.unreachable,
        roots=graph.roots,
        backup=LazyMapping(lambda: find_backup_parents(make_evaluator(graph), scored)),  # slow, and rarely read
        notes=(*graph.notes, *find_objective(graph.rules).list_notes(graph), *rounding, *notes),
        mean_path_cost=LazyMapping(figures.compute_mean_costs),
        worst_path_cost=LazyMapping(figures.compute_worst_costs),
        hops=LazyMapping(figures.count_hops),
        load=LazyMapping(figures.count_load),
        criterion=measure.criterion,
        caution=drop_noise(measure.caution),
        value={} if measure.is_plain_regret else graph.name_values(scored.regret),
        changes=graph.rules.list_changes(parent),
    )


def evaluate(network: Network, parent: GivenTree, *, root: Any = None, **rules: Any) -> Result:
    """Check a tree and compute its regrets.

    Parameters
    ----------
    network
        The network that the tree belongs to.
    parent
        Each node's parent; or a `Result`, of which only the parents are read; or a networkx `DiGraph` with an edge
        from each parent to its child.
    root, **rules
        As for `solve`. With `criterion` or `caution`, a tree found under one measure is scored under another.

    Returns
    -------
    Result
        With the status `feasible` and no bound.

    Raises
    ------
    InputError
        If the parents are no tree of this network, or break a rule.

    Examples
    --------
    >>> network = Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1)])
    >>> evaluate(network, {"a": "s", "b": "a"}).regret
    {'a': 0, 'b': 4}
    """
    started = time.perf_counter()
    graph = get_graph(Problem.of(network if root is None else network.with_root(root)).with_keywords(**rules))
    return _score_given_tree(graph, graph.convert_tree(read_parents(parent), obey="all"), started)


def score_any_tree(network: Network, parent: Mapping[str, str]) -> Result:
    """Compute the regrets of a tree that may break a rule. The result's `violation` says how it does."""
    graph = get_graph(network)
    result = _score_given_tree(graph, graph.convert_tree(parent), time.perf_counter())
    return replace(result, violation=network.rules.find_violation(network.outline, result.parent) or "")


def _score_given_tree(graph: Graph, tree: Tree, started: float) -> Result:
    prepare_kernels(graph, "paths")
    return build_result(
        graph, make_evaluator(graph).score(tree), "given", "feasible", None, time.perf_counter() - started
    )


def find_worst_case(problem: Network, parent: Mapping[str, str], node: str) -> WorstCase:
    """Find the path, rival and costs that give `node` its regret in this tree."""
    graph = get_graph(problem)
    if node not in graph.index:
        raise InputError(f"node {node!r} is not in the tree")
    return make_evaluator(graph).find_worst_case(graph.path(graph.convert_tree(parent), graph.index[node]))
