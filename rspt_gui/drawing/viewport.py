"""A scene seen through a camera: where things land, how large they are, and how much detail there is room for."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Flags, Floats, Ints
from rspt_gui.drawing.primitives.camera import Camera
from rspt_gui.drawing.primitives.curves import (
    Points,
    bend_arcs,
    make_bowed_curves,
    make_straight,
    pad_splines,
    to_points,
)
from rspt_gui.drawing.routing import MAX_RADIUS_SHARE, Router, get_router
from rspt_gui.drawing.scene import MAX_DETAILED_ARCS, Scene

NODE_RADIUS = 22.0
ROOT_RADIUS_RATIO = 1.18  # the root is a square, whose corners reach this many radii
MAX_FIT_ZOOM = 1.6  # at any greater zoom, a two-way link is drawn as its two arcs
SMALL_NETWORK = 16  # nodes

_MIN_ROOT_RADIUS = 7.0
_MIN_ROUTED_RADIUS = 3.0  # smaller nodes are dots, no wider than an arc with its margins
_MAX_ROUTED_DOTS = 1_000
_MAX_WORST = 3
_MAX_FOCUSED_ARCS = 1_500
_MAX_NODES_DRAGGED_IN_FULL = 100
_MAX_ROUTING_PAIRS = 240_000


def compute_symbol_scale(scene: Scene, zoom: float) -> float:
    """Return the scale of nodes, lines and text at this zoom. They shrink only once they would crowd each other."""
    pitch = zoom * scene.sketch.spacing
    # Dots may almost touch, but nodes with names must leave room for arrows between them.
    room = max(zoom, min(0.38 * pitch, 6.5 + 0.16 * pitch) / NODE_RADIUS)
    # Zooming in enlarges them more slowly than the distances, which makes room for labels.
    wanted = max(min(zoom, zoom**0.6), 0.85) * scene.options.scale
    return min(wanted, room, MAX_RADIUS_SHARE * zoom * scene.sketch.closest / NODE_RADIUS)


class Viewport:
    """A scene as one camera sees it, in pixels.

    Arcs in the `foreground` are drawn in full. In a `dense` view most are in the `background`, as hairlines.
    `size` is the scale of nodes, lines and text, and `radius` that of an ordinary node.
    """

    def __init__(self, scene: Scene, camera: Camera) -> None:
        self.scene = scene
        self.camera = camera
        self.theme = scene.theme
        self.marks = scene.marks
        self.structure = scene.sketch.structure
        self.xy = camera.to_screen(scene.sketch.drawn)
        self.points = to_points(self.xy)
        self.size = compute_symbol_scale(scene, camera.zoom)
        self.radius = NODE_RADIUS * self.size
        self.has_tree = scene.has_tree
        self.shown = scene.shown_nodes
        self._tree_only = self.has_tree and not scene.options.other_arcs
        # A small network is never culled, so that no label jumps while the view pans.
        self._whole = len(self.structure.ends) <= MAX_DETAILED_ARCS / 2 and len(self.xy) <= MAX_DETAILED_ARCS

    @cached_property
    def nodes(self) -> Ints:
        """The nodes in view."""
        return np.flatnonzero((self._outside == 0) & self.shown)

    @cached_property
    def reach(self) -> Floats:
        """The radius of the circle that encloses each node's shape."""
        reach = np.full(len(self.xy), self.radius)
        reach[self.marks.roots] *= ROOT_RADIUS_RATIO
        # Among dots a root is drawn larger, as far as its neighbours leave room.
        for root in self.marks.roots.tolist() if self.radius < _MIN_ROOT_RADIUS else ():
            nearest = np.abs(np.delete(self.points, root) - self.points[root]).min(initial=np.inf)
            reach[root] = max(reach[root], min(ROOT_RADIUS_RATIO * _MIN_ROOT_RADIUS, 0.44 * nearest))
        return reach

    @cached_property
    def on_paths(self) -> Ints:
        """The nodes of the highlighted paths, in the order of the paths."""
        nodes = self.structure.ends[self.marks.paths].ravel()
        in_order: Ints = nodes[np.sort(np.unique(nodes, return_index=True)[1])]
        return in_order

    @cached_property
    def fades_other_nodes(self) -> bool:
        """Whether the nodes off the selected node's path and rival are drawn pale, so that those two stand out."""
        return len(self.xy) > SMALL_NETWORK and any(style == "path" for style, _ in self.marks.styled)

    @property
    def worst(self) -> Ints:
        """The nodes to point out as the worst. Of several that tie, a selected one stands for all."""
        selected = np.intersect1d(self.marks.worst, self.scene.selection.nodes)
        return selected[:1] if selected.size else self.marks.worst[: 1 if self.fades_other_nodes else _MAX_WORST]

    @cached_property
    def priority_nodes(self) -> list[int]:
        """The nodes in view whose names matter most, the most important first."""
        marks, selected = self.marks, self.scene.selection.nodes
        current = marks.rings[-1][1]
        ends = self.structure.ends[self.scene.selection.arcs[:2]].ravel()
        parts = marks.roots, selected[:12], ends, current[:12], marks.target, self.worst, self.on_paths, marks.off[:12]
        nodes = np.concatenate(parts)
        return list(dict.fromkeys(nodes[(self._outside[nodes] == 0) & self.shown[nodes]].tolist()))

    @cached_property
    def arcs(self) -> Ints:
        """The arcs in view."""
        if self._tree_only:
            return self._in_view(self._unite(self._marked, self.focus))
        ends = self.structure.ends
        if self.scene.subtree is not None:
            return self._in_view(np.arange(len(ends)))
        if not self._outside.any():
            return np.arange(len(ends))
        return np.flatnonzero((self._outside[ends[:, 0]] & self._outside[ends[:, 1]]) == 0)

    @property
    def dense(self) -> bool:
        """Whether there are too many arcs in view to draw each in full."""
        return len(self.arcs) > MAX_DETAILED_ARCS

    @property
    def simplified(self) -> bool:
        """Whether labels and thick lines are left out, to keep a drag among many nodes smooth."""
        return bool(self.scene.moving.size) and len(self.nodes) > _MAX_NODES_DRAGGED_IN_FULL

    @cached_property
    def focus(self) -> Ints:
        """The selected arcs and those of the selected nodes; an even sample, if they are too many to follow."""
        selection = self.scene.selection
        rows = selection.arcs
        if (len(selection.nodes) == 1 and not self.fades_other_nodes) or self.scene.moving.size:
            rows = self._unite(rows, self.structure.find_incident_arcs(selection.nodes))
        return rows[:: 1 + len(rows) // _MAX_FOCUSED_ARCS]

    @property
    def foreground(self) -> Ints:
        """The arcs drawn in full. A two-way link that is drawn as one line is listed by one of its arcs."""
        return self._links[0]

    @property
    def merged_opposites(self) -> Ints:
        """For each foreground arc, the opposite arc that its line also stands for, or -1."""
        return self._links[1]

    @cached_property
    def background(self) -> Ints:
        """The arcs drawn as hairlines. Those of dragged nodes are left out, so that a drag need not redraw the rest."""
        if not self.dense or self._tree_only:
            return self.arcs[:0]
        if not self.scene.moving.size:
            return self.arcs
        return np.setdiff1d(self.arcs, self.structure.find_incident_arcs(self.scene.moving), assume_unique=True)

    @cached_property
    def curves(self) -> Points:
        """The curve of each foreground arc, from centre to centre."""
        start, end = self.points[self.structure.ends[self.foreground].T]
        paired, routed = self._links[2], self._routed
        if self.dense:
            curves = make_bowed_curves(start, end, paired, self.scene.sketch.closest * self.camera.zoom)
        else:
            rest = np.setdiff1d(np.arange(len(start)), routed)
            obstacles = self.points[self.nodes[: _MAX_ROUTING_PAIRS // max(len(rest), 1)]]
            curves = make_straight(start, end)
            curves[rest] = bend_arcs(start[rest], end[rest], paired[rest], obstacles, self.radius)[0]
        if not routed.size:
            return curves
        routes = pad_splines(self._router.route(self.foreground[routed], paired[routed]))
        curves = np.pad(curves, ((0, 0), (0, routes.shape[1] - 3)), mode="edge")
        curves[routed] = routes * self.camera.zoom + complex(self.camera.x, self.camera.y)
        return curves

    def find_routes(self) -> Iterator[None]:
        """Do the slow part of `curves` beforehand, in short steps."""
        if self._routed.size:
            yield from self._router.route_in_steps(self.foreground[self._routed], self._links[2][self._routed])

    def find_in_foreground(self, rows: Ints) -> Ints:
        """Return the indices in `foreground` and `curves` of those of these arcs that are drawn in full."""
        if not (rows.size and self.foreground.size):
            return rows[:0]
        among = np.zeros(len(self.foreground), dtype=bool)
        places = self.foreground.searchsorted(rows).clip(max=len(self.foreground) - 1)
        among[places[self.foreground[places] == rows]] = True
        return np.flatnonzero(among)

    def find_line(self, row: int) -> Ints:
        """Return the index in `foreground` of the line that stands for this arc, as an array of one or none."""
        return np.flatnonzero((self.foreground == row) | (self.merged_opposites == row))

    @property
    def _router(self) -> Router:
        return get_router(self.scene.sketch, self.marks.roots, self.radius / self.camera.zoom)

    @cached_property
    def _routed(self) -> Ints:
        """The indices in `foreground` of the arcs that must keep clear of all nodes."""
        if self.scene.moving.size and len(self.xy) > _MAX_NODES_DRAGGED_IN_FULL:
            return self.foreground[:0]
        if self.radius < _MIN_ROUTED_RADIUS and len(self.xy) > _MAX_ROUTED_DOTS:
            return self.find_in_foreground(self.marks.paths)
        return self.find_in_foreground(np.concatenate((self.marks.emphasised, self.scene.backup_arcs)))

    @cached_property
    def _marked(self) -> Ints:
        """The arcs that the overlay or the rules say something about."""
        marks = self.marks
        parts = marks.emphasised, marks.pinned, marks.forbidden, marks.explained, self.scene.backup_arcs
        return self._unite(*parts)

    @cached_property
    def _links(self) -> tuple[Ints, Ints, Flags]:
        """`foreground`, `merged_opposites`, and which foreground arcs are drawn beside their opposite."""
        rows = self._in_view(self._unite(self._marked, self.focus)) if self.dense else self.arcs
        opposite = self.structure.find(self.structure.ends[rows, ::-1])
        two_way = np.isin(opposite, rows)
        if not two_way.any():
            return rows, np.full(len(rows), -1), two_way

        def among(arcs: Ints) -> tuple[Flags, Flags]:
            return np.isin(rows, arcs), np.isin(opposite, arcs)

        marked, opposite_marked = among(self._marked)
        forbidden, opposite_forbidden = among(self.marks.forbidden)
        split = (marked & opposite_marked & ~forbidden) | (forbidden != opposite_forbidden)
        split |= np.logical_or(*among(np.concatenate((self.scene.selection.arcs, self.scene.closing_arcs))))
        split |= self.camera.zoom > 1.01 * MAX_FIT_ZOOM * self.scene.options.scale and not self.dense
        kept = ~two_way | split | np.where(marked == opposite_marked, rows < opposite, marked)
        return rows[kept], np.where(two_way & ~split, opposite, -1)[kept], (two_way & split)[kept]

    def _unite(self, *parts: Ints) -> Ints:
        """Return the arcs that are in any of the parts, in order. This is several times quicker than `np.unique`."""
        among = np.zeros(len(self.structure.ends), dtype=bool)
        among[np.concatenate(parts)] = True
        return np.flatnonzero(among)

    def _in_view(self, rows: Ints) -> Ints:
        tail, head = self.structure.ends[rows].T
        visible: Ints = rows[((self._outside[tail] & self._outside[head]) == 0) & self.shown[tail] & self.shown[head]]
        return visible

    @cached_property
    def _outside(self) -> np.ndarray:
        """For each node, one bit for each edge of the picture that it lies beyond."""
        margin = np.inf if self._whole else 3 * self.radius
        beyond = np.hstack((self.xy < -margin, self.xy > 2 * self.camera.middle + margin))
        return np.packbits(beyond, axis=1).ravel()
