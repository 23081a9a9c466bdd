"""Routes the arcs of the tree and of the highlights so that none runs through a node.

Routes are found in scene coordinates and cached, so that they keep their shape and cost nothing while the view moves
or a cost is edited.
"""

import math
from collections.abc import Iterator
from weakref import WeakKeyDictionary

import numpy as np

from rspt_core.model.arrays import Flags, Ints
from rspt_gui.document.sketch import DrawnNetwork, Geometry
from rspt_gui.drawing.primitives.curves import Points, bend_arcs, to_points
from rspt_gui.drawing.primitives.detours import MIN_CLEARANCE, find_detours

MAX_RADIUS_SHARE = 0.39  # of the distance between the closest two nodes; it leaves a gap for an arc between them

_ROOT_CORNER = 1.15  # how much more room the square of a root needs
_MAX_NODES_REROUTED = 100
_RADIUS_STEP = 1.15
_ARCS_AT_ONCE = 128
_WIDEST_BEND = 4


class Router:
    """Finds and remembers the routes of arcs among nodes of one radius."""

    def __init__(self, sketch: DrawnNetwork, roots: Ints, radius: float) -> None:
        self.key = radius, roots.tolist()
        self.ends, self._points, self._radius = sketch.structure.ends, to_points(sketch.drawn), radius
        self._radii = np.full(len(self._points), radius)
        self._radii[roots] *= _ROOT_CORNER
        self._routes: dict[tuple[int, bool], Points] = {}

    def route(self, rows: Ints, paired: Flags) -> list[Points]:
        """Return a spline for each of these arcs. A `paired` one bends to leave room for its opposite."""
        for _ in self.route_in_steps(rows, paired):
            pass
        return [self._routes[key] for key in zip(rows.tolist(), paired.tolist(), strict=True)]

    def route_in_steps(self, rows: Ints, paired: Flags) -> Iterator[None]:
        """Find the routes that are not known yet, and yield after each batch."""
        keys = list(zip(rows.tolist(), paired.tolist(), strict=True))
        new = np.flatnonzero([key not in self._routes for key in keys])
        # Arcs that lie close together go in one batch, which then has few nodes to look at.
        new = new[np.argsort(self._points[self.ends[rows[new], 0]].real)]
        for first in range(0, len(new), _ARCS_AT_ONCE):
            batch = new[first : first + _ARCS_AT_ONCE]
            routes = self._find_routes(rows[batch], paired[batch])
            self._routes.update(zip((keys[index] for index in batch), routes, strict=True))
            yield

    def _find_routes(self, rows: Ints, paired: Flags) -> list[Points]:
        """Give each arc one gentle bend if that clears all nodes, and else a detour."""
        ends = self._points[self.ends[rows]]
        start, end, x, margin = ends[:, 0], ends[:, 1], self._points.real, 8 * self._radius
        near = (x > ends.real.min() - margin) & (x < ends.real.max() + margin)
        curves, gaps = bend_arcs(start, end, paired, self._points[near], self._radius, _WIDEST_BEND)
        routes = list(curves)
        blocked = np.flatnonzero((gaps < _ROOT_CORNER * MIN_CLEARANCE * self._radius) & (start != end))
        if blocked.size:
            detours = find_detours(start[blocked], end[blocked], self._points[near], self._radii[near])
            for index, detour in zip(blocked.tolist(), detours, strict=True):
                if len(detour) > 3 or not paired[index]:
                    routes[index] = detour
        return routes


_routers: WeakKeyDictionary[Geometry, Router] = WeakKeyDictionary()


def get_router(sketch: DrawnNetwork, roots: Ints, radius: float) -> Router:
    """Return the sketch's router for nodes of at least this radius, in scene units.

    The radius is rounded up, so that zooming seldom needs new routes. A large network's routes suit every zoom.
    """
    largest = MAX_RADIUS_SHARE * sketch.closest
    steps = 0 if len(sketch.xy) > _MAX_NODES_REROUTED else max(math.floor(math.log(largest / radius, _RADIUS_STEP)), 0)
    radius = largest / _RADIUS_STEP**steps
    router = _routers.get(sketch.geometry)
    if router is None or router.ends is not sketch.structure.ends or router.key != (radius, roots.tolist()):
        router = _routers[sketch.geometry] = Router(sketch, roots, radius)
    return router
