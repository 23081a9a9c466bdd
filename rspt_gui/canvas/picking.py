"""What lies under the pointer."""

from typing import Literal, NamedTuple

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.document.selection import Selection
from rspt_gui.document.structure import numbers
from rspt_gui.drawing.compose import Picture
from rspt_gui.drawing.curves import distances, segment_distances
from rspt_gui.drawing.frame import Frame
from rspt_gui.drawing.notes import note_box
from rspt_gui.drawing.shapes import Box

_SLACK = 6.0  # pixels by which the pointer may miss
_RIM_SLACK = 9.0
_LEAST_RADIUS_WITH_RIM = 10.0


class Target(NamedTuple):
    """The "rim" is a node's edge, from which arcs are drawn."""

    kind: Literal["paper", "node", "rim", "arc", "note"] = "paper"
    row: int = -1

    @property
    def node(self) -> int | None:
        return self.row if self.kind in ("node", "rim") else None

    @property
    def selection(self) -> Selection:
        row = numbers([self.row])
        if self.node is not None:
            return Selection(nodes=row)
        return {"arc": Selection(arcs=row), "note": Selection(annotations=row)}.get(self.kind, Selection())


class Pointer(NamedTuple):
    pixel: Floats
    point: Floats  # in the plane
    target: Target
    adding: bool = False  # Shift or Ctrl is down


def pick(picture: Picture, pixel: Floats, *, in_crowd: bool = False) -> Target:
    """The crowd is searched only on request, since that takes time and almost any spot is near one of its arcs."""
    frame, spot = picture.frame, complex(*pixel)
    if (node := _node_at(frame, spot)) is not None:
        return node
    for row, box in picture.labels.arc_boxes.items():
        if _inside(box, spot):
            return Target("arc", row)
    if frame.front.size and (distance := distances(frame.curves, spot)).min() <= _SLACK:
        return Target("arc", int(frame.front[distance.argmin()]))
    for row, note in reversed(list(enumerate(frame.scene.sketch.annotations))):
        if _inside(note_box(frame, note), spot):
            return Target("note", row)
    if in_crowd and frame.crowd.size and frame.radius >= _LEAST_RADIUS_WITH_RIM:
        start, end = frame.points[frame.structure.ends[frame.crowd].T]
        distance = segment_distances(start, end, spot)
        if distance.min() <= _SLACK / 2:
            return Target("arc", int(frame.crowd[distance.argmin()]))
    return Target()


def _node_at(frame: Frame, spot: complex) -> Target | None:
    if not frame.points.size:
        return None
    node = int(np.abs(frame.points - spot).argmin())
    distance, reach = abs(frame.points[node] - spot), frame.reach[node]
    if distance > reach + (_RIM_SLACK if frame.radius >= _LEAST_RADIUS_WITH_RIM else _SLACK):
        return None
    return Target("rim" if frame.radius >= _LEAST_RADIUS_WITH_RIM and distance > 0.7 * frame.radius else "node", node)


def _inside(box: Box, spot: complex) -> bool:
    return 0 <= spot.real - box.x <= box.width and 0 <= spot.imag - box.y <= box.height
