"""Quick counts over a text table, so that one past a limit is refused before its rows are kept."""

from collections.abc import Iterable

from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.tables.columns import find_column
from rspt_core.formats.tables.header_words import columns_for
from rspt_core.formats.tables.structure.lines import TOP, Line, named_header
from rspt_core.model import limits

_CHUNK = 1 << 22
_WORDS = bytes(ord(" " if byte in b" \t\r\n" else "a") for byte in range(256))


def check_cells(content: bytes, separator: str) -> None:
    """Counts the separators that are not in quotes."""
    if len(content) <= limits.CELLS:
        return
    cells, inside = 0, 0
    for start in range(0, len(content), _CHUNK):
        parts = content[start : start + _CHUNK].split(b'"')
        bare = b"a".join(parts[inside::2])
        inside = (inside + len(parts) - 1) % 2
        if separator.strip("\t").isspace():
            cells += bare.translate(_WORDS).count(b"a ")
        else:
            cells += bare.count(separator.encode()) + max(bare.count(b"\n"), bare.count(b"\r"))
        limits.check_count(cells, limits.CELLS, "cells")


def end_columns(top: list[Line], source: Source) -> tuple[int, int] | None:
    """Where the first lines show the ends of the arcs to be."""
    index = named_header(top)
    header = [""] * max((len(line.cells) for line in top), default=0) if index is None else top[index].cells
    found: list[int | None] = []
    for column, role in enumerate(("tail", "head")):
        if chosen := getattr(source.options, f"{role}_column"):
            found.append(find_column(top[0].cells if top and index is None else header, chosen))
        else:
            found.append(column if index is None else columns_for(role, header)[0])
    return None if found[0] is None or found[1] is None else (found[0], found[1])


def check_links(rows: Iterable[list[str]], ends: tuple[int, int]) -> None:
    """Keeps only hashes. The titles and remarks that it takes for arcs are allowed for."""
    tail, head = ends
    last, most = max(ends), limits.ARCS + TOP
    links = set()
    for cells in rows:
        if len(cells) > last and cells[tail] != cells[head]:
            links.add(hash((cells[tail], cells[head])))
            if len(links) > most:
                limits.check_count(len(links), limits.ARCS, "arcs")
