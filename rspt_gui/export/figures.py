"""The table of figure formats."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rspt_core.formats.pipeline.atomic import write_atomically
from rspt_core.model.errors import InputError
from rspt_gui.drawing.primitives.shapes import Figure
from rspt_gui.export.painted import pdf, png
from rspt_gui.export.svg import svg
from rspt_gui.export.tikz import tikz


class FigureFormat(NamedTuple):
    label: str
    suffix: str
    media_type: str
    render: Callable[[Figure], bytes]


FIGURE_FORMATS = (
    FigureFormat("PNG", ".png", "image/png", png),
    FigureFormat("SVG", ".svg", "image/svg+xml", svg),
    FigureFormat("PDF", ".pdf", "application/pdf", pdf),
    FigureFormat("TikZ", ".tex", "text/plain", tikz),
)


def figure_format(path: str | os.PathLike[str]) -> FigureFormat:
    """The format that the suffix names. Lets a command refuse a wrong name before it solves, and not after."""
    for kind in FIGURE_FORMATS:
        if kind.suffix == Path(path).suffix.lower():
            return kind
    suffixes = ", ".join(kind.suffix for kind in FIGURE_FORMATS)
    raise InputError(f"a figure is written as {suffixes}", file=os.fspath(path))


def export_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    write_atomically(path, figure_format(path).render(figure))
