"""The shapes of the arcs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.common.theme import Theme, mixed
from rspt_gui.drawing.overlay import Style
from rspt_gui.drawing.primitives.curves import Points, as_rows, trimmed
from rspt_gui.drawing.primitives.painter import MANY_LINES
from rspt_gui.drawing.primitives.shapes import Shape, Strokes, Triangles
from rspt_gui.drawing.scene import Scene
from rspt_gui.drawing.viewport import Viewport

_LEAST_RADIUS_FOR_HEADS = 6.0
_THICKET = 100  # arcs of the tree


class LineStyle(NamedTuple):
    """How arcs are stroked. A style with some transparency is a broad band under them, with no arrowhead."""

    colour: str
    width: float
    dash: tuple[float, ...] = ()
    opacity: float = 1.0
    least_width: float = 1.0  # in pixels, however far away the view is


def line_style_of(style: Style, theme: Theme) -> LineStyle:
    return {
        "tree": LineStyle(theme.tree, 4.0, least_width=2.0),
        "other tree": LineStyle(theme.other, 4.0, (0.2, 1.9), least_width=2.8),
        "rival": LineStyle(theme.rival, 5.0, (1.3, 1.7), least_width=3.6),
        "path": LineStyle(theme.route, 17.0, opacity=0.55, least_width=10.0),
        "route": LineStyle(theme.route, 17.0, opacity=0.45, least_width=9.0),
        "tree below": LineStyle(theme.route, 13.0, opacity=0.35, least_width=5.0),
    }[style]


def tree_style(scene: Scene) -> LineStyle:
    style = line_style_of("tree", scene.theme)
    return style._replace(colour=scene.theme.faint_arc) if scene.overlay.out_of_date else style


def plain_style(scene: Scene) -> LineStyle:
    return LineStyle(scene.theme.faint_arc, 1.5) if scene.has_tree else LineStyle(scene.theme.arc, 1.8)


def closing_style(theme: Theme) -> LineStyle:
    return LineStyle(theme.warning, 1.8)


def backup_style(theme: Theme) -> LineStyle:
    return LineStyle(theme.accent, 2.0, (3.0, 2.5), least_width=1.3)


def unusable_style(theme: Theme) -> LineStyle:
    """For an arc that is forbidden, or belongs to a node that is switched off."""
    return LineStyle(theme.faint_arc, 1.6, (0.6, 3.0), least_width=1.2)


def background_strokes(viewport: Viewport) -> list[Strokes]:
    """The background arcs as hairlines, the fainter the more of the view they cover."""
    if not viewport.background.size:
        return []
    rows = viewport.xy[viewport.structure.ends[viewport.background]].reshape(-1, 4)
    sample = rows[:: 1 + len(rows) // 500]
    length = np.hypot(*(sample[:, 2:] - sample[:, :2]).T).clip(max=viewport.camera.width).mean() * len(rows)
    cover = length / (viewport.camera.width * viewport.camera.height)
    opacity = float(np.clip(0.9 / max(cover, 1e-9), 0.03, 1.0)) * (0.4 if viewport.has_tree else 1.0)
    return [Strokes(rows, viewport.theme.faint_arc, 1.0, opacity=opacity)]


def arc_shapes(viewport: Viewport) -> Iterator[Shape]:
    scene, theme, marks = viewport.scene, viewport.theme, viewport.marks
    unusable = np.union1d(marks.forbidden, viewport.structure.arcs_at(marks.off)) if marks.off.size else marks.forbidden
    styled = [
        (unusable_style(theme), unusable),
        (closing_style(theme), scene.closing_arcs),
        (backup_style(theme), scene.backup_arcs),
        *_tree_layers(viewport),
        *((line_style_of(style, theme), rows) for style, rows in marks.styled),
        (LineStyle(theme.accent, 11.0, opacity=0.4, least_width=6.0), scene.selection.arcs),
    ]
    layers = [(line_style, viewport.among_front(rows)) for line_style, rows in styled if rows.size]
    bands = [layer for layer in layers if layer[0].opacity < 1]
    lines = [layer for layer in layers if layer[0].opacity == 1]
    plain = np.ones(len(viewport.front), dtype=bool)
    for _, indices in lines:
        plain[indices] = False
    # In a dense view, the only plain arcs in front are those of the selection.
    style = LineStyle(theme.accent, 1.0 / max(viewport.size, 1.0)) if viewport.dense else plain_style(scene)
    # A faint arrow would be lost in the band that marks it as selected.
    chosen = np.zeros_like(plain)
    chosen[viewport.among_front(scene.selection.arcs)] = True
    under, over = (style, np.flatnonzero(plain & ~chosen)), [(style, np.flatnonzero(plain & chosen)), *lines]
    for line_style, indices in [under, *bands]:
        if indices.size:
            yield from _drawn(viewport, line_style, indices)
    for line_style, indices in over:
        if line_style.colour == theme.faint_arc and chosen[indices].any():
            yield from _drawn(viewport, line_style._replace(colour=theme.ink), indices[chosen[indices]])
            indices = indices[~chosen[indices]]
        if indices.size:
            yield from _drawn(viewport, line_style, indices)


def arrows(curves: Points, line_style: LineStyle, size: float, from_start: Floats, from_end: Floats) -> Iterator[Shape]:
    """Lines that stop these distances short of their ends, with a head at the second."""
    free = np.maximum(np.abs(curves[:, 2] - curves[:, 0]) - from_start - from_end, 1.0)
    head = np.minimum((8.0 + 2.0 * line_style.width) * size, 0.55 * free)
    line = trimmed(curves, from_start, from_end + 0.9 * head)
    yield from _strokes(line, line_style, max(line_style.width * size, line_style.least_width))
    tip = trimmed(curves, from_start, from_end)[:, 2]
    back = head * (line[:, 2] - tip) / np.maximum(np.abs(line[:, 2] - tip), 1e-9)
    corners = np.column_stack((tip, tip + back * (1 + 0.42j), tip + back * (1 - 0.42j)))
    yield Triangles(as_rows(corners), line_style.colour)


def _tree_layers(viewport: Viewport) -> list[tuple[LineStyle, Ints]]:
    """In a thicket of arcs, the tree steps back a little from the two paths on show."""
    style, marks = tree_style(viewport.scene), viewport.marks
    if not (viewport.spotlit and viewport.dense and len(marks.tree) > _THICKET):
        return [(style, marks.tree)]
    paler = style._replace(colour=mixed(style.colour, viewport.theme.paper, 0.45))
    return [(paler, np.setdiff1d(marks.tree, marks.paths)), (style, np.intersect1d(marks.tree, marks.paths))]


def _drawn(viewport: Viewport, line_style: LineStyle, indices: Ints) -> Iterator[Shape]:
    rows = viewport.front[indices]
    curves, reach = viewport.curves[indices], viewport.reach[viewport.structure.ends[rows]]
    if viewport.scene.options.child_to_parent:
        curves, reach = curves[:, ::-1], reach[:, ::-1]
    width = max(line_style.width * viewport.size, line_style.least_width)
    if viewport.simplified:
        yield from _strokes(curves, line_style, 1.0)
    elif len(indices) > MANY_LINES:
        yield from _strokes(curves, line_style, min(width, 1.8))
    elif line_style.opacity < 1 or viewport.radius < _LEAST_RADIUS_FOR_HEADS:
        yield from _strokes(curves, line_style, width)
    else:
        # A line that stands for both arcs of a link has no head, unless it shows which of them is used.
        headless = (viewport.folded[indices] >= 0) & ~np.isin(rows, viewport.marks.emphasised)
        headless &= ~np.isin(rows, viewport.scene.backup_arcs)
        yield from _strokes(curves[headless], line_style, width)
        if (one := ~headless).any():
            yield from arrows(curves[one], line_style, viewport.size, reach[one, 0], reach[one, 1] + viewport.size)


def _strokes(curves: Points, line_style: LineStyle, width: float) -> Iterator[Strokes]:
    run = curves[:, 2] - curves[:, 0]
    bent = np.abs(((curves[:, 1] - curves[:, 0]) * run.conj()).imag) > 0.01 * np.abs(run)
    for rows in (curves[~bent, ::2], curves[bent]):
        if len(rows):
            yield Strokes(as_rows(rows), line_style.colour, width, line_style.dash, line_style.opacity)
