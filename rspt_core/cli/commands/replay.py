"""`rspt replay FILE`"""

import argparse
import json
import sys
from pathlib import Path

from rspt_core.analysis.replay import Replay, replay
from rspt_core.cli.import_flags import add_import_arguments, load_from
from rspt_core.model.errors import InputError
from rspt_core.model.network import require_root
from rspt_core.solvers.registry import ALGORITHMS
from rspt_core.support.wording import number, tidy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a K7 trace, or a table of timed measurements")
    parser.add_argument("--share", type=float, default=0.5, help="the share of the trace to build on (default: 0.5)")
    parser.add_argument("--algorithm", choices=ALGORITHMS, default="exact", help="for the robust tree (default: exact)")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, default=60, help="for that tree (default: 60)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_import_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    project = load_from(arguments, arguments.file)
    try:
        if project.observations is None:
            raise InputError(
                "there are no timed measurements to replay. A table needs a time column (--time-column), "
                "and one measured cost in each row"
            )
        root = require_root(project.network)
        outcome = replay(
            project.observations, root, arguments.share, arguments.algorithm, time_limit=arguments.time_limit
        )
    except InputError as error:
        error.file = str(arguments.file)
        raise
    for note in outcome.notes:
        print(f"{arguments.file}: note: {note}", file=sys.stderr)
    print(_as_json(outcome) if arguments.json else _as_table(outcome))
    return 0


def _as_json(outcome: Replay) -> str:
    return json.dumps(
        {
            key: {
                "mean": tidy(score.mean),
                "p95": tidy(score.percentile_95),
                "worst": tidy(score.worst),
                "parent": score.parent,
            }
            for key, score in zip(("robust", "last_observation", "mean_cost"), outcome.scores, strict=True)
        }
    )


def _as_table(outcome: Replay) -> str:
    rows = [["Total regret", "mean", "95th percentile", "worst"]]
    rows += [[s.name, *(number(value, 4) for value in (s.mean, s.percentile_95, s.worst))] for s in outcome.scores]
    lines = [f"{name:<22}{mean:>10}{p95:>18}{worst:>10}" for name, mean, p95, worst in rows]
    return "\n".join([*lines, "", outcome.verdict])
