"""Rows pasted from a spreadsheet."""

from pathlib import Path

from rspt_core.formats.loading import load_source
from rspt_core.formats.options import ImportOptions
from rspt_core.formats.source import Source
from rspt_core.network import Network


def parse_rows(text: str) -> Network:
    """The rows' arcs, read like a table file, with or without a header. Nothing is asked: one number is [c, c]."""
    options = ImportOptions(input_format="text", spread=0, direction="forward")
    return load_source(Source(Path("the pasted rows"), options, content=text.encode(errors="replace"))).network
