"""Shapes that exist only on the screen: the grid, the glow under the pointer, and an arc that is being drawn."""

from collections.abc import Iterator

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.canvas.picking import Target
from rspt_gui.document.arranging import GRID
from rspt_gui.document.structure import numbers
from rspt_gui.drawing.arcs import Look, arrows
from rspt_gui.drawing.curves import as_points, as_rows, straight
from rspt_gui.drawing.frame import Frame
from rspt_gui.drawing.nodes import halos
from rspt_gui.drawing.shapes import Discs, Shape, Strokes, Text

_WELCOME = ("Double-click to add a node", "Drag from a node's edge to draw an arc, then type its interval, such as 2 5")


def grid(frame: Frame) -> Iterator[Shape]:
    camera = frame.camera
    step = GRID * camera.zoom
    step *= 2 ** max(0, np.ceil(np.log2(14 / step)))
    upright = [(x, 0, x, camera.height) for x in np.arange(camera.x % step, camera.width, step).round() + 0.5]
    level = [(0, y, camera.width, y) for y in np.arange(camera.y % step, camera.height, step).round() + 0.5]
    yield Strokes(np.array(upright + level).reshape(-1, 4), frame.theme.rule, 0.5, opacity=0.9)


def welcome(frame: Frame) -> Iterator[Shape]:
    x, y = frame.camera.middle.tolist()
    yield Text(x, y - 18, _WELCOME[0], 22, frame.theme.muted, bold=True)
    yield Text(x, y + 18, _WELCOME[1], 15, frame.theme.muted)


def hover_glow(frame: Frame, target: Target) -> Iterator[Shape]:
    """Drawn under the network."""
    if target.node is not None:
        yield from halos(frame, numbers([target.row]), 0.22)
    elif target.kind == "arc":
        curves = frame.curves[frame.among_front(numbers([target.row]))]
        yield Strokes(as_rows(curves), frame.theme.accent, 11 * max(frame.size, 0.5), opacity=0.18)


def handle(frame: Frame, node: int, pixel: Floats) -> Iterator[Shape]:
    """A dot on the node's edge, next to the pointer, from which an arc can be pulled."""
    away = pixel - frame.xy[node]
    centre = frame.xy[node] + away * frame.radius / max(float(np.hypot(*away)), 1e-9)
    yield Discs(centre[None], 6.0, [frame.theme.accent], frame.theme.paper, 1.5)


def arc_preview(frame: Frame, tail: int, head: int | Floats) -> Iterator[Shape]:
    """To a node, or to a point of the plane, where the outline of a new node is shown."""
    accent = frame.theme.accent
    if isinstance(head, int):
        end = frame.xy[head]
        yield from halos(frame, numbers([head]), 0.25)
    else:
        end = frame.camera.to_screen(head)
        yield Discs(end[None], frame.radius, [""], accent, 1.6, (3, 3))
    curve = straight(frame.points[[tail]], as_points(end[None]))
    if abs(curve[0, 2] - curve[0, 0]) > 2.5 * frame.radius:
        reach = np.array([frame.radius])
        yield from arrows(curve, Look(accent, 2.4), max(frame.size, 0.6), reach, reach + 1)
