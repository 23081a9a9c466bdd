"""Times whole commands, from start to exit. Run it alone: python -m benchmarks.commands FOLDER [PART ...]"""

import json
import math
import statistics
import tempfile
import time
from pathlib import Path

from benchmarks.baseline import PROJECT, SolverProcess, baseline_folder
from benchmarks.common import files, main, table, write_field
from benchmarks.side_by_side import run_python
from rspt_core import write
from rspt_core.generators import generate
from rspt_core.solvers.warm_up import warm_up

_SEEDS = (1, 2, 3)
_REPEATS = 3


def _time_command(*words: object, code: Path = PROJECT, **environment: str) -> tuple[float, str]:
    started, script = time.perf_counter(), "import sys; from rspt_core.cli import main; sys.exit(main())"
    printed = run_python(code, "-c", script, *words, **environment)
    return time.perf_counter() - started, printed


def _time_solve(path: Path, code: Path, *, cached: bool) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        seconds, printed = _time_command("solve", path, code=code, **({} if cached else {"NUMBA_CACHE_DIR": empty}))
    if "proven optimal" not in printed:
        raise SystemExit(f"{path} was not proven:\n{printed}")
    return seconds


def time_first_solve(folder: Path) -> None:
    """Print the best of three times of `rspt solve` with a full and an empty cache, near the break-even."""
    codes = PROJECT, baseline_folder()
    for code in codes:
        run_python(code, "-c", "from rspt_core.solvers.warm_up import warm_up; warm_up()")

    def row(path: Path) -> list[str]:
        cases = [(code, cached) for code in codes for cached in (True, False)]
        rounds = [[_time_solve(path, code, cached=cached) for code, cached in cases] for _ in range(_REPEATS)]
        return [path.stem, *(f"{min(seconds):.2f}" for seconds in zip(*rounds, strict=True))]

    header = ["Instance", "Full cache, seconds", "Empty cache", "Baseline, full cache", "Baseline, empty cache"]
    with tempfile.TemporaryDirectory() as fields:
        paths = files(folder, "K-100-*-a-25.dat", "K-100-*-b-[25].dat", "K-200-*-a-[25].dat")
        table(header, map(row, [*paths, *(write_field(fields, nodes, nodes) for nodes in (60, 120, 150))]))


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
