"""Turns a scene into shapes, for the screen and for figures."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.common.theme import LIGHT
from rspt_gui.document.selection import Selection
from rspt_gui.drawing.arcs import draw_arcs, draw_background_arcs, draw_background_heads
from rspt_gui.drawing.floor_plan import draw_floor_plan
from rspt_gui.drawing.labels import LabelLayout
from rspt_gui.drawing.labels.node_labels import choose_name_font_size, wrap_name
from rspt_gui.drawing.legend import Band, draw_heading, draw_legend, measure_usual_bands
from rspt_gui.drawing.nodes import choose_node_fills, draw_names_inside, draw_nodes, fit_font_inside
from rspt_gui.drawing.notes import draw_notes, measure_note
from rspt_gui.drawing.primitives.camera import MIN_ZOOM, Camera
from rspt_gui.drawing.primitives.curves import evaluate_curves, to_points, to_rows
from rspt_gui.drawing.primitives.shapes import Box, Discs, Figure, Picture, Shape, Strokes, Text, Triangles
from rspt_gui.drawing.primitives.text import measure_text
from rspt_gui.drawing.scene import LegendMargins, Scene
from rspt_gui.drawing.viewport import MAX_FIT_ZOOM, NODE_RADIUS, Viewport, compute_symbol_scale

_FIT_MARGIN = 6.0
_FIGURE_MARGIN = 18.0
_MIN_FIGURE_WIDTH = 560.0
_MAX_NAMES_GIVEN_ROOM = 260


class SceneShapes:
    """The shapes of a scene in one viewport: three layers, from back to front, each made on first use."""

    def __init__(self, scene: Scene, camera: Camera, bands: tuple[Band, Band] | None = None) -> None:
        """`bands` replace the scene's own heading and legend."""
        self.viewport = Viewport(scene, camera)
        self._given_bands = bands

    def draw_background(self, *, heads: bool = True) -> Iterator[Strokes | Triangles]:
        """Yield the arcs that a dense view draws as hairlines, and then their heads."""
        yield from draw_background_arcs(self.viewport)
        if heads:
            yield from draw_background_heads(self.viewport)

    @cached_property
    def body(self) -> list[Shape]:
        """The notes, the foreground arcs, the nodes and their labels."""
        return [*self.under_nodes, *self.nodes_and_labels]

    @cached_property
    def under_nodes(self) -> list[Shape]:
        """The back of `body`: the notes and the foreground arcs."""
        return [*draw_notes(self.viewport), *draw_arcs(self.viewport)]

    @cached_property
    def nodes_and_labels(self) -> list[Shape]:
        """The front of `body`."""
        return [*draw_nodes(self.viewport, self._fills), *self.names.values(), *self.labels.shapes]

    @cached_property
    def bands(self) -> tuple[Band, Band]:
        """The heading and the legend."""
        return self._given_bands or _draw_bands(self.viewport.scene, self.viewport.camera)

    @property
    def margins(self) -> list[Shape]:
        """The shapes of the heading and the legend, which stay in place while the view moves."""
        return [shape for band in self.bands for shape in band.shapes]

    def shows_all(self, above: float, below: float) -> bool:
        """Return whether all nodes are in view, between a top band and a bottom band of these heights."""
        viewport = self.viewport
        minimum, maximum = (0, above), (viewport.camera.width, viewport.camera.height - below)
        xy = viewport.xy[viewport.shown]
        return bool(((xy - viewport.radius >= minimum) & (xy + viewport.radius <= maximum)).all())

    @cached_property
    def labels(self) -> LabelLayout:
        """The labels beside the nodes and on the arcs."""
        above, below = self.bands
        bottom = self.viewport.camera.height - below.height
        return LabelLayout(self.viewport, self._fills, self.names, above.height, bottom)

    @cached_property
    def _fills(self) -> dict[int, str]:
        return choose_node_fills(self.viewport)

    @cached_property
    def names(self) -> dict[int, Text]:
        """The names that are written inside their nodes, by node."""
        return draw_names_inside(self.viewport, self._fills)


def compose(scene: Scene, camera: Camera) -> Figure:
    """Return all the shapes of a scene, as this camera sees it."""
    shapes = SceneShapes(scene, camera)
    return Figure(
        camera.width,
        camera.height,
        scene.theme.paper,
        [*draw_floor_plan(shapes.viewport), *shapes.draw_background(), *shapes.body, *shapes.margins],
    )


