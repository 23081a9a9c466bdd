"""The algorithms, behind one function."""

import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from rspt_core.evaluation.evaluator import result_of
from rspt_core.model.errors import InputError, Stopped
from rspt_core.model.events import Listener, StopCheck
from rspt_core.model.graph import graph_of
from rspt_core.model.network import Network
from rspt_core.model.result import Result, Status
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.registry import ALGORITHMS

# Above this size, scoring even one tree in plain Python takes longer than compiling the evaluator.
_INTERPRETABLE_NODES = 400


def solve(
    network: Network,
    algorithm: str = "exact",
    *,
    root: Any = None,
    time_limit: float | None = None,
    start: Mapping[Any, Any] | Result | None = None,
    stop: StopCheck | None = None,
    listener: Listener | None = None,
    **options: Any,
) -> Result:
    """Find a tree of small total worst-case regret. A stopped run still returns its best tree and a true bound.

    `stop` is polled, also from another thread. `listener` gets each event in the calling thread.

    >>> result = solve(Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1)]))
    >>> result.status, result.cost, result.parent
    ('optimal', 1, {'a': 's', 'b': 's'})
    """
    started = time.perf_counter()
    if algorithm not in ALGORITHMS:
        raise InputError(f"there is no algorithm {algorithm!r}; choose from {', '.join(ALGORITHMS)}")
    method = ALGORITHMS[algorithm]
    settings = method.settings(options)
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit must be zero or more seconds, not {time_limit}")
    if start is not None and not method.takes_start:
        able = ", ".join(other.name for other in ALGORITHMS.values() if other.takes_start)
        raise InputError(f"{algorithm} cannot start from a tree; {able} can")
    graph = graph_of(network if root is None else network.with_root(root))
    tree = None if start is None else graph.tree_from(start.parent if isinstance(start, Result) else start)
    with SolveContext(graph, started, time_limit, stop, listener, tree) as run:
        # Even a run that is stopped here goes on to its first tree.
        with suppress(Stopped):
            run.need_kernels("paths", stoppable=graph.node_count <= _INTERPRETABLE_NODES)
        try:
            method.load()(run, **settings)
            status: Status = "feasible"
        except Stopped:
            status = run.stopped_by or "cancelled"
    return result_of(graph, run.best, algorithm, "optimal" if run.proven else status, run.bound, run.seconds)
