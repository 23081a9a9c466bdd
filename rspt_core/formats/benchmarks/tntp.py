"""TNTP road networks: a link's time runs from its free-flow time in `_net` to its loaded cost in `_flow`."""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from rspt_core.formats.pipeline.cells import shown
from rspt_core.formats.pipeline.geography import mapped
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.raw_table import RawTable, StoredNumber
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import validated
from rspt_core.formats.tables.columns import choose_columns
from rspt_core.formats.tables.links import draft_from
from rspt_core.model import limits
from rspt_core.model.errors import InputError
from rspt_core.model.network import Position
from rspt_core.support.wording import count

_COLUMNS = ["tail", "head", "capacity", "length", "free_flow_time"]
_FREE_FLOW = _COLUMNS.index("free_flow_time")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?")
_METADATA = re.compile(r"\s*<([^<>]*)>(.*)")
_PART = re.compile(r"(.*)_(net|flow|nodes?|trips)\.", re.IGNORECASE)


class _Part(NamedTuple):
    metadata: dict[str, str]
    rows: list[list[str]]
    places: list[str]


def read(source: Source) -> Project:
    net = _part(_net_file(source), len(_COLUMNS))
    expected = _whole(net.metadata, "NUMBER OF LINKS", len(net.rows))
    if expected != len(net.rows):
        raise InputError(f"{count(expected, 'link')} expected from <NUMBER OF LINKS>, but {len(net.rows):,} found")
    sheet = RawTable(list(_COLUMNS), net.rows, net.places, fixed={"tail": 0, "head": 1, "cost": _FREE_FLOW})
    if flow := _sibling(source.path, "flow"):
        _add_loaded_costs(sheet, source.beside(flow))
        source.notes.append(f"Read the loaded costs in {flow.name}; an interval runs from free-flow time up to them.")
    else:
        source.notes.append("No _flow file lies beside this one, so a link has only its free-flow time.")
    draft = draft_from(sheet, choose_columns(sheet, source), source)
    draft.oriented = True
    draft.nodes = sorted(source.nodes, key=lambda name: (len(name), name))
    first_through = _whole(net.metadata, "FIRST THRU NODE", 1)
    if first_through > 1:
        draft.no_passing = frozenset(name for name in draft.nodes if float(name) < first_through)
    if nodes := _sibling(source.path, "nodes?"):
        draft.positions = _positions(source.beside(nodes))
        source.notes.append(f"Read the positions in {nodes.name}.")
    return validated(draft, source)


def _net_file(source: Source) -> Source:
    """Whichever file of the set was opened, the links are in `_net`."""
    named = _PART.match(source.path.name)
    if not named or named[2].lower() == "net":
        return source
    net = _sibling(source.path, "net")
    if net is None:
        raise InputError(f"the links are in {named[1]}_net.tntp, which does not lie beside this file")
    source.notes.append(f"Read the links in {net.name}.")
    return source.beside(net)


def _part(source: Source, width: int) -> _Part:
    """The first `width` numbers of each row. Above the rows may stand metadata, comments and a header."""
    part = _Part({}, [], [])
    try:
        lines = source.lines()
        for number, line in enumerate(source.watched(lines, len(lines)), 1):
            words = line.partition("~")[0].replace(";", " ").replace(":", " ").split()
            if entry := _METADATA.match(line):
                part.metadata[entry[1].strip().upper()] = entry[2].strip()
            elif words and (part.rows or not words[0][0].isalpha()):
                if len(words) < width or not all(map(_NUMBER.fullmatch, words[:width])):
                    raise InputError(
                        f"expected {width} numbers, found {shown(' '.join(words))}", place=f"line {number}"
                    )
                part.rows.append([StoredNumber(word) for word in words[:width]])
                part.places.append(f"line {number}")
        if not part.rows:
            raise InputError("the file has no rows of numbers")
    except InputError as error:
        error.file = str(source.path)
        raise
    return part


def _whole(metadata: dict[str, str], key: str, default: int) -> int:
    text = metadata.get(key, str(default))
    if not (text.isdecimal() and len(text) < 100):
        raise InputError(f"<{key}> must be a whole number, not {shown(text)}")
    limits.check_count(int(text), limits.ARCS, "links or nodes")
    return int(text)


def _sibling(path: Path, kind: str) -> Path | None:
    """The collection's own files differ in letter case within one network."""
    named = _PART.match(path.name)
    if not named:
        return None
    wanted = re.compile(rf"{re.escape(named[1])}_{kind}\.(tntp|txt)(\.gz)?", re.IGNORECASE)
    return next((other for other in sorted(path.parent.glob("*_*")) if wanted.fullmatch(other.name)), None)


def _add_loaded_costs(sheet: RawTable, flow: Source) -> None:
    costs: dict[tuple[str, str], list[str]] = defaultdict(list)
    for tail, head, _, cost in reversed(_part(flow, 4).rows):
        costs[tail, head].append(cost)
    for row in sheet.rows:
        if not costs[row[0], row[1]]:
            raise InputError(f"the link {row[0]} → {row[1]} is missing", file=str(flow.path))
        cost, free = costs[row[0], row[1]].pop(), row[_FREE_FLOW]
        # An empty road's cost is its free-flow time, which the two files may round differently.
        row.append(free if 0 < float(free) - float(cost) <= 1e-6 * float(free) else cost)
    sheet.fixed = {"tail": 0, "head": 1, "lower": _FREE_FLOW, "upper": len(sheet.header)}
    sheet.header.append("loaded_cost")


def _positions(nodes: Source) -> dict[str, Position]:
    """Some files have degrees and some a plane, and none says which. North is up in both."""
    places = {str(name): (float(x), float(y)) for name, x, y in _part(nodes, 3).rows}
    xs, ys = zip(*places.values(), strict=True)
    town_sized = max(xs) - min(xs) < 5 and max(ys) - min(ys) < 5
    if town_sized and abs(xs[0]) <= 180 and abs(ys[0]) <= 85 and not all(x.is_integer() for x in xs):
        return mapped(places)
    return {name: (x, -y) for name, (x, y) in places.items()}
