"""K7 radio traces: a line of JSON, then CSV with one measured delivery ratio in each row."""

from rspt_core.formats.pipeline import json_text
from rspt_core.formats.pipeline.cells import number_in, shown
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.raw_table import RawTable
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.times import seconds_of
from rspt_core.formats.pipeline.validation import validated
from rspt_core.formats.radio.deliveries import Delivery, radio_draft
from rspt_core.model.errors import InputError
from rspt_core.support.wording import count, listing

_COLUMNS = ("datetime", "src", "dst", "pdr")
_PREVIEWED = 200
# The range from least to greatest is ruled by outliers.
PERCENTILES = (10.0, 90.0)


def read(source: Source) -> Project:
    lines = source.lines()
    numbered = ((number, line) for number, line in enumerate(source.watched(lines, len(lines)), 1) if line.strip())
    number, line = next(numbered, (1, ""))
    if line.lstrip().startswith("{"):
        json_text.parse(line)
        number, line = next(numbered, (number + 1, ""))
    header = _cells(line.lower())
    if missing := [name for name in _COLUMNS if name not in header]:
        raise InputError(f"the header of a K7 trace must name {listing(missing)}", place=f"line {number}")
    when, sender, receiver, ratio = map(header.index, _COLUMNS)
    preview = source.sheet = RawTable(header, [], [])
    deliveries, moments, unaddressed = [], [], 0
    for number, line in numbered:
        cells, place = _cells(line), f"line {number}"
        if len(cells) != len(header):
            raise InputError(f"the row has {count(len(cells), 'cell')} but the header has {len(header)}", place=place)
        if len(preview.rows) < _PREVIEWED:
            preview.rows.append(cells)
            preview.places.append(place)
        if not (cells[sender] and cells[receiver] and cells[ratio]):
            unaddressed += 1
        elif (value := number_in(cells[ratio])) is None:
            raise InputError(f"the pdr {shown(cells[ratio])} is not a number", place=place)
        else:
            deliveries.append((_node(cells[sender]), _node(cells[receiver]), value, place))
            moments.append(cells[when])
    if unaddressed:
        source.notes.append(f"Skipped {count(unaddressed, 'row')} with no src, dst or pdr.")
    seconds = seconds_of(moments) or {}
    if moments and not seconds:
        source.notes.append("The dates are not understood, so the trace cannot be replayed.")
    timed = source.watched(zip(deliveries, moments, strict=True), len(moments))
    draft = radio_draft([Delivery(*delivery, seconds.get(moment)) for delivery, moment in timed], source)
    draft.percentiles = PERCENTILES
    draft.nodes = sorted({name for delivery in deliveries for name in delivery[:2]}, key=lambda name: (len(name), name))
    return validated(draft, source)


def _cells(line: str) -> list[str]:
    """Early traces list several channels in one cell, as [11,12] or [11;12]."""
    before, bracket, rest = line.partition("[")
    if bracket:
        inside, closing, after = rest.partition("]")
        line = before + bracket + inside.replace(",", ";") + closing + after
    return [cell.strip(' \t"') for cell in line.split(",")]


def _node(cell: str) -> str:
    """pandas writes 11 as 11.0 in a column that has gaps."""
    return cell.removesuffix(".0") if cell[:-2].isdecimal() else cell
