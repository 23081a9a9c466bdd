"""The shapes of the nodes."""

from collections.abc import Iterator

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.drawing.frame import ROOT_REACH, Frame
from rspt_gui.drawing.shapes import Box, Discs, Shape, Text
from rspt_gui.drawing.text import shortened, text_width
from rspt_gui.theme import change_colours, ink_on, regret_colours

UNREACHABLE_DASH = (1.5, 2.5)

_MOST_NAMED_NODES = 400
_LEAST_TYPE = 8


def value_colours(frame: Frame, values: Floats) -> list[str]:
    shares = values / (frame.marks.top or 1.0)
    return change_colours((shares + 1) / 2) if frame.scene.overlay.signed else regret_colours(shares)


def node_fills(frame: Frame) -> dict[int, str]:
    """The colour of each node in view."""
    theme = frame.theme
    fills = dict.fromkeys(frame.nodes.tolist(), theme.node if frame.radius > 4 else theme.arc)
    if not frame.scene.overlay.hidden:
        valued = frame.nodes[~np.isnan(frame.marks.values[frame.nodes])]
        if valued.size:
            fills.update(zip(valued.tolist(), value_colours(frame, frame.marks.values[valued]), strict=True))
    if frame.structure.root in fills:
        fills[frame.structure.root] = theme.ink
    return fills


def node_shapes(frame: Frame, fills: dict[int, str]) -> Iterator[Shape]:
    theme, root = frame.theme, frame.structure.root
    line = max(1.8 * frame.size, 1.0 if frame.radius > 4 else 0.5)
    yield from halos(frame, np.intersect1d(frame.scene.selection.nodes, frame.nodes), 0.45)
    ordinary = frame.nodes[frame.nodes != root]
    lost = np.isin(ordinary, frame.structure.findings.unreachable)
    if not lost.all():
        reached = ordinary[~lost]
        outline = theme.ink if frame.radius > 4 else theme.tree if frame.marks.tree.size else ""
        yield Discs(frame.xy[reached], frame.radius, [fills[node] for node in reached.tolist()], outline, line)
    if lost.any():
        blank = [theme.paper] * int(lost.sum())
        yield Discs(frame.xy[ordinary[lost]], frame.radius, blank, theme.muted, line, UNREACHABLE_DASH)
    if root is not None and root in fills:
        yield _root(frame, root, 0.0, theme.ink)
    if (marked := frame.marks.marked).size:
        ring = max(frame.size, 0.5)
        yield Discs(frame.xy[marked], frame.radius + 7 * ring, [""] * len(marked), theme.accent, 3.5 * ring)


def root_shape(x: float, y: float, radius: float, colour: str) -> Box:
    return Box(x - radius, y - radius, 2 * radius, 2 * radius, colour, corner=0.3 * radius)


def _root(frame: Frame, root: int, margin: float, colour: str) -> Box:
    x, y = frame.xy[root].tolist()
    return root_shape(x, y, frame.reach[root] / ROOT_REACH + margin, colour)


def halos(frame: Frame, nodes: Ints, opacity: float) -> Iterator[Shape]:
    """The glow behind a node that is selected or under the pointer."""
    margin, accent = max(6 * frame.size, 3.0), frame.theme.accent
    ordinary = nodes[nodes != frame.structure.root]
    if ordinary.size:
        yield Discs(frame.xy[ordinary], frame.radius + margin, [accent] * len(ordinary), opacity=opacity)
    for root in nodes[nodes == frame.structure.root].tolist():
        yield _root(frame, root, margin, accent)._replace(opacity=opacity)


def names_inside(frame: Frame, fills: dict[int, str]) -> dict[int, Text]:
    """The names that fit in their nodes, in smaller type if need be."""
    largest = round(max(18 * frame.size, min(frame.radius * 1.1, 11)))
    if largest < _LEAST_TYPE or len(fills) > _MOST_NAMED_NODES:
        return {}
    texts = {}
    for (node, fill), (x, y) in zip(fills.items(), frame.xy[frame.nodes].tolist(), strict=True):
        name = shortened(frame.structure.names[node])
        size = min(largest, int(1.75 * frame.radius / max(text_width(name, 1, bold=True), 0.1)))
        if size >= max(_LEAST_TYPE, 0.66 * largest):
            texts[node] = Text(x, y, name, size, ink_on(fill), bold=True)
    return texts
