"""Times solves in a separate process, with today's code or with the last release as the baseline."""

import atexit
import io
import json
import os
import pickle
import shutil
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from rspt_core import Network

BASELINE_COMMIT = "6f2d391"
_BASELINE_NEEDS = ("highspy",)  # what that commit depends on, and today's code does not
PROJECT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Timing:
    """How one solve ended, and what it took."""

    status: str
    cost: float
    gap: float
    seconds: float  # with warm kernels, and without reading the file
    megabytes: float  # the peak of the whole process
    gaps: list[tuple[float, float]]  # the seconds and the gap of each event, if the option `follow` was given


@cache
def baseline_folder() -> Path:
    """Return a folder with the baseline's code. Its name is fixed, so that its compiled kernels are found again."""
    folder = PROJECT / "build" / f"baseline-{BASELINE_COMMIT}"
    if not folder.exists():
        packed = subprocess.check_output(["git", "archive", BASELINE_COMMIT], cwd=PROJECT)
        folder.parent.mkdir(exist_ok=True)
        unpacked = tempfile.mkdtemp(dir=folder.parent)
        atexit.register(shutil.rmtree, unpacked, ignore_errors=True)
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            archive.extractall(unpacked, filter="data")
        # Under its installed name, so that the baseline does not find today's examples and lessons.
        shutil.copytree(Path(unpacked) / "resources", Path(unpacked) / "rspt_resources")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", unpacked]
        subprocess.run([*pip, *_BASELINE_NEEDS], stdout=sys.stderr, check=True)
        os.rename(unpacked, folder)
    return folder


class SolverProcess:
    """A process that times one solve after another, with today's code or with the baseline's."""

    def __init__(self, *, baseline: bool = False) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("solver_process.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": str(baseline_folder() if baseline else PROJECT)},
        )

    def time_solve(self, network: Network, algorithm: str, **options: Any) -> Timing:
        """Time `rspt_core.solve` with these options. Both releases get the same arcs, whatever their readers do."""
        assert self._process.stdin and self._process.stdout
        scenarios = None
        if network.scenarios and options.get("uncertainty") == "scenarios":
            scenarios = dict(zip(network.scenarios.names, network.scenarios.costs.tolist(), strict=True))
        arcs = [tuple(arc) for arc in network.arcs]
        pickle.dump((arcs, network.root, scenarios, algorithm, options), self._process.stdin)
        self._process.stdin.flush()
        return Timing(**json.loads(self._process.stdout.readline()))

    def close(self) -> None:
        """Let the process end."""
        self._process.communicate()
