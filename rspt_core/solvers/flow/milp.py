"""The algorithm `milp`: the flow model, with its costs scaled, its answers checked, and a quick way to stop it."""

import math
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np

from rspt_core.model.arrays import ints
from rspt_core.model.errors import InputError
from rspt_core.model.graph import graph_of
from rspt_core.model.network import Network
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.flow import flow_model
from rspt_core.solvers.flow.flow_model import FlowInstance
from rspt_core.solvers.flow.flow_size import TargetArcs, all_arcs, arcs_by_target
from rspt_core.solvers.heuristics.local_search import descend
from rspt_core.solvers.heuristics.scenario_trees import shares, try_scenario, try_scenarios, try_start
from rspt_core.solvers.scip.session import c_locale, quiet_model
from rspt_core.support.child_process import ask_child
from rspt_core.support.wording import count

# Above this many variables, building or presolving may take long and cannot be stopped, so a child does it.
_IN_PROCESS = 400
_ACCURACY = 1e-6


class _OutOfTime(Exception):
    pass


def milp(run: SolveContext, plain: bool) -> None:
    _first_tree(run, plain)
    if not run.proven:
        search_flow_model(run, plain=plain)


def search_flow_model(
    run: SolveContext, changes: int | None = None, seconds: float = math.inf, *, plain: bool = False
) -> bool:
    """Offer the run the best tree, or the best with exactly `changes` other arcs. False if unfinished."""
    deadline, finished = run.seconds + seconds, False
    job = _job(run, plain, changes)
    size = sum(len(arcs.path) for arcs in job.targets)
    if changes is None:
        run.emit("phase", f"SCIP builds and solves the flow model, with {count(size, 'path variable')}.")

    def check() -> None:
        run.check()
        if run.seconds > deadline:
            raise _OutOfTime

    def receive(kind: str, value: Any) -> None:
        nonlocal finished
        if kind == "tree":
            tree = ints(run.graph.node_count, -1)
            tree[job.g.head[value]] = value
            if tree[1:].min() >= 0 and not run.graph.cut_off(tree).size:
                run.offer(run.score(tree), "The flow model's tree")
        elif kind == "finished":
            finished = value
            return
        elif changes is None:
            run.raise_bound((value - _ACCURACY * max(1, abs(value))) / job.scale, "The flow model")
        check()

    try:
        if size <= _IN_PROCESS:
            flow_model.solve_job(job, receive)
        else:
            with closing(ask_child(flow_model.__name__, job, check)) as reports:
                for report in reports:
                    receive(*report)
            if not finished:
                run.emit("phase", "SCIP ended without an answer, probably for lack of memory.")
    except _OutOfTime:
        return False
    if finished and changes is None:
        # A cost that SCIP cannot tell from zero is not proven by its word.
        too_fine = run.cost * job.scale < 1000 * _ACCURACY
        run.raise_bound(0 if too_fine else run.cost, "The flow model's search")
    return finished


def model_text(network: Network, suffix: str, *, plain: bool) -> bytes:
    """The model in LP or MPS format, in the network's own units. Comments give the nodes' names."""
    if suffix not in (".lp", ".mps"):
        raise InputError(f"a model's file name must end in .lp or .mps, not {suffix or 'nothing'}")
    graph = graph_of(network)
    with SolveContext(graph) as run, quiet_model() as model, tempfile.TemporaryDirectory() as folder:
        run.need_kernels("paths")
        _first_tree(run, plain)
        flow_model.build(model, FlowInstance(graph.arrays, _arcs(run, plain), 1 / graph.scale, plain))
        file = Path(folder) / f"model{suffix}"
        with c_locale():
            model.writeProblem(str(file), verbose=False)
        mark = "\\" if suffix == ".lp" else "*"
        key = "".join(f"{mark} node {number} is {name!a:.200}\n" for number, name in enumerate(graph.names))
        return key.encode() + file.read_bytes()


def _first_tree(run: SolveContext, plain: bool) -> None:
    """The plain model is told of no tree, but a stopped run must still have one to return."""
    try_start(run)
    if plain:
        try_scenario(run, 0.5)
    else:
        try_scenarios(run, shares(0, 1, 0.1))
        descend(run, run.best)


def _arcs(run: SolveContext, plain: bool) -> list[TargetArcs]:
    return all_arcs(run) if plain else arcs_by_target(run)


def _job(run: SolveContext, plain: bool, changes: int | None) -> FlowInstance:
    g, targets = run.graph.arrays, _arcs(run, plain)
    longest = float(np.max(g.upper_distance) + run.cost)
    scale = 1.0 if run.graph.whole and longest <= 1e6 else 1e6 / longest if run.graph.whole else 1e4 / longest
    limit = None if plain else (run.cost - 0.9 * run.least_gain) * scale
    return FlowInstance(g, targets, scale, plain, limit, None if changes is None else (run.best.tree, changes))