def build_figure(scene: Scene, width: float = 1280, height: float = 800) -> Figure:
    """Build a figure of the whole network with its heading and legend, fitted to this size and then cropped.

    A figure is for paper, so it has the light theme's colours and no selection.
    """
    scene = replace(
        scene,
        selection=Selection(),
        theme=LIGHT,
        options=replace(scene.options, heading=True),
        legend_margins=LegendMargins(),
    )
    camera = fit_camera(scene, width, height)
    shapes = SceneShapes(scene, camera)
    minimum, maximum = measure_bounds([*draw_floor_plan(shapes.viewport), *shapes.body])
    content = maximum - minimum + 2 * _FIGURE_MARGIN
    camera = replace(camera, width=float(np.ceil(max(content[0], _MIN_FIGURE_WIDTH * scene.options.scale))))
    above, below = (band.height for band in _draw_bands(scene, camera))
    camera = replace(camera, height=float(np.ceil(content[1] + above + below)))
    return compose(scene, camera.pan_by(*(camera.middle - (minimum + maximum) / 2 + (0, (above - below) / 2))))


def fit_camera(scene: Scene, width: float, height: float) -> Camera:
    """Return the camera that shows all nodes, names and notes as large as the heading and the legend allow."""
    camera, sketch, shown = Camera(width, height), scene.sketch, scene.shown_nodes
    extras = [np.add((note.x, note.y), size) for note in scene.notes for size in ((0, 0), measure_note(note))]
    if (plan := sketch.floor_plan) and scene.subtree is None:
        extras += [np.array([plan.x, plan.y]), np.array([plan.x + plan.width, plan.y + plan.height])]
    if not len(sketch.xy) and not extras:
        return camera.centre_on(np.zeros(2))
    above, below = np.maximum([band.height for band in _draw_bands(scene, camera)], measure_usual_bands(scene)).tolist()
    room = np.maximum((width - 2 * _FIT_MARGIN, height - above - below - 2 * _FIT_MARGIN), 40)
    zoom = closest = (MAX_FIT_ZOOM if shown.sum() > 2 else 1.0) * scene.options.scale
    # The nodes' margins are in pixels and depend on the zoom, so the two are settled in turn.
    for _ in range(10):
        margins = np.minimum(_measure_node_margins(scene, compute_symbol_scale(scene, zoom)), room / 4) / zoom
        corners = np.vstack([(sketch.drawn - margins)[shown], (sketch.drawn + margins)[shown], *extras])
        before, zoom = zoom, float(np.clip((room / np.ptp(corners, axis=0)).min(), MIN_ZOOM, closest))
        if abs(zoom / before - 1) < 0.002:
            break
    centre = (corners.min(axis=0) + corners.max(axis=0)) / 2
    return replace(camera, zoom=zoom).centre_on(centre).pan_by(0, (above - below) / 2)


def _draw_bands(scene: Scene, camera: Camera) -> tuple[Band, Band]:
    return draw_heading(scene, camera), draw_legend(scene, camera)


def _measure_node_margins(scene: Scene, size: float) -> Floats:
    """Return the pixels that each node needs for itself and its labels, horizontally and vertically."""
    names, radius, font_size = scene.sketch.structure.names, NODE_RADIUS * size, choose_name_font_size(size)
    margins = np.tile((radius + max(24 * size, 14), radius + max(18 * size, 10)), (len(names), 1))
    for node, name in enumerate(names if len(names) <= _MAX_NAMES_GIVEN_ROOM else ()):
        if not fit_font_inside(name, radius):
            lines = wrap_name(name, font_size)
            half = max(measure_text(line, font_size, bold=True) for line in lines) / 2 + 4
            margins[node] = np.maximum(margins[node], (half, radius + 1.2 * font_size * len(lines) + 2))
    return margins


def measure_bounds(shapes: Iterable[Shape]) -> tuple[Floats, Floats]:
    """Return the top left and bottom right corners of the shapes' bounding box."""
    points = []
    for shape in shapes:
        if isinstance(shape, Box | Picture):
            points.append(np.array([[shape.x, shape.y], [shape.x + shape.width, shape.y + shape.height]]))
        elif isinstance(shape, Discs):
            points += [shape.rows - shape.radius, shape.rows + shape.radius]
        elif isinstance(shape, Text) and shape.centred:
            half = np.array([measure_text(shape.text, shape.size, shape.bold), shape.size]) / 2
            points.append(np.add((shape.x, shape.y), [-half, half]))
        elif isinstance(shape, Strokes) and shape.rows.shape[1] > 4:
            along = evaluate_curves(to_points(shape.rows.reshape(len(shape.rows), -1, 2)), np.linspace(0, 1, 17))
            points.append(to_rows(along).reshape(-1, 2))
    corners = np.vstack(points) if points else np.zeros((1, 2))
    return corners.min(axis=0), corners.max(axis=0)
