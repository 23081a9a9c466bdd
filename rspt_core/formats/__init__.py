"""Files in and out. Each format is a module and a row of `FORMATS`; `checking` applies the data rules to them all."""

from rspt_core.formats.cells import parse_interval, safe_cell
from rspt_core.formats.loading import dumps, load, loads, read
from rspt_core.formats.options import ImportOptions
from rspt_core.formats.pasting import parse_rows
from rspt_core.formats.project import Annotation, KeptRun, Observations, Project
from rspt_core.formats.saving import losses, save, write
from rspt_core.formats.table import FORMATS, Format, format_of

__all__ = [
    "FORMATS",
    "Annotation",
    "Format",
    "ImportOptions",
    "KeptRun",
    "Observations",
    "Project",
    "dumps",
    "format_of",
    "load",
    "loads",
    "losses",
    "parse_interval",
    "parse_rows",
    "read",
    "safe_cell",
    "save",
    "write",
]
