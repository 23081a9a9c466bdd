"""The shapes of the nodes."""

from collections.abc import Iterator

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.common.theme import change_colours, ink_on, regret_colours
from rspt_gui.drawing.primitives.shapes import Box, Discs, Shape, Text
from rspt_gui.drawing.primitives.text import shortened, text_width
from rspt_gui.drawing.viewport import ROOT_REACH, Viewport

UNREACHABLE_DASH = (1.5, 2.5)

_MOST_NAMED_NODES = 400
_LEAST_TYPE = 8


def value_colours(viewport: Viewport, values: Floats) -> list[str]:
    shares = values / (viewport.marks.top or 1.0)
    return change_colours((shares + 1) / 2) if viewport.scene.overlay.signed else regret_colours(shares)


def node_fills(viewport: Viewport) -> dict[int, str]:
    """The colour of each node in view."""
    theme = viewport.theme
    fills = dict.fromkeys(viewport.nodes.tolist(), theme.node if viewport.radius > 4 else theme.arc)
    if not viewport.scene.overlay.hidden:
        valued = viewport.nodes[~np.isnan(viewport.marks.values[viewport.nodes])]
        if valued.size:
            fills.update(zip(valued.tolist(), value_colours(viewport, viewport.marks.values[valued]), strict=True))
    if viewport.structure.root in fills:
        fills[viewport.structure.root] = theme.ink
    return fills


def node_shapes(viewport: Viewport, fills: dict[int, str]) -> Iterator[Shape]:
    theme, root = viewport.theme, viewport.structure.root
    line = max(1.8 * viewport.size, 1.0 if viewport.radius > 4 else 0.5)
    yield from halos(viewport, np.intersect1d(viewport.scene.selection.nodes, viewport.nodes), 0.45)
    ordinary = viewport.nodes[viewport.nodes != root]
    lost = np.isin(ordinary, viewport.structure.topology.unreachable)
    if not lost.all():
        reached = ordinary[~lost]
        outline = theme.ink if viewport.radius > 4 else theme.tree if viewport.marks.tree.size else ""
        yield Discs(viewport.xy[reached], viewport.radius, [fills[node] for node in reached.tolist()], outline, line)
    if lost.any():
        blank = [theme.paper] * int(lost.sum())
        yield Discs(viewport.xy[ordinary[lost]], viewport.radius, blank, theme.muted, line, UNREACHABLE_DASH)
    if root is not None and root in fills:
        yield _root(viewport, root, 0.0, theme.ink)
    if (marked := viewport.marks.marked).size:
        ring = max(viewport.size, 0.5)
        yield Discs(viewport.xy[marked], viewport.radius + 7 * ring, [""] * len(marked), theme.accent, 3.5 * ring)


def root_shape(x: float, y: float, radius: float, colour: str) -> Box:
    return Box(x - radius, y - radius, 2 * radius, 2 * radius, colour, corner=0.3 * radius)


def _root(viewport: Viewport, root: int, margin: float, colour: str) -> Box:
    x, y = viewport.xy[root].tolist()
    return root_shape(x, y, viewport.reach[root] / ROOT_REACH + margin, colour)


def halos(viewport: Viewport, nodes: Ints, opacity: float) -> Iterator[Shape]:
    """The glow behind a node that is selected or under the pointer."""
    margin, accent = max(6 * viewport.size, 3.0), viewport.theme.accent
    ordinary = nodes[nodes != viewport.structure.root]
    if ordinary.size:
        yield Discs(viewport.xy[ordinary], viewport.radius + margin, [accent] * len(ordinary), opacity=opacity)
    for root in nodes[nodes == viewport.structure.root].tolist():
        yield _root(viewport, root, margin, accent)._replace(opacity=opacity)


def names_inside(viewport: Viewport, fills: dict[int, str]) -> dict[int, Text]:
    """The names that fit in their nodes, in smaller type if need be."""
    largest = round(max(18 * viewport.size, min(viewport.radius * 1.1, 11)))
    if largest < _LEAST_TYPE or len(fills) > _MOST_NAMED_NODES:
        return {}
    texts = {}
    for (node, fill), (x, y) in zip(fills.items(), viewport.xy[viewport.nodes].tolist(), strict=True):
        name = shortened(viewport.structure.names[node])
        size = min(largest, int(1.75 * viewport.radius / max(text_width(name, 1, bold=True), 0.1)))
        if size >= max(_LEAST_TYPE, 0.66 * largest):
            texts[node] = Text(x, y, name, size, ink_on(fill), bold=True)
    return texts
