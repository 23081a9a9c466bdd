"""Caches what has been drawn as images, so that a repaint costs little however large the network is."""

import math
import time
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPoint, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QRegion

from rspt_core.model.arrays import Floats
from rspt_gui.drawing.compose import SceneShapes
from rspt_gui.drawing.floor_plan import adapt_to_dark, draw_floor_plan
from rspt_gui.drawing.legend import Band
from rspt_gui.drawing.primitives.camera import Camera
from rspt_gui.drawing.primitives.damage import crop_shapes, find_damage, group_shapes, merge_areas
from rspt_gui.drawing.primitives.painter import paint_picture, paint_shapes
from rspt_gui.drawing.primitives.shapes import Picture, Shape, Strokes, Triangles

_SLICE_SECONDS = 0.007
_LINES_AT_ONCE = 250
_SLOW_SECONDS = 0.016
_BODY_SLICE_SECONDS = 0.035  # long enough for a few hundred nodes to appear in one frame
_BODY_PARTS_AT_ONCE = 1_500  # a slice of a longer batch must have more than `MANY_LINES`, to be painted alike
_MAX_PATCHES = 100


class CachedImage:
    """A cached image, with the camera that it was drawn for."""

    def __init__(self, camera: Camera, pixel_ratio: float, background: QColor | Qt.GlobalColor) -> None:
        self.camera = camera
        width, height = (max(1, round(length * pixel_ratio)) for length in (camera.width, camera.height))
        opaque = QColor(background).alpha() == 255  # then Qt copies the image, which is quicker than blending it
        kind = QImage.Format.Format_RGB32 if opaque else QImage.Format.Format_ARGB32_Premultiplied
        self.image = QImage(width, height, kind)
        self.image.setDevicePixelRatio(pixel_ratio)
        self.image.fill(background)

    def is_for(self, camera: Camera, pixel_ratio: float) -> bool:
        """Return whether the image was drawn for this view."""
        return (self.camera, self.image.devicePixelRatio()) == (camera, pixel_ratio)

    def show(self, painter: QPainter, camera: Camera) -> None:
        """Paint the image, moved and scaled to where `camera` sees its contents."""
        x, y = camera.to_screen(self.camera.to_scene((0, 0))).round().tolist()
        factor = camera.zoom / self.camera.zoom
        painter.drawImage(QRectF(x, y, self.camera.width * factor, self.camera.height * factor), self.image)

    def copy(self) -> "CachedImage":
        """Return an image with the same contents, which can be painted on apart from this one."""
        twin = copy(self)
        twin.image = self.image.copy()
        return twin

    def paint_in_steps(self, shapes: list[Shape]) -> Iterator[None]:
        """Paint the shapes over the image, and yield after every few milliseconds' worth."""
        for group in group_shapes(shapes, _BODY_PARTS_AT_ONCE):
            with QPainter(self.image) as painter:
                paint_shapes(painter, group)
            yield

    def repaint(self, shapes: list[Shape], areas: Floats) -> None:
        """Replace what lies in the areas (left, top, right, bottom) by these shapes, on a transparent ground."""
        limits = (self.camera.width + 1, self.camera.height + 1) * 2
        region = QRegion()
        for left, top, right, bottom in areas.clip(0, limits).astype(int).tolist():
            region += QRect(left, top, right - left, bottom - top)
        if region.isEmpty():
            return
        with QPainter(self.image) as painter:
            painter.setClipRegion(region)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Source)
            painter.fillRect(region.boundingRect().adjusted(-1, -1, 1, 1), Qt.GlobalColor.transparent)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceOver)
            paint_shapes(painter, crop_shapes(shapes, areas))


class BackgroundLayer:
    """Draws thousands of hairlines in batches. Until all are drawn, the last complete image is shown."""

    def __init__(self) -> None:
        self._shapes: SceneShapes | None = None
        self._whole: CachedImage | None = None
        self._growing: CachedImage | None = None
        self._slices: Iterator[Shape] = iter(())
        self._has_heads = False

    @property
    def complete(self) -> bool:
        """Whether all batches have been drawn."""
        return self._growing is None

    def forget(self) -> None:
        """Discard the cached images."""
        self._shapes = self._whole = self._growing = None

    def paint(self, painter: QPainter, shapes: SceneShapes, pixel_ratio: float, *, in_motion: bool) -> None:
        """Paint the cached image, and start a new one if the background has changed.

        While the view is `in_motion`, the new image has no arrowheads, which would cost frames.
        """
        viewport = shapes.viewport
        if not viewport.dense:
            self.forget()
            return
        lacks_heads = not (self._has_heads or in_motion)
        if self._shapes is None or lacks_heads or not _has_same_background(self._shapes, shapes):
            self._has_heads = not in_motion
            self._growing = CachedImage(viewport.camera, pixel_ratio, QColor(viewport.theme.paper))
            self._slices = _split_into_batches(shapes.draw_background(heads=self._has_heads), pixel_ratio)
            self.advance()
        self._shapes = shapes
        for snapshot in (self._growing, self._whole):
            if snapshot:
                snapshot.show(painter, viewport.camera)

    def advance(self) -> None:
        """Draw further batches for a few milliseconds."""
        if self._growing is None:
            return
        deadline = time.perf_counter() + _SLICE_SECONDS
        with QPainter(self._growing.image) as painter:
            for strokes in self._slices:
                paint_shapes(painter, [strokes])
                if time.perf_counter() > deadline:
                    return
        self._whole, self._growing = self._growing, None


