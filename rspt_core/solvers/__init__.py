"""The algorithms, and the function `solve` that runs any of them."""

import logging
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from rspt_core.evaluation.evaluator import build_result
from rspt_core.evaluation.objectives import find_objective
from rspt_core.kernels import runtime
from rspt_core.model.errors import InputError, Stopped
from rspt_core.model.events import Event, Listener, StopCheck
from rspt_core.model.given_tree import GivenTree, read_parents
from rspt_core.model.graph import get_graph
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result, Status
from rspt_core.model.rules import list_rule_options
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.lookup import AlgorithmChoice, find_algorithm
from rspt_core.solvers.recording import RecordingContext
from rspt_core.solvers.registry import ALGORITHMS
from rspt_core.support.threads import Relay, run_interruptibly

_LOG = logging.getLogger(__name__)
_LOGGED_EVENTS = ("phase", "improved", "bound", "neighbourhood", "move")
# Above this size, scoring even one tree in plain Python takes longer than compiling the evaluator.
_MAX_NODES_UNCOMPILED = 400
_HOW_TO_COMPILE = "It compiles during longer runs, and while the window is open."


def solve(
    network: Network,
    algorithm: AlgorithmChoice = "exact",
    *,
    root: Any = None,
    time_limit: float | None = None,
    start: "GivenTree | None" = None,
    stop: StopCheck | None = None,
    listener: Listener | None = None,
    **options: Any,
) -> Result:
    """Find the tree of least total worst-case regret, or with a heuristic, a good one.

    Parameters
    ----------
    network
        The network. One read from a project brings the rules that were saved with it.
    algorithm
        `exact`, `am`, `au`, `amu`, `sba`, `local`, `vnd` or `milp`. Or your own algorithm: a function, the text
        "FILE.py:FUNCTION", or a name that an installed package has registered. The function gets a `Network` and
        returns a mapping from node to parent, or yields several; each tree is checked and scored.
    root
        The root, in place of the network's own.
    time_limit
        Seconds after which the run ends with its best tree and a true bound.
    start
        A tree to improve, in any form that `evaluate` takes. After a small change to the network or the rules, `exact`
        is quickest from its own `Result` of before the change.
    stop
        Ends the run like the time limit once it returns true. It is called often, also from other threads.
    listener
        Is called in the calling thread with each event of the run.
    **options
        The algorithm's own options, such as `gamma=0.1`, and the rules:
        `criterion="relative"` or `"absolute"` scores paths by relative regret or by their own cost;
        `caution=30` (in percent) blends the worst case with the typical one;
        `uncertainty="scenarios"` and `worst_share=25` (in percent) take regret over the network's scenarios;
        `extra_root=["b"]` adds roots; `weights={"a": 5}` says how much regrets count; `target="c"` counts one node
        alone; `pin=[("s", "a")]` and `forbid=[...]` put arcs into the tree or keep them out; `off=["d"]` fails nodes;
        `leaf=["e"]` keeps nodes from relaying; `max_children=3` limits the children of all but the roots;
        `current={"a": "s"}` gives the tree that runs today, and `max_changes=2` limits the parents that differ from it.

    Returns
    -------
    Result
        Its status is `optimal` only if that is proven.

    Raises
    ------
    ChoiceNeeded
        If the network has no clear root.
    TooLarge
        If the model of `milp` would not fit in memory.
    InputError
        If an option, a rule or the starting tree is wrong, or your own algorithm fails or gives a bad tree. Also under
        relative regret, if the shortest path to a node that counts can cost 0, and if no tree can obey the rules.
    RsptError
        If the run ends before it has found a tree that obeys the rules.

    Examples
    --------
    >>> network = Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1)])
    >>> result = solve(network)
    >>> result.status, result.cost, result.parent
    ('optimal', 1, {'a': 's', 'b': 's'})
    >>> solve(network, forbid=[("s", "b")]).cost
    4
    """
    started = time.perf_counter()
    method = find_algorithm(algorithm)
    rules = {option.name: options.pop(option.name) for option in list_rule_options() if option.name in options}
    settings = method.complete_options(options)
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be zero or more seconds, not {time_limit}")
    if start is not None and not method.takes_start:
        able = ", ".join(other.name for other in ALGORITHMS.values() if other.takes_start)
        raise InputError(f"{method.name} cannot start from a tree; {able} can")
    problem = Problem.of(network if root is None else network.with_root(root)).with_keywords(**rules)
    graph = get_graph(problem)
    objective = find_objective(problem.rules)
    if not method.supports(objective):
        able = ", ".join(other.name for other in ALGORITHMS.values() if other.supports(objective))
        lacks = "has no model for" if method.needs_flow_model else "cannot minimise this kind of"
        raise InputError(f"{method.name} {lacks} {objective.total_name}; {able} can")
    if graph.rows and not method.obeys_rows:
        able = ", ".join(other.name for other in ALGORITHMS.values() if other.obeys_rows)
        raise InputError(f"{method.name} cannot obey the rule “{graph.row_rules[0].option.label}”; {able} can")
    tree = None if start is None else graph.convert_tree(read_parents(start), obey="arcs")
    run = RecordingContext(problem, started, time_limit, stop, start=tree)
    run.earlier_penalties = start.hints if isinstance(start, Result) else None

    def work(relay: Relay) -> Status:
        def report(event: Event) -> None:
            if event.kind in _LOGGED_EVENTS:
                _LOG.info("%s", event.message)
            if listener:
                relay(partial(listener, event))

        if listener or _LOG.isEnabledFor(logging.INFO):
            run.listener = report
        # A run that is stopped while it waits for the compiler must still find a first tree.
        with suppress(Stopped):
            run.require_kernels("paths", stoppable=graph.node_count <= _MAX_NODES_UNCOMPILED)
        try:
            method.load()(run, **settings)
        except Stopped:
            return run.stopped_by or "cancelled"
        return "feasible"

    _LOG.info("Solving %r with %s, options %s, time limit %s", network, method.name, settings, time_limit)
    with run:
        status = run_interruptibly(work, run.cancel)
    if run.gap_closed:
        status = "optimal" if run.proven else "feasible"
    _LOG.info("%s ended after %.2f s with the status %s", method.name, run.seconds, status)
    if status == "time_limit":
        run.notes += _explain_compiler_delay(run)
    result = build_result(graph, run.best, method.name, status, run.safe_bound, run.seconds, tuple(run.notes))
    return replace(result, hints=run.list_penalties(), offered=() if method.playback else run.list_offered_trees())


def _explain_compiler_delay(run: SolveContext) -> list[str]:
    """Explain how compiling the kernels slowed a run that reached its time limit, if it did."""
    if run.seconds_waited:
        return [f"{run.seconds_waited:.1f} s of the time went into compiling the solver for this computer, once."]
    if runtime.is_running_plain():
        return [f"The solver ran slowly, since it is not yet compiled for this computer. {_HOW_TO_COMPILE}"]
    return []
