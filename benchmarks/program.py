"""The ready-made program in FOLDER beside the installed package: starting, and the first solve after installing."""

import json
import os
import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from benchmarks.common import main, table
from bundle.build import program
from bundle.check import display, find_window

_REPEATS = 3


def timed(command: list[object], environment: dict[str, str]) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run(list(map(str, command)), env=environment, capture_output=True, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def until_window(folder: Path, environment: dict[str, str]) -> float:
    start = time.perf_counter()
    with subprocess.Popen([program(folder, "rspt-gui")], env=environment, stderr=subprocess.DEVNULL) as process:
        try:
            find_window("RSPT Studio", environment)
            return time.perf_counter() - start
        finally:
            process.kill()


def seconds_of(folder: Path) -> Iterator[tuple[str, float]]:
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"RSPT_HOME": home, "NUMBA_CACHE_DIR": home}
        rspt, small, large = program(folder, "rspt"), Path(home, "200.csv"), Path(home, "1000.csv")
        for path in (small, large):
            timed([rspt, "generate", "sensors", "--nodes", path.stem, "-o", path], environment)

        def usual(*words: object) -> float:
            return statistics.median(timed([rspt, *words], environment)[0] for _ in range(_REPEATS))

        yield "`rspt --version`", usual("--version")
        yield "The first `rspt solve`, 200 sensors", timed([rspt, "solve", small], environment)[0]
        yield "The first with 1,000 sensors", timed([rspt, "solve", large], environment)[0]
        runs = [json.loads(timed([rspt, "solve", large, "--json"], environment)[1]) for _ in range(_REPEATS)]
        yield "Later ones, the solver alone", statistics.median(run["seconds"] for run in runs)
        yield "A later `rspt solve`, 200 sensors", usual("solve", small)
        if sys.platform == "linux":
            with display(environment):
                yield (
                    "The window appears",
                    statistics.median(until_window(folder, environment) for _ in range(_REPEATS)),
                )


def start(folder: Path) -> None:
    def rows() -> Iterator[Iterable[object]]:
        installed = dict(seconds_of(Path(sysconfig.get_path("scripts"))))
        for task, seconds in seconds_of(folder.resolve()):
            yield task, f"{seconds:.1f}", f"{installed[task]:.1f}"

    table(["Seconds", "Ready-made", "Installed package"], rows())


if __name__ == "__main__":
    main(__doc__, {"start": start})
