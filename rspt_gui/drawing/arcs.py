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
    """A look with some transparency is a broad band under the arcs, with no arrowhead."""

    colour: str
    width: float
    dash: tuple[float, ...] = ()
    opacity: float = 1.0


def look_of(style: Style, theme: Theme) -> LineStyle:
    return {
        "tree": LineStyle(theme.tree, 4.0),
        "other tree": LineStyle(theme.other, 3.6, (0.2, 1.9)),
        "rival": LineStyle(theme.rival, 3.4, (2.2, 2.0)),
        "path": LineStyle(theme.accent, 15.0, opacity=0.3),
        "route": LineStyle(theme.route, 15.0, opacity=0.42),
    }[style]


def tree_look(viewport: Viewport) -> LineStyle:
    return (
        LineStyle(viewport.theme.faint_arc, 4.0)
        if viewport.scene.overlay.out_of_date
        else look_of("tree", viewport.theme)
    )


def closing_look(theme: Theme) -> LineStyle:
    return LineStyle(theme.warning, 1.8)


def marked_closing_arcs(viewport: Viewport) -> Ints:
    """With a tree on show, cycles are beside the point."""
    wanted = viewport.scene.options.cycles and not viewport.has_tree
    return viewport.structure.topology.closing_arcs if wanted else viewport.front[:0]


def background_strokes(viewport: Viewport) -> list[Strokes]:
    """The more ink the crowd would lay down, the fainter each line, so that it stays a background."""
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
    layers = [(look_of(style, theme), viewport.among_front(rows)) for style, rows in marks.styled]
    layers.insert(0, (tree_look(viewport), viewport.among_front(marks.tree)))
    layers.insert(0, (closing_look(theme), viewport.among_front(marked_closing_arcs(viewport))))
    layers.append((LineStyle(theme.accent, 11.0, opacity=0.35), viewport.among_front(viewport.scene.selection.arcs)))
    bands = [layer for layer in layers if layer[0].opacity < 1]
    lines = [layer for layer in layers if layer[0].opacity == 1]
    plain = np.setdiff1d(np.arange(len(viewport.front)), np.concatenate([places for _, places in lines]))
    if viewport.dense:
        plain_look = LineStyle(theme.accent, 1.0 / max(viewport.size, 1.0))
    else:
        plain_look = LineStyle(theme.faint_arc, 1.5) if viewport.has_tree else LineStyle(theme.arc, 1.8)
    for look, places in [*bands, (plain_look, plain), *lines]:
        if places.size:
            yield from _drawn(viewport, look, places)


def arrows(curves: Points, look: LineStyle, size: float, from_start: Floats, from_end: Floats) -> Iterator[Shape]:
    """Lines that stop these distances short of their ends, with a head at the second."""
    width, head = max(look.width * size, 1.0 if look.width < 3 else 1.8), (8.0 + 2.2 * look.width) * size
    line = trimmed(curves, from_start, from_end + 0.9 * head)
    yield from _strokes(line, look, width)
    tip = trimmed(curves, from_start, from_end)[:, 2]
    back = head * (line[:, 2] - tip) / np.maximum(np.abs(line[:, 2] - tip), 1e-9)
    corners = np.column_stack((tip, tip + back * (1 + 0.42j), tip + back * (1 - 0.42j)))
    yield Triangles(as_rows(corners), look.colour)


def _drawn(viewport: Viewport, look: LineStyle, places: Ints) -> Iterator[Shape]:
    curves, reach = viewport.curves[places], viewport.reach[viewport.structure.ends[viewport.front[places]]]
    if viewport.scene.options.child_to_parent:
        curves, reach = curves[:, ::-1], reach[:, ::-1]
    many = len(places) > 600 or viewport.simplified
    if look.opacity < 1:
        yield from _strokes(curves, look, 1.0 if many else look.width * max(viewport.size, 0.5))
    elif viewport.radius < 6 or many:
        # A thin line is drawn several times faster than one a little wider than a pixel.
        least = 1.0 if look.width < 3 or many else 2.4 if look.dash else 1.5
        yield from _strokes(curves, look, 1.0 if viewport.simplified else max(look.width * viewport.size, least))
    else:
        apart = np.abs(curves[:, 2] - curves[:, 0]) > reach.sum(axis=1)
        yield from arrows(curves[apart], look, viewport.size, reach[apart, 0], reach[apart, 1] + viewport.size)


def _strokes(curves: Points, look: LineStyle, width: float) -> Iterator[Strokes]:
    run = curves[:, 2] - curves[:, 0]
    bent = np.abs(((curves[:, 1] - curves[:, 0]) * run.conj()).imag) > 0.01 * np.abs(run)
    for rows in (curves[~bent, ::2], curves[bent]):
        if len(rows):
            yield Strokes(as_rows(rows), look.colour, width, look.dash, look.opacity)
