"""The shapes of the arcs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.common.theme import Theme
from rspt_gui.drawing.overlay import Style
from rspt_gui.drawing.primitives.curves import Points, as_rows, trimmed
from rspt_gui.drawing.primitives.shapes import Shape, Strokes, Triangles
from rspt_gui.drawing.viewport import Viewport


class LineStyle(NamedTuple):
    """How arcs are stroked. A style with some transparency is a broad band under them, with no arrowhead."""

    colour: str
    width: float
    dash: tuple[float, ...] = ()
    opacity: float = 1.0


def line_style_of(style: Style, theme: Theme) -> LineStyle:
    return {
        "tree": LineStyle(theme.tree, 4.0),
        "other tree": LineStyle(theme.other, 3.6, (0.2, 1.9)),
        "rival": LineStyle(theme.rival, 3.4, (2.2, 2.0)),
        "path": LineStyle(theme.accent, 15.0, opacity=0.3),
        "route": LineStyle(theme.route, 15.0, opacity=0.42),
    }[style]


def tree_style(viewport: Viewport) -> LineStyle:
    return (
        LineStyle(viewport.theme.faint_arc, 4.0)
        if viewport.scene.overlay.out_of_date
        else line_style_of("tree", viewport.theme)
    )


def closing_style(theme: Theme) -> LineStyle:
    return LineStyle(theme.warning, 1.8)


def marked_closing_arcs(viewport: Viewport) -> Ints:
    """The arcs to mark as closing a cycle: none while a tree is on show."""
    wanted = viewport.scene.options.cycles and not viewport.has_tree
    return viewport.structure.topology.closing_arcs if wanted else viewport.front[:0]


def background_strokes(viewport: Viewport) -> list[Strokes]:
    """The background arcs as hairlines, the fainter the more of the view they cover."""
    if not viewport.background.size:
        return []
    rows = viewport.xy[viewport.structure.ends[viewport.background]].reshape(-1, 4)
    sample = rows[:: 1 + len(rows) // 500]
    length = np.hypot(*(sample[:, 2:] - sample[:, :2]).T).clip(max=viewport.camera.width).mean() * len(rows)
    cover = length / (viewport.camera.width * viewport.camera.height)
    opacity = float(np.clip(0.9 / max(cover, 1e-9), 0.03, 1.0)) * (0.5 if viewport.has_tree else 1.0)
    return [Strokes(rows, viewport.theme.faint_arc, 1.0, opacity=opacity)]


def arc_shapes(viewport: Viewport) -> Iterator[Shape]:
    theme, marks = viewport.theme, viewport.marks
    layers = [(line_style_of(style, theme), viewport.among_front(rows)) for style, rows in marks.styled]
    layers.insert(0, (tree_style(viewport), viewport.among_front(marks.tree)))
    layers.insert(0, (closing_style(theme), viewport.among_front(marked_closing_arcs(viewport))))
    layers.append((LineStyle(theme.accent, 11.0, opacity=0.35), viewport.among_front(viewport.scene.selection.arcs)))
    bands = [layer for layer in layers if layer[0].opacity < 1]
    lines = [layer for layer in layers if layer[0].opacity == 1]
    plain = np.setdiff1d(np.arange(len(viewport.front)), np.concatenate([indices for _, indices in lines]))
    if viewport.dense:
        plain_style = LineStyle(theme.accent, 1.0 / max(viewport.size, 1.0))
    else:
        plain_style = LineStyle(theme.faint_arc, 1.5) if viewport.has_tree else LineStyle(theme.arc, 1.8)
    for line_style, indices in [*bands, (plain_style, plain), *lines]:
        if indices.size:
            yield from _drawn(viewport, line_style, indices)


def arrows(curves: Points, line_style: LineStyle, size: float, from_start: Floats, from_end: Floats) -> Iterator[Shape]:
    """Lines that stop these distances short of their ends, with a head at the second."""
    width, head = (
        max(line_style.width * size, 1.0 if line_style.width < 3 else 1.8),
        (8.0 + 2.2 * line_style.width) * size,
    )
    line = trimmed(curves, from_start, from_end + 0.9 * head)
    yield from _strokes(line, line_style, width)
    tip = trimmed(curves, from_start, from_end)[:, 2]
    back = head * (line[:, 2] - tip) / np.maximum(np.abs(line[:, 2] - tip), 1e-9)
    corners = np.column_stack((tip, tip + back * (1 + 0.42j), tip + back * (1 - 0.42j)))
    yield Triangles(as_rows(corners), line_style.colour)


def _drawn(viewport: Viewport, line_style: LineStyle, indices: Ints) -> Iterator[Shape]:
    curves, reach = viewport.curves[indices], viewport.reach[viewport.structure.ends[viewport.front[indices]]]
    if viewport.scene.options.child_to_parent:
        curves, reach = curves[:, ::-1], reach[:, ::-1]
    many = len(indices) > 600 or viewport.simplified
    if line_style.opacity < 1:
        yield from _strokes(curves, line_style, 1.0 if many else line_style.width * max(viewport.size, 0.5))
    elif viewport.radius < 6 or many:
        # A thin line is drawn several times faster than one a little wider than a pixel.
        least = 1.0 if line_style.width < 3 or many else 2.4 if line_style.dash else 1.5
        yield from _strokes(
            curves, line_style, 1.0 if viewport.simplified else max(line_style.width * viewport.size, least)
        )
    else:
        apart = np.abs(curves[:, 2] - curves[:, 0]) > reach.sum(axis=1)
        yield from arrows(curves[apart], line_style, viewport.size, reach[apart, 0], reach[apart, 1] + viewport.size)


def _strokes(curves: Points, line_style: LineStyle, width: float) -> Iterator[Strokes]:
    run = curves[:, 2] - curves[:, 0]
    bent = np.abs(((curves[:, 1] - curves[:, 0]) * run.conj()).imag) > 0.01 * np.abs(run)
    for rows in (curves[~bent, ::2], curves[bent]):
        if len(rows):
            yield Strokes(as_rows(rows), line_style.colour, width, line_style.dash, line_style.opacity)