class FloorPlanLayer:
    """Caches the floor plan as the camera sees it, and the picture at halved sizes, which scale quickly."""

    def __init__(self) -> None:
        self._picture: Picture | None = None
        self._dark = False
        self._sizes: list[QImage] = []  # the largest first
        self._snapshot: CachedImage | None = None

    def paint(self, painter: QPainter, shapes: SceneShapes, pixel_ratio: float) -> None:
        """Paint the floor plan, if there is one."""
        camera, dark = shapes.viewport.camera, shapes.viewport.theme.dark
        for picture in draw_floor_plan(shapes.viewport):
            if self._picture is None or (picture.content, dark) != (self._picture.content, self._dark):
                image = QImage.fromData(picture.content)
                self._sizes, self._dark, self._snapshot = [adapt_to_dark(image) if dark else image], dark, None
            if self._snapshot is None or (picture, camera) != (self._picture, self._snapshot.camera):
                self._picture, self._snapshot = picture, CachedImage(camera, pixel_ratio, Qt.GlobalColor.transparent)
                with QPainter(self._snapshot.image) as offscreen:
                    paint_picture(offscreen, picture, self._choose_size(picture.width * pixel_ratio))
            self._snapshot.show(painter, camera)

    def _choose_size(self, width: float) -> QImage:
        """Return the smallest image that is at least this wide, or else the full one."""
        while (smallest := self._sizes[-1]).width() >= 2 * width and min(smallest.width(), smallest.height()) > 1:
            self._sizes.append(smallest.scaled(smallest.size() / 2, mode=Qt.TransformationMode.SmoothTransformation))
        return next((image for image in reversed(self._sizes) if image.width() >= width), self._sizes[0])


class BodyLayer:
    """Caches the nodes, labels and foreground arcs. If they are slow to draw, a moving view shifts the last image.

    In a dense view, a new tree or selection is drawn in slices of time, and the last image stays until it is complete.
    """

    def __init__(self) -> None:
        self._shapes: SceneShapes | None = None
        self._snapshot: CachedImage | None = None
        self._under_nodes: tuple[list[Shape], CachedImage] | None = None
        self._steps: Iterator[None] | None = None  # what is left to do for the next image
        self._seconds = 0.0  # spent on those steps so far
        self._slow = False

    @property
    def complete(self) -> bool:
        """Whether no image is half drawn."""
        return self._steps is None

    def shows(self, shapes: SceneShapes) -> bool:
        """Return whether the cached image is of exactly these shapes."""
        return shapes is self._shapes

    def paint(self, painter: QPainter, shapes: SceneShapes, pixel_ratio: float, *, in_motion: bool) -> None:
        """Paint the shapes, from the cache if it will do. `in_motion` says that the view is being panned or zoomed."""
        self._follow_drag(shapes, pixel_ratio)
        if not (self.shows(shapes) or (in_motion and self._can_stand_in(shapes))):
            if in_motion or not self._can_wait_for(shapes):
                self._steps, self._seconds = self._draw(shapes, pixel_ratio, keep_arcs=False), 0.0
                self.advance(math.inf)
            elif self.complete:  # else that image is finished first, or quick changes would never show
                self._steps, self._seconds = self._draw(shapes, pixel_ratio, keep_arcs=True), 0.0
                if self._may_be_quick(shapes):  # else this frame is left to the panels, which are busy too
                    self.advance()
        assert self._snapshot
        self._snapshot.show(painter, shapes.viewport.camera)

    def advance(self, seconds: float = _BODY_SLICE_SECONDS) -> None:
        """Go on drawing the next image for about this long."""
        started = time.perf_counter()
        for _ in self._steps or ():
            now = time.perf_counter()
            self._seconds, seconds, started = self._seconds + now - started, seconds - (now - started), now
            if seconds < 0:
                return
        self._steps = None

    def _draw(self, shapes: SceneShapes, pixel_ratio: float, *, keep_arcs: bool) -> Iterator[None]:
        """Draw a new image in short steps. With `keep_arcs`, the arcs get their own image, to be patched later."""
        camera, patched = shapes.viewport.camera, False
        yield from shapes.viewport.find_routes()
        snapshot = CachedImage(camera, pixel_ratio, Qt.GlobalColor.transparent)
        if keep_arcs and self._under_nodes and self._under_nodes[1].is_for(camera, pixel_ratio):
            old, arcs = self._under_nodes
            if patched := len(areas := find_damage(old, shapes.under_nodes)) <= _MAX_PATCHES:
                arcs.repaint(shapes.under_nodes, areas)
                self._under_nodes, snapshot = (shapes.under_nodes, arcs), arcs.copy()
            yield
        if not patched:
            yield from snapshot.paint_in_steps(shapes.under_nodes)
            self._under_nodes = (shapes.under_nodes, snapshot.copy()) if keep_arcs else None
        yield from snapshot.paint_in_steps(shapes.nodes_and_labels)
        self._shapes, self._snapshot = shapes, snapshot
        if not patched:
            self._slow = self._seconds > _SLOW_SECONDS

    def _may_be_quick(self, shapes: SceneShapes) -> bool:
        """Return whether one slice may do for these shapes. A first tree must be routed, which takes longer."""
        is_first_tree = self._shapes and shapes.viewport.marks.tree.size and not self._shapes.viewport.marks.tree.size
        return len(shapes.viewport.nodes) <= _BODY_PARTS_AT_ONCE and not is_first_tree

    def _can_wait_for(self, shapes: SceneShapes) -> bool:
        """Return whether the cached image may stay while these shapes are drawn: no node has moved."""
        if self._shapes is None or not shapes.viewport.dense or shapes.viewport.scene.moving.size:
            return False
        old, new = self._shapes.viewport.scene, shapes.viewport.scene
        return old.sketch.geometry is new.sketch.geometry and old.theme == new.theme

    def _follow_drag(self, shapes: SceneShapes, pixel_ratio: float) -> None:
        """During a drag among many nodes, bring the cached image up to date by painting only what has changed."""
        cached, snapshot = self._shapes, self._snapshot
        if cached is None or snapshot is None or cached is shapes:
            return
        same_view = snapshot.is_for(shapes.viewport.camera, pixel_ratio)
        if same_view and cached.viewport.simplified and shapes.viewport.simplified:
            snapshot.repaint(shapes.body, merge_areas(find_damage(cached.body, shapes.body)))
            self._shapes, self._steps = shapes, None

    def _can_stand_in(self, shapes: SceneShapes) -> bool:
        """Return whether to shift the cached image: drawing is slow, or the image holds all that a pan can show."""
        cached = self._shapes
        if cached is None or cached.viewport.scene is not shapes.viewport.scene:
            return False
        only_panned = cached.viewport.camera.zoom == shapes.viewport.camera.zoom
        return self._slow or (only_panned and not cached.viewport.scene.notes and cached.shows_all(0, 0))


