"""Results out as CSV or JSON, and trees back in from this program or another."""

import csv
import io
import json
import os
from pathlib import Path

from rspt_core.errors import InputError
from rspt_core.formats import jsontext
from rspt_core.formats.atomic import write_atomically
from rspt_core.formats.cells import exact, safe_cell
from rspt_core.formats.jsontext import Fields
from rspt_core.formats.native_runs import parents_in
from rspt_core.formats.source import Source
from rspt_core.result import Result

RESULT_SUFFIXES = (".json", ".csv", ".tsv")


def check_result_path(path: str | os.PathLike[str]) -> None:
    """Lets a command refuse a wrong name before it solves, and not after."""
    if Path(path).suffix.lower() not in RESULT_SUFFIXES:
        raise InputError(f"a result is written as {', '.join(RESULT_SUFFIXES)}", file=os.fspath(path))
    if not Path(path).parent.is_dir():
        raise InputError("cannot write the file: the folder does not exist", file=os.fspath(path))


def write_result(result: Result, path: str | os.PathLike[str]) -> None:
    """Each node's parent, path and regret, in the format that the suffix names."""
    check_result_path(path)
    suffix = Path(path).suffix.lower()
    if suffix == ".json":
        content = result.to_dict() | {"path": {node: result.path(node) for node in result.parent}}
        text = json.dumps(content, ensure_ascii=False, indent=1) + "\n"
    else:
        out = io.StringIO()
        csv.writer(out, delimiter="\t" if suffix == ".tsv" else ",").writerows(_rows(result))
        text = out.getvalue()
    write_atomically(path, text.encode(errors="backslashreplace"))


def read_tree(path: str | os.PathLike[str]) -> dict[str, str]:
    """Each node's parent."""
    document = Fields(jsontext.parse(Source(Path(path)).text()))
    return parents_in(document.child("parent") if isinstance(document.values.get("parent"), dict) else document)


def _rows(result: Result) -> list[list[str]]:
    rows = [["node", "parent", "path", "regret"], [safe_cell(result.root), "", safe_cell(result.root), "0"]]
    for node, parent in result.parent.items():
        rows.append([*map(safe_cell, (node, parent, " > ".join(result.path(node)))), exact(result.regret[node])])
    return rows + [[safe_cell(node), "", "", ""] for node in result.unreachable]
