"""The words that stay in place while the view moves: the title and caption above, the legend below."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from rspt_gui.drawing.arcs import LineStyle, closing_style, line_style_of, marked_closing_arcs, tree_style
from rspt_gui.drawing.labels import value_text
from rspt_gui.drawing.nodes import UNREACHABLE_DASH, root_shape, value_colours
from rspt_gui.drawing.primitives.shapes import Box, Discs, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import LINE_HEIGHT, text_width, wrapped
from rspt_gui.drawing.viewport import Viewport

_EDGE = 14.0
_SCALE_STEPS = 24


class Block(NamedTuple):
    shapes: list[Shape]
    height: float


class _Entry(NamedTuple):
    """One item of the legend. `sample` makes its symbol, given the left edge and the middle height."""

    label: str
    sample_width: float
    sample: Callable[[float, float], list[Shape]]


def heading(viewport: Viewport) -> Block:
    overlay, theme, scale = viewport.scene.overlay, viewport.theme, viewport.scene.options.scale
    title, caption, room = round(20 * scale), round(14 * scale), viewport.camera.width - 2 * _EDGE
    title_colour = theme.warning if overlay.out_of_date else theme.ink
    lines = [(line, title, title_colour, True) for line in wrapped(overlay.title, title, 0.85 * room)]
    lines += [(line, caption, theme.muted, False) for line in wrapped(overlay.caption, caption, room)]
    if not lines:
        return Block([], 0.0)
    texts, y = [], 0.6 * _EDGE
    for line, size, colour, bold in lines:
        texts.append(Text(_EDGE, y + LINE_HEIGHT * size / 2, line, size, colour, bold, centred=False))
        y += LINE_HEIGHT * size
    width = max(text_width(text.text, text.size, text.bold) for text in texts)
    return Block([_backing(viewport, 0.3 * _EDGE, width, y), *texts], y + 0.3 * _EDGE)


def legend(viewport: Viewport) -> Block:
    size = round(13 * viewport.scene.options.scale)
    row_height, gap = 1.8 * size, 1.5 * size
    placed, x, rows, widest = [], _EDGE, 1, 0.0
    for entry in _entries(viewport, size):
        width = entry.sample_width + 0.5 * size + text_width(entry.label, size)
        if x > _EDGE and x + width > viewport.camera.width - _EDGE:
            x, rows = _EDGE, rows + 1
        placed.append((entry, x, rows))
        x, widest = x + width + gap, max(widest, x + width - _EDGE)
    if not placed:
        return Block([], 0.0)
    height = rows * row_height + 0.6 * _EDGE
    top = viewport.camera.height - height
    shapes: list[Shape] = [_backing(viewport, top, widest, rows * row_height)]
    for entry, x, row in placed:
        y = top + (row - 0.5) * row_height
        shapes += entry.sample(x, y)
        shapes.append(
            Text(x + entry.sample_width + 0.5 * size, y, entry.label, size, viewport.theme.ink, centred=False)
        )
    return Block(shapes, height)


def _entries(viewport: Viewport, size: int) -> Iterator[_Entry]:
    overlay, theme, structure = viewport.scene.overlay, viewport.theme, viewport.structure
    radius = 0.5 * size
    if structure.root is not None:
        yield _Entry("root", size, lambda x, y: [root_shape(x + radius, y, radius, theme.ink)])
    line_styles = {overlay.tree_label: tree_style(viewport)} if viewport.marks.tree.size else {}
    line_styles |= {highlight.label: line_style_of(highlight.style, theme) for highlight in overlay.highlights}
    if marked_closing_arcs(viewport).size and not viewport.dense:
        line_styles["closes a cycle"] = closing_style(theme)
    for label, line_style in line_styles.items():
        if label:
            yield _Entry(label, 2.4 * size, partial(_line_sample, line_style, size))
    if structure.topology.unreachable.size:
        yield _Entry(
            "not reached from the root",
            size,
            lambda x, y: [Discs(np.array([[x + radius, y]]), radius, [""], theme.muted, 1.3, UNREACHABLE_DASH)],
        )
    if overlay.values and not overlay.hidden:
        yield _scale_entry(viewport, size)


def _line_sample(line_style: LineStyle, size: int, x: float, y: float) -> list[Shape]:
    width = min(line_style.width, 10.0) * size / 13
    row = np.array([[x + width / 2, y, x + 2.4 * size - width / 2, y]])
    return [Strokes(row, line_style.colour, width, line_style.dash, line_style.opacity)]


def _scale_entry(viewport: Viewport, size: int) -> _Entry:
    overlay, ink, top = viewport.scene.overlay, viewport.theme.ink, viewport.marks.top
    least = -top if overlay.signed else 0.0
    left, right = (value_text(value, overlay.signed) for value in (least, top))
    start, bar, gap = text_width(left, size) + 0.4 * size, 7.0 * size, 0.4 * size

    def sample(x: float, y: float) -> list[Shape]:
        colours = value_colours(viewport, np.linspace(least, top, _SCALE_STEPS))
        whole = Box(x + start, y - 0.45 * size, bar, 0.9 * size, "", viewport.theme.muted)
        # Each step runs to the end of the bar, under the next, so that no seam shows between them.
        steps = [
            whole._replace(x=whole.x + bar * share, width=bar * (1 - share), fill=colour, outline="")
            for share, colour in zip((np.arange(_SCALE_STEPS) / _SCALE_STEPS).tolist(), colours, strict=True)
        ]
        ends = (Text(at, y, text, size, ink, centred=False) for at, text in ((x, left), (whole.x + bar + gap, right)))
        return [*steps, whole, *ends]

    return _Entry(overlay.values_label, start + bar + gap + text_width(right, size), sample)


def _backing(viewport: Viewport, top: float, width: float, height: float) -> Box:
    return Box(0.5 * _EDGE, top, width + _EDGE, height, viewport.theme.paper, corner=6.0, opacity=0.88)