class BandLayer:
    """Caches the heading and the legend, which stay the same while the view moves."""

    def __init__(self) -> None:
        self._bands: tuple[Band, Band] | None = None
        self._pixel_ratio = 0.0
        self._strips: list[tuple[int, QImage]] = []  # each with the height of its top edge

    def paint(self, painter: QPainter, shapes: SceneShapes, pixel_ratio: float) -> None:
        """Paint both bands, from the cache unless they have changed."""
        if shapes.bands is not self._bands or pixel_ratio != self._pixel_ratio:
            self._bands, self._pixel_ratio, self._strips = shapes.bands, pixel_ratio, []
            camera, (heading, legend) = shapes.viewport.camera, shapes.bands
            for band, top in ((heading, 0), (legend, math.floor(camera.height - legend.height))):
                if band.shapes:
                    size = replace(camera, height=math.ceil(band.height))
                    image = CachedImage(size, pixel_ratio, Qt.GlobalColor.transparent).image
                    with QPainter(image) as offscreen:
                        offscreen.translate(0, -top)
                        paint_shapes(offscreen, band.shapes)
                    self._strips.append((top, image))
        for top, image in self._strips:
            painter.drawImage(QPoint(0, top), image)


def _has_same_background(first: SceneShapes, second: SceneShapes) -> bool:
    old, new = first.viewport, second.viewport
    same_lines = old.scene.sketch.geometry is new.scene.sketch.geometry and old.structure.ends is new.structure.ends
    still = old.scene.moving is new.scene.moving if new.scene.moving.size else same_lines
    return (
        still
        and np.array_equal(old.shown, new.shown)
        and np.array_equal(old.marks.roots, new.marks.roots)  # arrowheads keep farther from a root
        and old.scene.moving.size == new.scene.moving.size
        and (old.camera, old.theme, old.scene.options, old.has_tree)
        == (new.camera, new.theme, new.scene.options, new.has_tree)
    )


def _split_into_batches(background: Iterator[Strokes | Triangles], pixel_ratio: float) -> Iterator[Shape]:
    """Split the background arcs into batches that are quick to draw.

    Each slice is an even sample of the whole. Qt is fast only for lines one device pixel wide.
    """
    for shape in background:
        parts = 1 + len(shape.rows) // _LINES_AT_ONCE
        if isinstance(shape, Strokes):
            shape = replace(shape, width=1 / pixel_ratio, opacity=min(1.0, shape.opacity * pixel_ratio))
        for part in range(parts):
            yield replace(shape, rows=shape.rows[part::parts])
