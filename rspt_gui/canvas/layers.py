"""Keeps what has been drawn as images, so that a frame costs little however large the network is."""

import time
from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from rspt_gui.drawing.camera import Camera
from rspt_gui.drawing.compose import Picture
from rspt_gui.drawing.painter import paint_shapes
from rspt_gui.drawing.shapes import Strokes

_SLICE_SECONDS = 0.007
_LINES_AT_ONCE = 250
_SLOW_SECONDS = 0.016


class Snapshot:
    """An image with the camera that took it."""

    def __init__(self, camera: Camera, pixel_ratio: float, background: QColor | Qt.GlobalColor) -> None:
        self.camera = camera
        width, height = (max(1, round(length * pixel_ratio)) for length in (camera.width, camera.height))
        self.image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
        self.image.setDevicePixelRatio(pixel_ratio)
        self.image.fill(background)

    def show(self, painter: QPainter, camera: Camera) -> None:
        """Moved and scaled to where `camera` sees its contents."""
        x, y = camera.to_screen(self.camera.to_plane((0, 0))).round().tolist()
        factor = camera.zoom / self.camera.zoom
        painter.drawImage(QRectF(x, y, self.camera.width * factor, self.camera.height * factor), self.image)


class CrowdLayer:
    """Thousands of hairlines, drawn a slice at a time. Until they are all there, the last whole image stands in."""

    def __init__(self) -> None:
        self._picture: Picture | None = None
        self._whole: Snapshot | None = None
        self._growing: Snapshot | None = None
        self._slices: Iterator[Strokes] = iter(())

    @property
    def complete(self) -> bool:
        return self._growing is None

    def forget(self) -> None:
        self._picture = self._whole = self._growing = None

    def paint(self, painter: QPainter, picture: Picture, pixel_ratio: float) -> None:
        frame = picture.frame
        if not frame.crowded:
            self.forget()
            return
        if self._picture is None or not _same_crowd(self._picture, picture):
            self._growing = Snapshot(frame.camera, pixel_ratio, QColor(frame.theme.paper))
            self._slices = _slices(picture.crowd, pixel_ratio)
            self.advance()
        self._picture = picture
        for snapshot in (self._growing, self._whole):
            if snapshot:
                snapshot.show(painter, frame.camera)

    def advance(self) -> None:
        if self._growing is None:
            return
        deadline = time.perf_counter() + _SLICE_SECONDS
        with QPainter(self._growing.image) as painter:
            for strokes in self._slices:
                paint_shapes(painter, [strokes])
                if time.perf_counter() > deadline:
                    return
        self._whole, self._growing = self._growing, None


class BodyLayer:
    """Nodes, labels and the arcs in front. Where they are slow to draw, a moving view shifts the last image."""

    def __init__(self) -> None:
        self._picture: Picture | None = None
        self._snapshot: Snapshot | None = None
        self._slow = False

    def shows(self, picture: Picture) -> bool:
        return picture is self._picture

    def paint(self, painter: QPainter, picture: Picture, pixel_ratio: float, *, in_motion: bool) -> None:
        same_scene = self._picture is not None and self._picture.frame.scene is picture.frame.scene
        if self._snapshot is None or not (self.shows(picture) or (in_motion and self._slow and same_scene)):
            started = time.perf_counter()
            self._picture = picture
            self._snapshot = Snapshot(picture.frame.camera, pixel_ratio, Qt.GlobalColor.transparent)
            with QPainter(self._snapshot.image) as offscreen:
                paint_shapes(offscreen, picture.body)
            self._slow = time.perf_counter() - started > _SLOW_SECONDS
        self._snapshot.show(painter, picture.frame.camera)


def _same_crowd(first: Picture, second: Picture) -> bool:
    old, new = first.frame, second.frame
    still = old.scene.moving is new.scene.moving if new.scene.moving.size else old.scene.sketch is new.scene.sketch
    return (
        still
        and old.scene.moving.size == new.scene.moving.size
        and (old.camera, old.theme, old.scene.options, old.has_tree)
        == (new.camera, new.theme, new.scene.options, new.has_tree)
    )


def _slices(crowd: list[Strokes], pixel_ratio: float) -> Iterator[Strokes]:
    """Each slice is an even sample of the whole. Qt is fast only for lines one device pixel wide."""
    for strokes in crowd:
        parts = 1 + len(strokes.rows) // _LINES_AT_ONCE
        opacity = min(1.0, strokes.opacity * pixel_ratio)
        for part in range(parts):
            yield replace(strokes, rows=strokes.rows[part::parts], width=1 / pixel_ratio, opacity=opacity)
