"""Turns a scene into shapes, for the screen and for figures."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.common.theme import LIGHT
from rspt_gui.document.selection import Selection
from rspt_gui.drawing.arcs import arc_shapes, background_strokes
from rspt_gui.drawing.labels import LabelLayout
from rspt_gui.drawing.labels.node_labels import name_lines, name_type
from rspt_gui.drawing.legend import Band, heading, legend, usual_bands
from rspt_gui.drawing.nodes import names_inside, node_fills, node_shapes, type_inside
from rspt_gui.drawing.notes import note_shapes, note_size
from rspt_gui.drawing.primitives.camera import LEAST_ZOOM, Camera
from rspt_gui.drawing.primitives.curves import as_points, as_rows, at
from rspt_gui.drawing.primitives.shapes import Box, Discs, Figure, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import text_width
from rspt_gui.drawing.scene import Scene
from rspt_gui.drawing.viewport import CLOSEST_FIT, NODE_RADIUS, Viewport, ink_size

_FIT_MARGIN = 6.0
_FIGURE_MARGIN = 18.0
_LEAST_FIGURE_WIDTH = 560.0
_MOST_NAMES_GIVEN_ROOM = 260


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
        return [*note_shapes(viewport), *arc_shapes(viewport), *nodes, *self.names.values(), *self.labels.shapes]

    @cached_property
    def bands(self) -> tuple[Band, Band]:
        """The heading and the legend."""
        return _bands(self.viewport.scene, self.viewport.camera)

    @property
    def margins(self) -> list[Shape]:
        return [shape for band in self.bands for shape in band.shapes]

    def shows_all(self, above: float, below: float) -> bool:
        """Whether every node lies whole between bands of these heights."""
        viewport = self.viewport
        least, most = (0, above), (viewport.camera.width, viewport.camera.height - below)
        return bool(((viewport.xy - viewport.radius >= least) & (viewport.xy + viewport.radius <= most)).all())

    @cached_property
    def labels(self) -> LabelLayout:
        above, below = self.bands
        bottom = self.viewport.camera.height - below.height
        return LabelLayout(self.viewport, self._fills, self.names, above.height, bottom)

    @cached_property
    def _fills(self) -> dict[int, str]:
        return node_fills(self.viewport)

    @cached_property
    def names(self) -> dict[int, Text]:
        """The names that stand inside their nodes."""
        return names_inside(self.viewport, self._fills)


def compose(scene: Scene, camera: Camera) -> Figure:
    shapes = SceneShapes(scene, camera)
    return Figure(camera.width, camera.height, scene.theme.paper, [*shapes.background, *shapes.body, *shapes.margins])


def fitted_figure(scene: Scene, width: float = 1280, height: float = 800) -> Figure:
    """The whole network with its heading and legend and no selection, fitted to this size and then cropped.

    A figure is for paper, so it has the light theme's colours.
    """
    scene = replace(scene, selection=Selection(), theme=LIGHT, options=replace(scene.options, heading=True))
    camera = fitted(scene, width, height)
    least, most = _extent(SceneShapes(scene, camera).body)
    content = most - least + 2 * _FIGURE_MARGIN
    camera = replace(camera, width=float(np.ceil(max(content[0], _LEAST_FIGURE_WIDTH * scene.options.scale))))
    above, below = (band.height for band in _bands(scene, camera))
    camera = replace(camera, height=float(np.ceil(content[1] + above + below)))
    return compose(scene, camera.panned(*(camera.middle - (least + most) / 2 + (0, (above - below) / 2))))


def fitted(scene: Scene, width: float, height: float) -> Camera:
    """The camera that shows every node and note, with room for their names, as large as the bands allow."""
    camera, sketch = Camera(width, height), scene.sketch
    notes = [np.add((note.x, note.y), size) for note in scene.notes for size in ((0, 0), note_size(note))]
    if not len(sketch.xy) and not notes:
        return camera.centred_on(np.zeros(2))
    above, below = np.maximum([band.height for band in _bands(scene, camera)], usual_bands(scene)).tolist()
    room = np.maximum((width - 2 * _FIT_MARGIN, height - above - below - 2 * _FIT_MARGIN), 40)
    zoom = closest = (CLOSEST_FIT if len(sketch.xy) > 2 else 1.0) * scene.options.scale
    # The nodes' margins are in pixels and depend on the zoom, so the two are settled in turn.
    for _ in range(10):
        margins = np.minimum(_node_margins(scene, ink_size(scene, zoom)), room / 4) / zoom
        corners = np.vstack([sketch.drawn - margins, sketch.drawn + margins, *notes])
        before, zoom = zoom, float(np.clip((room / np.ptp(corners, axis=0)).min(), LEAST_ZOOM, closest))
        if abs(zoom / before - 1) < 0.002:
            break
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return replace(camera, zoom=zoom).centred_on(centre).panned(0, (above - below) / 2)


def _bands(scene: Scene, camera: Camera) -> tuple[Band, Band]:
    return heading(scene, camera), legend(scene, camera)


def _node_margins(scene: Scene, size: float) -> Floats:
    """The pixels that each node needs to either side, and above and below, for itself and its labels."""
    names, radius, letters = scene.sketch.structure.names, NODE_RADIUS * size, name_type(size)
    margins = np.tile((radius + max(24 * size, 14), radius + max(18 * size, 10)), (len(names), 1))
    for node, name in enumerate(names if len(names) <= _MOST_NAMES_GIVEN_ROOM else ()):
        if not type_inside(name, radius):
            lines = name_lines(name, letters)
            half = max(text_width(line, letters, bold=True) for line in lines) / 2 + 4
            margins[node] = np.maximum(margins[node], (half, radius + 1.2 * letters * len(lines) + 2))
    return margins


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
