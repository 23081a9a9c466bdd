"""A result on standard output, for people or as JSON, and in the file that `-o` names."""

import argparse
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rspt_core.formats.results import RESULT_SUFFIXES, write_result
from rspt_core.model.result import Result
from rspt_core.support.wording import count, listing, number

_MOST_ROWS = 20


class ReportColumn(NamedTuple):
    """One more number for each node."""

    key: str
    title: str
    values: Mapping[str, float]


def add_report_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "-o", "--output", metavar="RESULT", type=Path, help=f"also write the tree to {', '.join(RESULT_SUFFIXES)}"
    )


def report(
    arguments: argparse.Namespace, result: Result, lines: Sequence[str], extra: ReportColumn | None = None
) -> None:
    """The result is printed even if the file cannot be written, and written even if nobody reads the pipe."""
    try:
        if arguments.output:
            write_result(result, arguments.output)
    finally:
        print(_as_json(result, extra) if arguments.json else "\n".join([*lines, *_as_table(result, extra)]))


def _as_json(result: Result, extra: ReportColumn | None) -> str:
    more: dict[str, Any] = {extra.key: dict(extra.values)} if extra else {}
    return json.dumps(result.to_dict() | more)


def _as_table(result: Result, extra: ReportColumn | None) -> list[str]:
    lines = [f"The tree joins {count(len(result.parent), 'node')} to the root {result.root}."]
    if result.unreachable:
        lines.append(f"The root does not reach {listing(result.unreachable)}.")
    nodes = list(result.parent)
    if len(nodes) > _MOST_ROWS:
        nodes = sorted(nodes, key=result.regret.__getitem__, reverse=True)[: _MOST_ROWS // 2]
        lines.append(f"These {len(nodes)} have the most regret; --json or -o gives all.")
    columns = [ReportColumn("regret", "worst-case regret", result.regret), *([extra] if extra else [])]
    rows = [["node", "parent", *(column.title for column in columns)]]
    rows += [[node, result.parent[node], *(number(column.values[node]) for column in columns)] for node in nodes]
    rows = [[cell if cell.isprintable() else repr(cell) for cell in row] for row in rows]
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    return [*lines, "", *(aligned(row, widths, texts=2) for row in rows)] if nodes else lines


def aligned(row: Sequence[str], widths: Sequence[int], texts: int) -> str:
    """The first `texts` cells stand to the left of their columns, and the numbers after them to the right."""
    cells = zip(row, widths, strict=True)
    return "  ".join(cell.ljust(size) if at < texts else cell.rjust(size) for at, (cell, size) in enumerate(cells))
