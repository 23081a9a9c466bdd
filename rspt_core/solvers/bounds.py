"""Lower bounds that cost little, so that a heuristic knows its gap."""

import numpy as np

from rspt_core.regret import Scored
from rspt_core.scenario import blend_in, shortest_in
from rspt_core.solvers.run import Run


def half_midpoint_bound(run: Run, midpoint: Scored | None = None) -> None:
    """A node's midpoint path has at most twice its least regret (Kasperski and Zieliński, 2006)."""
    if midpoint is None:
        midpoint = run.score(shortest_in(run.graph, blend_in(run.graph, 0.5)).tree)
    half = midpoint.regret / 2
    run.floor = np.maximum(run.floor, np.ceil(half) if run.graph.whole else half)
    run.raise_bound(run.floor.sum(), "Half the midpoint tree's regret")


def cheap_bound(run: Run) -> None:
    if not run.floor.any():
        half_midpoint_bound(run)
