"""The networks and settings on which the solver is timed."""

from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from benchmarks.baseline import SolverProcess, Timing
from benchmarks.common import files
from rspt_core import Network, read
from rspt_core.generators import generate
from rspt_core.model.graph import get_graph
from rspt_core.support.wording import format_gap


@dataclass(frozen=True)
class Trial:
    """One algorithm on one network."""

    source: Path | tuple[str, dict[str, Any]]  # a file, or a generator with its options
    algorithm: str = "exact"
    seconds: float = 60.0
    options: dict[str, Any] = field(default_factory=dict)
    root: str | None = None

    @property
    def name(self) -> str:
        """The network's name in a table."""
        if isinstance(self.source, Path):
            name = self.source.name.split(".k7")[0].removesuffix(self.source.suffix).replace("-200-0.9", "")
            return name if self.root is None else f"{name}, root {self.root}"
        return ", ".join([self.source[0], *(f"{key} {value}" for key, value in self.source[1].items())])

    def network(self) -> Network:
        """Read or generate the network."""
        if isinstance(self.source, Path):
            return read(self.source, root=self.root)
        return generate(self.source[0], **self.source[1])

    def run(self) -> Timing:
        """Time the trial in a fresh process, so that its peak of memory is its own."""
        with closing(SolverProcess()) as process:
            return process.time_solve(self.network(), self.algorithm, time_limit=self.seconds, **self.options)


def timed(result: Timing) -> str:
    """Format the seconds, and the gap if there is no proof."""
    gap = "" if result.status == "optimal" else f", gap {format_gap(result.gap)}"
    return f"{result.seconds:.{3 if result.seconds < 1 else 1}f}{gap}"


def thesis_trials(folder: Path) -> list[Trial]:
    """List the thesis's 200-node files."""
    return [Trial(path) for path in files(folder, "K-200-*")]


def large_trials(folder: Path) -> list[Trial]:
    """List the larger files without cycles."""
    return [Trial(path) for path in files(folder, "K-1000-*", "K-1500-*", "sensors-500.dat", "sensors-1000.dat")]


def generated_trials(_folder: Path) -> list[Trial]:
    """List generated networks of other seeds and shapes than the files."""
    sources: list[tuple[str, dict[str, Any]]] = [
        ("karasan", {"nodes": 200, "width": 4, "seed": 11}),
        *(("karasan", {"nodes": 1500, "width": 3, "seed": seed}) for seed in (12, 1)),
        ("karasan", {"nodes": 1500, "width": 30, "seed": 13}),
        ("grid", {"rows": 10, "columns": 20, "two_way": True, "seed": 14}),
        ("sensors", {"nodes": 200, "two_way": True, "seed": 15}),
        ("sensors", {"nodes": 1000, "seed": 16}),
    ]
    return list(map(Trial, sources))


def cyclic_trials(folder: Path) -> list[Trial]:
    """List two-way grids, sensor fields and a road network."""
    trials = [
        Trial(path) for path in files(folder, "g_7x70_a.dat", "g_8x80_a.dat", "g_9x90_[ab].dat", "g_10x100_a.dat")
    ]
    trials += [Trial(path, root=root) for path in files(folder, "Winnipeg_net.tntp") for root in ("1", "100", "500")]
    trials += [Trial(("sensors", {"nodes": 1000, "two_way": True, "seed": seed})) for seed in (18, 19)]
    return [*trials, Trial(("grid", {"rows": 8, "columns": 80, "two_way": True, "seed": 20}))]


def scenario_trials(folder: Path) -> list[Trial]:
    """List radio campaigns and a sensor field over scenarios, each at two worst shares."""
    campaigns = files(folder, "grenoble_3.k7.gz", "smartmarina_1.k7.gz", "strasbourg_2.k7.gz")
    trials = [Trial(path, root="0") for path in campaigns]
    trials += [Trial(("sensors", {"nodes": 300, "scenarios": 100, "two_way": True, "seed": 21}))]
    return [
        replace(trial, options={"uncertainty": "scenarios", "worst_share": share})
        for trial in trials
        for share in (25, 0)
    ]


def relative_trials(folder: Path) -> list[Trial]:
    """List the thesis's files and K-1000-a-100 under relative regret."""
    trials = []
    for path in files(folder, "K-100-*", "K-200-*", "K-1000-*-a-100.dat"):
        graph = get_graph(read(path))
        # A node that can be reached for nothing has no relative regret, and is left out.
        free = {graph.names[node]: 0 for node in graph.reported_nodes if graph.arrays.lower_distance[node] == 0}
        trials.append(Trial(path, options={"criterion": "relative", "weights": free}))
    return trials


def sweep_trials(folder: Path) -> list[Trial]:
    """List `sba` with 1,001 scenarios on the thesis's 200-node files."""
    return [replace(trial, algorithm="sba", options={"gamma": 0.001}) for trial in thesis_trials(folder)]


def vnd_trials(folder: Path) -> list[Trial]:
    """List `vnd` on the thesis's 200-node files."""
    return [replace(trial, algorithm="vnd") for trial in thesis_trials(folder)]


EXACT_TRIALS = {"thesis": thesis_trials, "large": large_trials, "generated": generated_trials, "cycles": cyclic_trials}
