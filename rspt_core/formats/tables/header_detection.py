"""Finding the table in rows of cells: its header, under any title, and its body."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rspt_core.formats.pipeline.cells import is_cost
from rspt_core.formats.pipeline.raw_table import RawTable
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.tables.header_words import columns_for, names_both_ends
from rspt_core.model import limits
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_core.support.wording import listing

TOP = 60  # rows that are searched for the header


class Line(NamedTuple):
    """A row that is not empty. A comment's cells lack the `#`."""

    number: int
    cells: list[str]
    comment: bool = False


def named_header(lines: Sequence[Line]) -> int | None:
    """The index of the row that names both ends of an arc, if one does before the arcs begin."""
    found = None
    for index, line in enumerate(lines[:TOP]):
        costs = sum(map(is_cost, line.cells))
        if names_both_ends(line.cells) and (not costs or _numbered_header(line, lines[index + 1 : TOP])):
            if not line.comment:
                return index
            # A sentence in a comment may hold "from" and "to", but is not as wide as the rows.
            body = next((below for below in lines[index + 1 : TOP] if not below.comment), line)
            found = index if len(line.cells) == len(body.cells) else found
        elif found is not None and not line.comment:
            break
    return found


def sheet_from(lines: list[Line], source: Source, unit: str) -> RawTable:
    """`unit` is what a row is called in messages."""
    header, start = _header(lines, source.options.header_row, unit)
    skipped = [line for line in lines[:start] if line is not header and not line.comment]
    if skipped:
        source.notes.append(f"Skipped {unit} {listing([str(line.number) for line in skipped])}, above the table.")
    body = [line for line in lines[start:] if not line.comment]
    if header and body and _gives_units(body[0], header):
        source.notes.append(f"Skipped {unit} {body.pop(0).number}, which gives the units.")
    if muted := [str(line.number) for line in lines if line.comment and line.cells[2:] and is_cost(line.cells[-1])]:
        source.notes.append(f"Took {unit} {listing(muted)} as a comment, since it starts with #.")
    if not body:
        raise InputError("the table has a header but no rows" if header else "the file is empty")
    names = header.cells if header else []
    width = max(len(names), *{len(line.cells) for line in body})
    limits.check_count(width, limits.COLUMNS, "columns")
    limits.check_count(width * len(body), limits.CELLS, "cells")
    rows = [line.cells + [""] * (width - len(line.cells)) for line in source.watched(body, len(body))]
    source.sheet = RawTable(names + [""] * (width - len(names)), rows, [f"{unit} {line.number}" for line in body])
    return source.sheet


def _header(lines: list[Line], chosen: int | None, unit: str) -> tuple[Line | None, int]:
    """The header, and the index at which the body starts."""
    if chosen == 0:
        return None, 0
    if chosen is not None:
        index = next((index for index, line in enumerate(lines) if line.number == chosen), None)
        if index is None:
            raise ChoiceNeeded(f"{unit} {chosen} is empty; give another --header-row", option="header_row")
    else:
        index = named_header(lines)
    if index is not None:
        return lines[index], index + 1
    top = [(index, line) for index, line in enumerate(lines[:TOP]) if not line.comment]
    first = next((place for place, (_, line) in enumerate(top) if any(map(is_cost, line.cells[2:]))), 0)
    if first == 0:
        return None, 0
    index, above = top[first - 1]
    widths = Counter(len(line.cells) for _, line in top[first:])
    if sum(map(bool, above.cells)) >= max(3, widths.most_common(1)[0][0] - 1):
        return above, index + 1
    # Above the arcs, a row that starts with a node is an arc with a fault, and not a title.
    names = {cell for _, line in top[first:] for cell in line.cells[:2]}
    return None, next(index for index, line in top if line.cells[0] in names)


def _gives_units(line: Line, header: Line) -> bool:
    """Such a row leaves both ends empty, and has no cost."""
    ends = {column for role in ("tail", "head") for column in columns_for(role, header.cells)}
    filled = {column for column, cell in enumerate(line.cells) if cell}
    return len(ends) > 1 and ends.isdisjoint(filled) and not any(map(is_cost, line.cells))


def _numbered_header(line: Line, below: Sequence[Line]) -> bool:
    """`from, to, 2023, 2024` is a header, unless these are the names of nodes."""
    words = {cell for cell in line.cells if len(cell) > 1 and not is_cost(cell)}
    return len(words) > 1 and bool(below) and all(words.isdisjoint(other.cells) for other in below)
