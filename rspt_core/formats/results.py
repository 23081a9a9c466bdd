"""Results out, as JSON or a table with each node's parent, path and regret."""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from rspt_core.formats.pipeline.atomic import write_atomically
from rspt_core.formats.pipeline.cells import exact
from rspt_core.formats.pipeline.raw_table import StoredNumber
from rspt_core.formats.tables.delimited import table_bytes
from rspt_core.formats.trees import read_tree
from rspt_core.model.errors import InputError
from rspt_core.model.result import Result

__all__ = ["RESULT_SUFFIXES", "check_result_path", "read_tree", "write_result"]

RESULT_SUFFIXES = (".json", ".csv", ".tsv")


def check_result_path(path: str | os.PathLike[str]) -> None:
    """Lets a command refuse a wrong name before it solves, and not after."""
    if Path(path).suffix.lower() not in RESULT_SUFFIXES:
        raise InputError(f"a result is written as {', '.join(RESULT_SUFFIXES)}", file=os.fspath(path))
    if not Path(path).parent.is_dir():
        raise InputError("cannot write the file: the folder does not exist", file=os.fspath(path))


def write_result(result: Result, path: str | os.PathLike[str]) -> None:
    """The suffix names the format. JSON is the object that `rspt solve --json` prints, with the key `path` added."""
    check_result_path(path)
    suffix = Path(path).suffix.lower()
    if suffix == ".json":
        document = result.to_dict() | {"path": {node: result.path(node) for node in result.parent}}
        content = (json.dumps(document, ensure_ascii=False, indent=1) + "\n").encode(errors="backslashreplace")
    else:
        content = table_bytes(_rows(result), "\t" if suffix == ".tsv" else ",")
    write_atomically(path, content)


def _rows(result: Result) -> Iterator[list[str]]:
    yield ["node", "parent", "path", "regret"]
    yield [result.root, "", result.root, "0"]
    for node, parent in result.parent.items():
        yield [node, parent, " > ".join(result.path(node)), StoredNumber(exact(result.regret[node]))]
    for node in result.unreachable:
        yield [node, "", "", ""]
