"""Times whole commands, from start to exit. Run it alone: python -m benchmarks.commands FOLDER [PART ...]"""

import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.baseline import PROJECT, SolverProcess, baseline_folder
from benchmarks.common import files, main, table
from rspt_core import write
from rspt_core.generators import generate
from rspt_core.solvers.warm_up import warm_up

_SEEDS = (1, 2, 3)
_REPEATS = 3


def _time_command(*words: object, code: Path = PROJECT, **environment: str) -> tuple[float, str]:
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-P", "-c", "import sys; from rspt_core.cli import main; sys.exit(main())", *map(str, words)],
        env=os.environ | environment | {"PYTHONPATH": str(code)},
        capture_output=True,
        text=True,
        check=True,
    )
    return time.perf_counter() - started, done.stdout


def _time_with_empty_cache(path: Path, code: Path = PROJECT) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache:
        seconds, printed = _time_command("solve", path, code=code, NUMBA_CACHE_DIR=cache)
    if "proven optimal" not in printed:
        raise SystemExit(f"{path} was not proven:\n{printed}")
    return seconds


def time_first_solve(folder: Path) -> None:
    """Print how long `rspt solve` takes with an empty and with a full cache of kernels."""
    warm_up()

    def row(size: int) -> list[str]:
        seconds = {path: _time_with_empty_cache(path) for path in files(folder, f"K-{size}-*")}
        slowest = max(seconds, key=seconds.__getitem__)
        figures = (
            seconds[slowest],
            _time_command("solve", slowest)[0],
            _time_with_empty_cache(slowest, baseline_folder()),
        )
        return [f"{slowest.stem} of {len(seconds)}", *(f"{figure:.1f}" for figure in figures)]

    table(["Slowest file", "Empty cache, seconds", "Full cache", "Baseline, empty cache"], map(row, (100, 200)))


def _rank_failures(path: Path, code: Path) -> tuple[float, dict[str, float]]:
    """Return the seconds that the ranking takes, and the proven optimum after each node's failure."""
    seconds, printed = _time_command("whatif", path, "--rank", "failures", "--json", code=code)
    rows = json.loads(printed)["failures"]
    if not all(row["proven"] for row in rows):
        raise SystemExit(f"{path} has a case that was not proven")
    return seconds, {row["node"]: row["cost"] for row in rows}


def time_what_if(folder: Path) -> None:
    """Print how long both releases take to rank the failures, and exit with an error if they prove different optima."""
    warm_up()
    SolverProcess(baseline=True).close()  # it compiles the baseline's kernels

    def row(path: Path) -> list[object]:
        runs = [_rank_failures(path, code) for _ in range(_REPEATS) for code in (PROJECT, baseline_folder())]
        optima = runs[0][1]
        if not all(math.isclose(cost, others[node]) for _, others in runs for node, cost in optima.items()):
            raise SystemExit(f"the optima of {path} differ")
        medians = (statistics.median(seconds for seconds, _ in runs[first::2]) for first in (0, 1))
        return [path.stem, len(optima), *(f"{median:.1f}" for median in medians)]

    with tempfile.TemporaryDirectory() as fields:
        paths = files(folder, "sensors-200.dat")
        for seed in _SEEDS:
            paths.append(Path(fields) / f"200 sensors, seed {seed}.dat")
            write(generate("sensors", nodes=200, seed=seed), paths[-1])
        table(["Instance", "Failures", "Seconds", "Baseline, seconds"], map(row, paths))


if __name__ == "__main__":
    main(__doc__, {"first-solve": time_first_solve, "whatif": time_what_if})
