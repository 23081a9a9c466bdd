"""Turns a scene into shapes, for the screen and for figures."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.document.selection import Selection
from rspt_gui.drawing.arcs import arc_shapes, background_strokes
from rspt_gui.drawing.labels import LabelLayout
from rspt_gui.drawing.legend import heading, legend
from rspt_gui.drawing.nodes import names_inside, node_fills, node_shapes
from rspt_gui.drawing.notes import note_shapes, note_size
from rspt_gui.drawing.primitives.camera import LEAST_ZOOM, Camera
from rspt_gui.drawing.primitives.curves import as_points, as_rows, at
from rspt_gui.drawing.primitives.shapes import Box, Discs, Figure, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import text_width
from rspt_gui.drawing.scene import Scene
from rspt_gui.drawing.viewport import NODE_RADIUS, Viewport, ink_size

_CLOSEST_FIT = 1.35
_HEADING_ROOM = 72.0  # a title and two lines
_FIGURE_MARGIN = 18.0
_LEAST_FIGURE_WIDTH = 560.0


class SceneShapes:
    """The shapes of a scene in one viewport: three layers, from back to front, each made on first use."""

    def __init__(self, scene: Scene, camera: Camera) -> None:
        self.viewport = Viewport(scene, camera)

    @cached_property
    def background(self) -> list[Strokes]:
        return background_strokes(self.viewport)

    @cached_property
    def body(self) -> list[Shape]:
        viewport = self.viewport
        nodes = node_shapes(viewport, self._fills)
        return [*note_shapes(viewport), *arc_shapes(viewport), *nodes, *self._names.values(), *self.labels.shapes]

    @cached_property
    def margins(self) -> list[Shape]:
        return heading(self.viewport).shapes + legend(self.viewport).shapes

    @cached_property
    def labels(self) -> LabelLayout:
        return LabelLayout(self.viewport, self._fills, self._names)

    @cached_property
    def _fills(self) -> dict[int, str]:
        return node_fills(self.viewport)

    @cached_property
    def _names(self) -> dict[int, Text]:
        return names_inside(self.viewport, self._fills)


def compose(scene: Scene, camera: Camera) -> Figure:
    shapes = SceneShapes(scene, camera)
    return Figure(camera.width, camera.height, scene.theme.paper, [*shapes.background, *shapes.body, *shapes.margins])


def fitted_figure(scene: Scene, width: float = 1280, height: float = 720) -> Figure:
    """The whole network with its heading and legend and no selection, fitted to this size and then cropped."""
    scene = replace(scene, selection=Selection())
    camera = fitted(scene, width, height)
    least, most = _extent(SceneShapes(scene, camera).body)
    content = most - least + 2 * _FIGURE_MARGIN
    camera = replace(camera, width=float(np.ceil(max(content[0], _LEAST_FIGURE_WIDTH * scene.options.scale))))
    above, below = (block(Viewport(scene, camera)).height for block in (heading, legend))
    camera = replace(camera, height=float(np.ceil(content[1] + above + below)))
    return compose(scene, camera.panned(*(camera.middle - (least + most) / 2 + (0, (above - below) / 2))))


def fitted(scene: Scene, width: float, height: float) -> Camera:
    """The camera that shows every node and note. It leaves room for a heading, so solving need not move the view."""
    camera, sketch, scale = Camera(width, height), scene.sketch, scene.options.scale
    notes = [np.add((note.x, note.y), size) for note in sketch.annotations for size in ((0, 0), note_size(note))]
    if not len(sketch.xy) and not notes:
        return camera.centred_on(np.zeros(2))
    viewport = Viewport(scene, camera)
    above, below = max(heading(viewport).height, _HEADING_ROOM * scale), max(legend(viewport).height, 32 * scale)
    room = np.maximum((width - 2 * _FIGURE_MARGIN, height - above - below), 40)
    zoom = _CLOSEST_FIT * scale
    # The nodes' margin is in pixels and depends on the zoom, so the two are settled in turn.
    for _ in range(6):
        margin = (2.1 * NODE_RADIUS * ink_size(scene, zoom) + 4) / zoom
        corners = np.vstack([sketch.xy - margin, sketch.xy + margin, *notes])
        zoom = float(np.clip((room / np.ptp(corners, axis=0)).min(), LEAST_ZOOM, _CLOSEST_FIT * scale))
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return replace(camera, zoom=zoom).centred_on(centre).panned(0, (above - below) / 2)


def _extent(shapes: Iterable[Shape]) -> tuple[Floats, Floats]:
    """The least and the greatest x and y."""
    points = []
    for shape in shapes:
        if isinstance(shape, Box):
            points.append(np.array([[shape.x, shape.y], [shape.x + shape.width, shape.y + shape.height]]))
        elif isinstance(shape, Discs):
            points += [shape.rows - shape.radius, shape.rows + shape.radius]
        elif isinstance(shape, Text) and shape.centred:
            half = np.array([text_width(shape.text, shape.size, shape.bold), shape.size]) / 2
            points.append(np.add((shape.x, shape.y), [-half, half]))
        elif isinstance(shape, Strokes) and shape.rows.shape[1] == 6:
            along = at(as_points(shape.rows.reshape(-1, 3, 2)), np.linspace(0, 1, 9))
            points.append(as_rows(along).reshape(-1, 2))
    corners = np.vstack(points) if points else np.zeros((1, 2))
    return corners.min(axis=0), corners.max(axis=0)
