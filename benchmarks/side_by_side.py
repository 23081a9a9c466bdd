"""Runs a script or a measurement of the window in a new process, on today's code or on the baseline's."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.baseline import PROJECT, baseline_folder


def run_python(code: Path, *arguments: object, **environment: str) -> str:
    """Run Python on the code in this folder, with fresh settings, and return what it prints."""
    with tempfile.TemporaryDirectory() as home:
        variables = os.environ | {"PYTHONPATH": str(code), "RSPT_HOME": home} | environment
        variables.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program does not compile its source each time
        done = subprocess.run(
            [sys.executable, "-P", *map(str, arguments)], env=variables, capture_output=True, text=True
        )
    if done.returncode:
        raise SystemExit(done.stderr)
    return done.stdout


def measure_window(code: Path, *arguments: object) -> Any:
    """Take one of the measurements of `window_process.py` on the code in this folder."""
    return json.loads(run_python(code, Path(__file__).with_name("window_process.py"), *arguments))


def measure_side_by_side(measure: Callable[[Path], float], repeats: int) -> list[str]:
    """Measure seconds on today's code and the baseline in turn, after a round that warms the caches.

    Returns the median and the range of each, in milliseconds.
    """
    rounds = [[1000 * measure(code) for code in (PROJECT, baseline_folder())] for _ in range(repeats + 1)][1:]
    return [f"{statistics.median(own):.0f} ({min(own):.0f} to {max(own):.0f})" for own in zip(*rounds, strict=True)]
