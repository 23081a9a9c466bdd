"""The process behind `baseline.SolverProcess`. It uses only what the baseline's code has too."""

import json
import pickle
import sys
from contextlib import suppress
from typing import Any

import psutil

from benchmarks.common import peak_megabytes
from rspt_core import Network, solve
from rspt_core.model.events import Event
from rspt_core.solvers.warm_up import warm_up


def time_solve(network: Network, algorithm: str, follow: bool = False, **options: Any) -> dict[str, object]:
    """Return the fields of a `Timing`. With `follow`, it has each event's gap and counts child processes' memory."""
    gaps, child_bytes = [], [0]

    def note(event: Event) -> None:
        if event.cost and event.bound is not None:
            gaps.append((event.seconds, 1 - event.bound / event.cost))
        if event.kind == "bound":
            with suppress(psutil.Error):
                child_bytes.append(sum(child.memory_info().rss for child in psutil.Process().children()))

    result = solve(network, algorithm, listener=note if follow else None, **options)
    figures = {"status": result.status, "cost": result.cost, "gap": result.gap or 0.0, "seconds": result.seconds}
    return figures | {"megabytes": peak_megabytes() + max(child_bytes) / 1e6, "gaps": gaps}


if __name__ == "__main__":
    warm_up()
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        arcs, root, scenarios, algorithm, options = pickle.load(sys.stdin.buffer)
        print(json.dumps(time_solve(Network(arcs, root=root, scenarios=scenarios), algorithm, **options)), flush=True)
