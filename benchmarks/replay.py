"""Replays radio campaigns from every root, and averages each tree's figures."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.common import files, main, table
from rspt_core.analysis.replay import Replay, replay
from rspt_core.analysis.replay.scores import TREES
from rspt_core.formats import ImportOptions, load

CAMPAIGNS = ("6tisch_grenoble.k7.gz", "grenoble_3.k7.gz", "strasbourg_2.k7.gz")


def from_every_root(path: Path) -> Iterator[Replay]:
    project = load(path, ImportOptions(root="0"))
    assert project.observations
    for root in sorted({"0", *(arc.head for arc in project.network.arcs)}):
        yield replay(project.observations, project.network.with_root(root))


def campaigns(folder: Path) -> None:
    replays = {path.name.removesuffix(".k7.gz"): list(from_every_root(path)) for path in files(folder, *CAMPAIGNS)}

    def cell(runs: list[Replay], key: str) -> str:
        mean, _, _, nodes_worst, switches = np.mean([run.scores[key].row for run in runs], axis=0)
        return f"{mean:.0f}, {nodes_worst:.0f}" + (f" ({switches:.1f})" if "RPL" in TREES[key] else "")

    def wins(runs: list[Replay]) -> str:
        won = Counter(run.scores["scenarios"].nodes_worst < run.scores["mrhof"].nodes_worst for run in runs)
        return f"{won[True]} of {len(runs)}"

    rows = [[name, *(cell(runs, key) for runs in replays.values())] for key, name in TREES.items()]
    rows.append(["Roots at which scenarios beat MRHOF on the nodes' worst", *map(wins, replays.values())])
    table(["Tree", *replays], rows)


if __name__ == "__main__":
    main(__doc__, {"campaigns": campaigns})
