"""Excel workbooks, through openpyxl."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils.exceptions import IllegalCharacterError

from rspt_core.formats.pipeline.cells import exact, shown
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.raw_table import RawTable, StoredNumber
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.tables.header_detection import TOP, Line, named_header, sheet_from
from rspt_core.formats.tables.table_import import project_from, rows_of
from rspt_core.model import limits
from rspt_core.model.errors import ChoiceNeeded, InputError, Stopped
from rspt_core.support.wording import listing


def read(source: Source) -> Project:
    return project_from(sheet_in(source), source)


def sheet_in(source: Source) -> RawTable:
    content = source.content()
    if not content.startswith(b"PK"):
        raise InputError("this is not an xlsx workbook, or it has a password. If it is text, use --input-format csv")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.check_size(sum(member.file_size for member in archive.infolist()), unpacked=True)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            lines = list(_lines(_chosen(book.worksheets, source), source))
    except (InputError, Stopped):
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib and its XML parser raise
        raise InputError(f"the workbook is damaged ({shown(str(error))})") from error
    return sheet_from(lines, source, "row")


def write(project: Project) -> bytes:
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = "Arcs"
    for row in rows_of(project.network):
        sheet.append([_cell(sheet, text) for text in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def _cell(sheet: Any, text: str) -> Any:
    try:
        cell = WriteOnlyCell(sheet, str(text))
    except IllegalCharacterError:
        raise InputError(f"the name {shown(text)} has a character that a workbook cannot hold") from None
    # Left to itself, openpyxl makes a formula of =1+1 and rounds numbers to 16 digits.
    cell.data_type = "n" if isinstance(text, StoredNumber) else "s"
    return cell


def _chosen(sheets: list[Any], source: Source) -> Any:
    titles, wanted = [sheet.title for sheet in sheets], source.options.sheet
    source.sheets = tuple(titles)
    if wanted is not None:
        fitting = [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]
        cause = f"there is no sheet {wanted!r}"
    else:
        tops = [(sheet, list(islice(_lines(sheet, source), TOP))) for sheet in sheets]
        filled = [sheet for sheet, top in tops if top]
        fitting = [sheet for sheet, top in tops if named_header(top) is not None] or filled or sheets[:1]
        cause = "several sheets could hold the network"
        if len(fitting) == 1 and len(filled) > 1:
            source.notes.append(f"Read the sheet {fitting[0].title!r} and no other; --sheet chooses.")
    if len(fitting) != 1:
        raise ChoiceNeeded(f"{cause}. Choose from {listing(titles)} with --sheet", option="sheet", candidates=titles)
    return fitting[0]


def _lines(sheet: Any, source: Source) -> Iterator[Line]:
    announced, cell_count = sheet.max_row or limits.ROWS, 0
    sheet.reset_dimensions()  # some programs announce a wrong size
    for number, values in enumerate(source.watched(sheet.iter_rows(values_only=True), announced), 1):
        cell_count += len(values)
        limits.check_count(number, limits.ROWS, "rows")
        limits.check_count(cell_count, limits.CELLS, "cells")
        cells = [_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Line(number, cells)


def _text(value: Any) -> str:
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(exact(value) if isinstance(value, float) else value)
    return "" if value is None else str(value).strip()
