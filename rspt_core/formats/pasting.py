"""Rows pasted from a spreadsheet."""

from pathlib import Path

from rspt_core.formats.pipeline.options import ImportOptions
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.tables import delimited
from rspt_core.model.errors import ChoiceNeeded, InputError
from rspt_core.model.events import StopCheck
from rspt_core.model.network import Network

_WANTED = {
    "decimal": "a mark could stand for decimals or for thousands. Write the costs without thousands separators",
    "default_cost": "a row has no cost. Each needs tail, head, lower and upper",
}


def parse_rows(text: str, stop: StopCheck | None = None) -> Network:
    """The rows' arcs, read like a table file, with or without a header. Nothing is asked: one number is [c, c]."""
    source = Source(Path(), ImportOptions(spread=0, direction="forward"), stop, content=text.encode(errors="replace"))
    try:
        return delimited.read(source).network
    except ChoiceNeeded as question:
        # There are no flags to name here.
        wanted = _WANTED.get(question.option, "the columns are not clear. Head them tail, head, lower and upper")
        raise InputError(wanted, place=question.place) from None
