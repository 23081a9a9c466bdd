"""From the cells of the cost columns to intervals: the decimal mark, a unit, and delivery ratios."""

import re

from rspt_core.formats.measurements.etx import etx, etx_note
from rspt_core.formats.pipeline.cells import ends_in, number_in, shown, without_unit
from rspt_core.formats.pipeline.raw_table import RawTable, StoredNumber
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import Interval
from rspt_core.formats.tables.header_words import names_delivery, names_interval
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_core.support.wording import listing, number

_MISSING = {"", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "null", "none"}
_MARKS = {"point": ".", "comma": ","}
_WHOLE = re.compile(r"[0-9]{1,15}")


class CostParser:
    """Each distinct cell is parsed once. One decimal mark holds for the whole table, so any cell may settle it."""

    def __init__(self, sheet: RawTable, columns: dict[str, int], source: Source) -> None:
        self._columns = [columns[role] for role in ("lower", "upper", "cost") if role in columns]
        names = [sheet.header[column] for column in self._columns]
        self._one_column = len(names) == 1
        self._pairs = self._one_column and names_interval(names[0])
        self._cap = source.options.cap
        self.delivery = bool(names) and all(map(names_delivery, names))
        self.single_values = self._one_column and not (self._pairs and names[0].casefold() != "label")

        places: dict[str, str] = {}
        for row, place in source.watched(zip(sheet.rows, sheet.places, strict=True), len(sheet.rows)):
            for column in self._columns:
                if not isinstance(row[column], StoredNumber) and row[column].casefold() not in _MISSING:
                    places.setdefault(row[column], place)
        unit = _common_unit(places)
        self._percent = unit == "%" or any("%" in name for name in names)
        self._values = self._parsed(places, sheet, source)
        if self.delivery:
            source.notes.append(etx_note(self._cap))
        elif unit:
            source.notes.append(f"The costs are in {unit}.")

    def of(self, row: list[str], place: str) -> Interval | None:
        """None if the row has no cost."""
        found = [self._cell(row[column], place) for column in self._columns]
        if not any(found):
            return None
        first, last = found[0], found[-1]
        if first is None or last is None:
            raise InputError(f"the {'lower' if first is None else 'upper'} cost is missing", place=place)
        return self._etx(first[0], last[1], place) if self.delivery else (first[0], last[1])

    def _cell(self, cell: str, place: str) -> Interval | None:
        if isinstance(cell, StoredNumber):
            return float(cell), float(cell)
        value = self._values.get(cell)
        if value is None and cell in self._values:
            wanted = "a number or an interval such as [2, 5]" if self._one_column else "a number"
            hint = ", but a date: format the column as text" if re.match(r"\d{4}-\d\d-\d\d", cell) else ""
            raise InputError(f"the cost {shown(cell)} is not {wanted}{hint}", place=place)
        return value

    def _etx(self, least: float, most: float, place: str) -> Interval:
        whole = 100 if self._percent else 1
        if not 0 <= least <= most <= whole:
            ratio = number(most) if least == most else f"{number(least)} to {number(most)}"
            hint = "" if self._percent else "; for percentages, put % in the column's name"
            raise InputError(f"a delivery ratio runs from 0 up to {whole}, not {ratio}{hint}", place=place)
        return etx(most / whole, self._cap), etx(least / whole, self._cap)

    def _parsed(self, places: dict[str, str], sheet: RawTable, source: Source) -> dict[str, Interval | None]:
        cells = source.watched(places, len(places))
        if source.options.decimal:
            return {cell: self._reading(cell, _MARKS[source.options.decimal], places[cell]) for cell in cells}
        readings = {cell: tuple(self._reading(cell, mark, places[cell]) for mark in ".,") for cell in cells}
        points = any(point and not comma for point, comma in readings.values())
        commas = any(comma and not point for point, comma in readings.values())
        for cell, (point, comma) in readings.items():
            doubtful = commas or "," in cell or sheet.point_in_doubt
            if point and comma and point != comma and points == commas and doubtful:
                raise ChoiceNeeded(
                    f"{shown(cell)} is {_spelled(point)} with --decimal point, but {_spelled(comma)} with "
                    "--decimal comma. Say which",
                    option="decimal",
                    candidates=list(_MARKS),
                    place=places[cell],
                )
        if points and commas:
            source.notes.append("Some costs have a decimal point and some a decimal comma; both were read as such.")
        return {cell: (comma or point) if commas else (point or comma) for cell, (point, comma) in readings.items()}

    def _reading(self, cell: str, mark: str, place: str) -> Interval | None:
        if _WHOLE.fullmatch(cell):
            return float(cell), float(cell)
        text = without_unit(cell)[0]
        if not self._one_column:
            value = number_in(text, mark)
            return None if value is None else (value, value)
        # In a column of intervals, 1,5 and 10 200 may be two numbers each.
        if self._pairs and (mark == "." or " " in text) and (ends := ends_in(f"[{text}]", mark)):
            return ends
        if re.fullmatch(r"[1-9]\d{0,2} \d{3}", text):
            raise InputError(f"{shown(text)} could be one number or two: drop the space, or add [ ]", place=place)
        return ends_in(text, mark)


def _common_unit(places: dict[str, str]) -> str:
    units = {without_unit(cell)[1]: place for cell, place in places.items() if not _WHOLE.fullmatch(cell)}
    units.pop("", None)
    if len(units) > 1:
        raise InputError(f"the costs are in different units: {listing(list(units))}", place=list(units.values())[1])
    return next(iter(units), "")


def _spelled(ends: Interval) -> str:
    return number(ends[0]) if ends[0] == ends[1] else f"[{number(ends[0])}, {number(ends[1])}]"
