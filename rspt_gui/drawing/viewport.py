"""A scene seen through a camera: where things land, how large they are, and how much detail there is room for."""

from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.drawing.primitives.camera import Camera
from rspt_gui.drawing.primitives.curves import Points, as_points, routed, straight
from rspt_gui.drawing.scene import Scene

NODE_RADIUS = 22.0
ROOT_REACH = 1.18  # the root is a square, whose corners reach this many radii

_MOST_DETAILED_ARCS = 400
_MOST_FOCUSED_ARCS = 1_500
_MOST_NODES_DRAGGED_IN_FULL = 100
_MOST_ROUTING_PAIRS = 60_000


def ink_size(scene: Scene, zoom: float) -> float:
    """How large nodes, lines and type are. Zooming out shrinks them only once they would crowd each other."""
    pitch = zoom * scene.sketch.spacing
    # Dots may almost touch, but nodes with names must leave room for arrows between them.
    room = max(zoom, min(0.37 * pitch, 5 + 0.16 * pitch) / NODE_RADIUS)
    return min(max(zoom, 0.85) * scene.options.scale, room)


class Viewport:
    """A scene as one camera sees it, in pixels.

    Arcs in `front` are drawn in full. When the view is `dense`, most are in the `background` instead, as hairlines.
    """

    def __init__(self, scene: Scene, camera: Camera) -> None:
        self.scene = scene
        self.camera = camera
        self.theme = scene.theme
        self.marks = scene.marks
        self.structure = scene.sketch.structure
        self.xy = camera.to_screen(scene.sketch.xy)
        self.points = as_points(self.xy)
        self.size = ink_size(scene, camera.zoom)
        self.radius = max(NODE_RADIUS * self.size, 1.8)
        self.has_tree = bool(self.marks.emphasised.size) and not scene.overlay.out_of_date
        self._tree_only = self.has_tree and not scene.options.other_arcs
        # A small network is never culled, so that no label jumps while the view pans.
        self._whole = len(self.structure.ends) <= _MOST_DETAILED_ARCS / 2 and len(self.xy) <= _MOST_DETAILED_ARCS

    @cached_property
    def nodes(self) -> Ints:
        """The nodes in view."""
        return np.flatnonzero(self._outside == 0)

    @cached_property
    def reach(self) -> Floats:
        """How far each node's shape reaches from its centre."""
        reach = np.full(len(self.xy), self.radius)
        if self.structure.root is not None:
            reach[self.structure.root] = ROOT_REACH * max(self.radius, 6.0)
        return reach

    @cached_property
    def arcs(self) -> Ints:
        """The arcs in view."""
        if self._tree_only:
            return self._in_view(np.union1d(self.marks.emphasised, self.focus))
        ends = self.structure.ends
        return np.flatnonzero((self._outside[ends[:, 0]] & self._outside[ends[:, 1]]) == 0)

    @property
    def dense(self) -> bool:
        return len(self.arcs) > _MOST_DETAILED_ARCS

    @property
    def simplified(self) -> bool:
        """Whether labels and thick lines are left out, to keep a drag among many nodes smooth."""
        return bool(self.scene.moving.size) and len(self.nodes) > _MOST_NODES_DRAGGED_IN_FULL

    @cached_property
    def focus(self) -> Ints:
        """The selected arcs and those of the selected nodes; an even sample, if they are too many to follow."""
        selection = self.scene.selection
        rows = selection.arcs
        if len(selection.nodes) == 1 or self.scene.moving.size:
            rows = np.union1d(rows, self.structure.arcs_at(selection.nodes))
        return rows[:: 1 + len(rows) // _MOST_FOCUSED_ARCS]

    @cached_property
    def front(self) -> Ints:
        return self._in_view(np.union1d(self.marks.emphasised, self.focus)) if self.dense else self.arcs

    @cached_property
    def background(self) -> Ints:
        """The arcs drawn as hairlines. Those of dragged nodes are left out, so that a drag need not redraw the rest."""
        if not self.dense or self._tree_only:
            return self.arcs[:0]
        if not self.scene.moving.size:
            return self.arcs
        return np.setdiff1d(self.arcs, self.structure.arcs_at(self.scene.moving), assume_unique=True)

    @cached_property
    def curves(self) -> Points:
        """The course of each arc in front, from centre to centre."""
        ends = self.structure.ends[self.front]
        start, end = self.points[ends.T]
        if self.dense and (self.radius < 10 or len(ends) * len(self.nodes) > _MOST_ROUTING_PAIRS):
            return straight(start, end)
        paired = self.structure.find(ends[:, ::-1]) >= 0
        obstacles = self.nodes[: _MOST_ROUTING_PAIRS * 4 // max(len(ends), 1)]
        return routed(start, end, paired, self.points[obstacles], self.radius)

    def among_front(self, rows: Ints) -> Ints:
        """The indices in `front` and `curves` of those of these arcs that are drawn in full."""
        return np.flatnonzero(np.isin(self.front, rows, kind="table"))

    def _in_view(self, rows: Ints) -> Ints:
        tail, head = self.structure.ends[rows].T
        return rows[(self._outside[tail] & self._outside[head]) == 0]

    @cached_property
    def _outside(self) -> np.ndarray:
        """For each node, one bit for each edge of the picture that it lies beyond."""
        margin = np.inf if self._whole else 3 * self.radius
        beyond = np.hstack((self.xy < -margin, self.xy > 2 * self.camera.middle + margin))
        return np.packbits(beyond, axis=1).ravel()
