"""Follows the gap on the largest networks, beside the baseline. Run it alone: python -m benchmarks.largest FOLDER"""

import random
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import starmap
from pathlib import Path

from benchmarks.baseline import SolverProcess, Timing
from benchmarks.common import files, main, table
from benchmarks.trials import Trial, timed
from rspt_core import read
from rspt_core.support.wording import format_gap, format_rounded

_ROOTS = 10


def list_fields(nodes: int, seeds: int, seconds: float, _folder: Path) -> list[Trial]:
    """List generated sensor fields of one size."""
    return [Trial(("sensors", {"nodes": nodes, "seed": seed}), seconds=seconds) for seed in range(1, seeds + 1)]


def list_city_roots(folder: Path) -> list[Trial]:
    """List a road network of 13,000 nodes, from roots drawn at random."""
    return [
        Trial(path, seconds=120, root=root)
        for path in files(folder, "ChicagoRegional_net.tntp")
        for root in random.Random(1).sample(sorted(read(path, root="1").nodes, key=int), _ROOTS)
    ]


def _follow(trial: Trial, *, baseline: bool) -> Timing:
    with closing(SolverProcess(baseline=baseline)) as process:
        return process.time_solve(trial.network(), "exact", time_limit=trial.seconds, follow=True)


def _describe_gap_at(timing: Timing, seconds: float) -> str:
    if timing.status == "optimal" and timing.seconds <= seconds:
        return "proven"
    gaps = [gap for moment, gap in timing.gaps if moment <= seconds]
    return format_gap(gaps[-1]) if gaps else "–"


def compare(list_trials: Callable[[Path], list[Trial]], baseline_runs: int, folder: Path) -> None:
    """Print each trial's gap after a quarter and a half of its time, and its end. The first few run the baseline."""

    def row(index: int, trial: Trial) -> list[object]:
        new = _follow(trial, baseline=False)
        old = _follow(trial, baseline=True) if index < baseline_runs else None
        if old and max(run.cost * (1 - run.gap) for run in (new, old)) > min(new.cost, old.cost) * (1 + 1e-9):
            raise SystemExit(f"{trial.name}: one release's bound is above the other's tree")
        early = (_describe_gap_at(new, share * trial.seconds) for share in (0.25, 0.5))
        end = timed(new), f"{new.megabytes:.0f}", timed(old) if old else "not run"
        return [trial.name, format_rounded(new.cost), *early, *end]

    header = ["Instance", "Cost", "Gap at a quarter", "At half", "Seconds", "MB", "Baseline, seconds"]
    table(header, starmap(row, enumerate(list_trials(folder))))


if __name__ == "__main__":
    main(
        __doc__,
        {
            "sensors-3000": partial(compare, partial(list_fields, 3000, 10, 60), 10),
            "sensors-10000": partial(compare, partial(list_fields, 10_000, 2, 120), 2),
            "city": partial(compare, list_city_roots, 4),
        },
    )
