"""CSV, TSV and plain text. The separator is found from the content, whatever the suffix says."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from rspt_core.formats.pipeline.cells import is_cost, number_in, plain_cell, safe_cell
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.raw_table import RawTable, StoredNumber
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.tables.header_detection import TOP, Line, named_header, sheet_from
from rspt_core.formats.tables.table_import import project_from, rows_of
from rspt_core.model.errors import ChoiceNeeded, InputError

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
_ALIGNED = "  "  # columns lined up with spaces, whose names may hold single ones
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|([\[(][^\[\]()]{1,80}[\])](?!\S)|\S+)')
_COMMENT = re.compile(r"\s*(?:#+(?![\d,;\t|])|%+\s|//)")
_DECLARED = re.compile(r'"?sep=(.)"?', re.IGNORECASE)


def read(source: Source) -> Project:
    return project_from(sheet_in(source), source)


def sheet_in(source: Source) -> RawTable:
    texts = source.lines()
    declared = _DECLARED.match(texts[0])
    if declared:
        texts[0] = ""
    separator = _chosen(source.options.separator) or (declared[1] if declared else _likeliest(texts))
    lines = list(_split(source.watched(texts, len(texts)), separator))
    sheet = sheet_from(lines, source, "line")
    sheet.point_in_doubt = separator == ";"
    if any(sheet.header):
        _refuse_overflow(sheet, lines, separator)
    return sheet


def write_csv(project: Project) -> bytes:
    return table_bytes(rows_of(project.network), ",")


def write_tsv(project: Project) -> bytes:
    return table_bytes(rows_of(project.network), "\t")


def write_text(project: Project) -> bytes:
    return table_bytes(rows_of(project.network), " ")


def table_text(rows: Iterable[list[str]], separator: str) -> str:
    """Names are quoted where they need it, and kept from being run as formulas."""
    return "".join(
        separator.join(cell if isinstance(cell, StoredNumber) else _quoted(cell, separator) for cell in row) + "\n"
        for row in rows
    )


def table_bytes(rows: Iterable[list[str]], separator: str) -> bytes:
    """Excel takes a file for UTF-8 only if it starts with a byte-order mark, so one is added where that matters."""
    text = table_text(rows, separator)
    return text.encode("utf-8" if text.isascii() or separator == " " else "utf-8-sig", errors="replace")


def _quoted(name: str, separator: str) -> str:
    cell = safe_cell(name)
    special = r'[\s",;|#%/\[(]|^$' if separator == " " else r'[\t\n\r",;|]|^[#%/]'
    return '"' + cell.replace('"', '""') + '"' if re.search(special, cell) else cell


def _chosen(separator: str | None) -> str | None:
    mark = separator and SEPARATORS.get(separator.lower(), separator.replace("\\t", "\t"))
    if mark and (len(mark) > 1 or mark in '"\n\r'):
        raise ChoiceNeeded(
            f"--separator takes one character or one of {', '.join(SEPARATORS)}, not {separator!r}", option="separator"
        )
    return mark


def _likeliest(texts: list[str]) -> str:
    top = [text[:5000] for text in islice((text for text in texts if text.strip()), 2 * TOP)]
    return max([*SEPARATORS.values(), _ALIGNED], key=lambda separator: _merit(top, separator))


def _merit(texts: list[str], separator: str) -> tuple[int, ...]:
    """How much the rows look like arcs when split so. Commas and spaces also occur within cells, so they lose ties."""
    lines: list[Line] = []
    with suppress(InputError):
        lines.extend(_split(texts, separator))
    header = named_header(lines)
    rows = [line.cells for line in lines[0 if header is None else header + 1 :] if not line.comment]
    if header is None:
        arcs = [row for row in rows if len(row) > 2 and all(row[:2]) and any(map(is_cost, row[2:4]))]
    else:
        arcs = [row for row in rows if 2 < len(row) <= len(lines[header].cells) and any(map(is_cost, row))]
    divided = sum(len(row) > 1 for row in rows)
    numbers = sum(number_in(cell.replace(",", ".")) is not None and cell[-1] != "," for row in arcs for cell in row[2:])
    sure = separator in "\t;|" and 2 * divided > len(rows)
    return header is not None and (not rows or 2 * divided > len(rows)), len(arcs), sure, numbers, divided


def _split(texts: Iterable[str], separator: str) -> Iterator[Line]:
    numbered = enumerate(texts, 1)
    for number, text in numbered:
        comment = _COMMENT.match(text)
        if comment:
            text = text[comment.end() :].replace('"', "")
        if separator == " ":
            cells = _words(text)
        elif separator == _ALIGNED:
            cells = re.split(r"\s{2,}|\t", text.strip())
        elif '"' in text:
            cells = _quoted_cells(text, numbered, separator, number)
        else:
            cells = _rejoined(text.split(separator), separator) if "[" in text or "(" in text else text.split(separator)
        cells = [plain_cell(cell.strip()) for cell in cells]
        if any(cells):
            yield Line(number, cells, comment is not None)


def _words(text: str) -> list[str]:
    words = []
    for match in _WORD.finditer(text):
        quoted, bare = match.groups()
        if bare == "#":
            break
        if bare not in ("->", "→"):
            words.append(bare or quoted.replace('""', '"'))
    return words


def _quoted_cells(text: str, rest: Iterator[tuple[int, str]], separator: str, number: int) -> list[str]:
    """A quoted cell may run on over further lines, which are then taken from `rest`."""

    def onward() -> Iterator[str]:
        yield text + "\n"
        for _, following in rest:
            yield following + "\n"
        raise csv.Error

    try:
        return next(csv.reader(onward(), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError("a quotation mark opens a cell that never closes", place=f"line {number}") from None


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """People type `s,a,[1, 5]` without the quotes that CSV asks for."""
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].lstrip().startswith(("[", "(")) and is_cost(joined[-1] + separator + cell):
            joined[-1] += separator + cell
        else:
            joined.append(cell)
    return joined


def _refuse_overflow(sheet: RawTable, lines: list[Line], separator: str) -> None:
    """Numbers beyond the header's last cell mean that some cell was split, and that the columns have slipped."""
    width = next(len(line.cells) for line in lines if line.cells == sheet.header[: len(line.cells)])
    for row, place in zip(sheet.rows, sheet.places, strict=True):
        if len(row) > width and any(map(is_cost, row[width:])):
            mark = next((name for name, known in SEPARATORS.items() if known == separator), "separator")
            cells = max(column for column, cell in enumerate(row, 1) if cell)
            raise InputError(
                f"the row has {cells} cells but the header has {width}. Put quotes round a cell that holds a {mark}",
                place=place,
            )
