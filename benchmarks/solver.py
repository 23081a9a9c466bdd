"""Times the algorithms with warm kernels. Run it alone: python -m benchmarks.solver FOLDER [PART ...]"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from benchmarks.baseline import Timing
from benchmarks.common import files, in_new_process, main, table
from benchmarks.trials import EXACT_TRIALS, Trial, relative_trials, scenario_trials, sweep_trials, timed
from rspt_core import read, solve
from rspt_core.solvers.registry import ALGORITHMS
from rspt_core.solvers.warm_up import warm_up
from rspt_core.support.wording import format_rounded

_PLAIN_MODEL_SECONDS = 20.0
_LIMITS = (0.0, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0)


def ratio(slow: Timing, fast: Timing) -> str:
    """Say how many times faster one run was than the other."""
    if fast.status == "time_limit":
        return "–"
    times = format_rounded(slow.seconds / fast.seconds, 2)
    return f"over {times}" if slow.status == "time_limit" else times


def time_trials(trials_in: Callable[[Path], list[Trial]], folder: Path) -> None:
    """Print the cost, the time and the memory of each trial."""

    def row(trial: Trial) -> list[object]:
        result = trial.run()
        return [trial.name, format_rounded(result.cost), timed(result), f"{result.megabytes:.0f}"]

    table(["Instance", "Cost", "Seconds", "MB"], map(row, trials_in(folder)))


def scenarios(folder: Path) -> None:
    """Time `exact` over scenarios, beside the flow model."""

    def row(trial: Trial) -> list[object]:
        share = trial.options["worst_share"]
        result, slow = trial.run(), replace(trial, algorithm="milp", seconds=20).run()
        return [
            trial.name,
            f"{share} %",
            format_rounded(result.cost),
            timed(result),
            f"{result.megabytes:.0f}",
            timed(slow),
        ]

    header = ["Instance", "Worst share", "Cost", "Seconds", "MB", "milp, seconds"]
    table(header, map(row, scenario_trials(folder)))


def relative(folder: Path) -> None:
    """Time `exact` under relative regret, beside plain regret and the midpoint tree's total."""

    def row(trial: Trial) -> list[object]:
        result, plain = trial.run(), replace(trial, options={}).run()
        midpoint = solve(trial.network(), "am", **trial.options).cost
        totals = f"{result.cost:.6f}", f"{midpoint:.6f}"
        return [trial.name, *totals, timed(result), f"{result.megabytes:.0f}", timed(plain)]

    header = ["Instance", "Total relative regret", "Midpoint tree", "Seconds", "MB", "Plain regret, seconds"]
    table(header, map(row, relative_trials(folder)))


def sweep_ranges(folder: Path) -> None:
    """Repeat Table 6.5 of the thesis: SBA over the lower half, the upper half and the whole of the intervals."""
    networks = [read(path) for path in files(folder, "K-200-*")]
    optima = [solve(network) for network in networks]
    assert all(result.status == "optimal" for result in optima)

    def row(gamma: float) -> list[object]:
        lower, upper, whole = (
            [
                100 * (solve(network, "sba", alpha=alpha, beta=beta, gamma=gamma).cost / best.cost - 1)
                for network, best in zip(networks, optima, strict=True)
            ]
            for alpha, beta in ((0, 0.5), (0.5, 1), (0, 1))
        )
        wins = sum(high < low for low, high in zip(lower, upper, strict=True))
        return [gamma, *(f"{fmean(excess):.2f} %" for excess in (lower, upper, whole)), f"{wins} of {len(networks)}"]

    if networks:
        table(["γ", "[0, 0.5]", "[0.5, 1]", "[0, 1]", "[0.5, 1] beats [0, 0.5]"], map(row, (0.1, 0.05, 0.01, 0.001)))


def heuristics(folder: Path) -> None:
    """Print how far each heuristic ends above the optimum."""
    names = ["am", "au", "sba", "local", "vnd"]

    def row(path: Path) -> Iterator[str]:
        yield Trial(path).name
        best = solve(read(path))
        for name in names:
            result = Trial(path, name).run()
            yield f"{100 * (result.cost / best.cost - 1):.2f} % in {result.seconds:.2f} s"

    table(["Above the optimum", *names], map(row, files(folder, "K-200-*")))


def flow_model(folder: Path) -> None:
    """Time `milp`, and compare the model as printed in the thesis with `exact`."""

    def small(path: Path) -> list[object]:
        trials = Trial(path, "milp"), Trial(path, "milp", _PLAIN_MODEL_SECONDS, {"plain": True})
        return [trials[0].name, *(timed(trial.run()) for trial in trials)]

    def large(path: Path) -> list[object]:
        fast = Trial(path).run()
        slow = Trial(path, "milp", 101 * fast.seconds, {"plain": True}).run()
        return [Trial(path).name, timed(fast), timed(slow), ratio(slow, fast)]

    table(["Seconds", "milp", "milp --plain"], map(small, files(folder, "K-100-*")))
    print()
    table(["Seconds", "exact", "milp --plain", "Ratio"], map(large, files(folder, "K-200-*")))


def _longest_overrun(trial: Trial) -> float:
    """Return the most seconds past a limit. Stop sets the same flag, and the limits fall into every phase."""
    warm_up()
    overruns = [0.0]
    for limit in _LIMITS:
        result = solve(trial.network(), trial.algorithm, time_limit=limit, **trial.options)
        overruns.append(result.seconds - limit)
        if result.status != "time_limit":
            break
    return max(overruns)


def stopping(folder: Path) -> None:
    """Print how long each algorithm runs past its time limit."""
    runs: dict[str, tuple[str, dict[str, Any]]] = {name: (name, {}) for name in ALGORITHMS}
    runs |= {"milp --plain": ("milp", {"plain": True}), "vnd --model flow": ("vnd", {"model": "flow"})}
    paths = files(folder, "K-200-*-a-2.dat", "K-200-*-a-10.dat", "K-200-*-a-50.dat")

    def row(label: str) -> list[str]:
        name, options = runs[label]
        longest = max(in_new_process(_longest_overrun, Trial(path, name, options=options)) for path in paths)
        return [label, f"{longest:.3f}"]

    table(["Algorithm", "Longest overrun, seconds"], map(row, runs))


if __name__ == "__main__":
    main(
        __doc__,
        {
            **{name: partial(time_trials, trials_in) for name, trials_in in EXACT_TRIALS.items()},
            "scenarios": scenarios,
            "relative": relative,
            "sba": partial(time_trials, sweep_trials),
            "sba-ranges": sweep_ranges,
            "heuristics": heuristics,
            "flow": flow_model,
            "stopping": stopping,
        },
    )
