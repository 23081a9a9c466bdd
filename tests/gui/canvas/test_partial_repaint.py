"""Painting only what has changed, or a slice at a time, looks the same as if all were painted."""

import math

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QImage, QPainter
from PySide6.QtTest import QTest

from rspt_core.generators import generate
from rspt_gui.canvas import layers
from rspt_gui.drawing.primitives.shapes import Discs
from tests.gui.driving import LEFT, PLAIN, show, solve, spot


def paint_pixels(layer, canvas, ratio, finish=True):
    image = QImage(canvas.size() * ratio, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.fill("white")
    with QPainter(image) as painter:
        layer.paint(painter, canvas.shapes, ratio, in_motion=False)
        if finish and not layer.complete:
            layer.advance(math.inf)
            painter.fillRect(image.rect(), "white")
            layer.paint(painter, canvas.shapes, ratio, in_motion=False)
    return np.frombuffer(image.constBits(), np.uint8).astype(np.int16)


@pytest.mark.parametrize(("node", "ratio"), [(0, 1), (70, 1), (70, 1.5)])
def test_a_drag_repaints_a_part_and_leaves_no_trail(qtbot, window, monkeypatch, node, ratio):
    show(window, generate("sensors", nodes=150, seed=1))
    solve(qtbot, window, "amu")
    canvas, layer, discs = window.canvas, layers.BodyLayer(), []
    paint_shapes = layers.paint_shapes

    def count_discs(painter, shapes):
        shapes = list(shapes)
        discs.append(sum(len(shape.rows) for shape in shapes if isinstance(shape, Discs)))
        paint_shapes(painter, shapes)

    monkeypatch.setattr(layers, "paint_shapes", count_discs)
    start = spot(canvas, window.document.sketch.structure.names[node])
    QTest.mousePress(canvas, LEFT, PLAIN, start)
    for step in (1, 3, 10, 9, 2):  # away from the neighbours, and back
        QTest.mouseMove(canvas, start + QPoint(18 * step, 14 * step))
        assert canvas.shapes.viewport.simplified
        patched, whole = paint_pixels(layer, canvas, ratio), paint_pixels(layers.BodyLayer(), canvas, ratio)
        assert np.abs(patched - whole).max() < 64  # Qt's antialiasing differs a little where lines meet
    assert min(discs) < 100
    QTest.mouseRelease(canvas, LEFT, PLAIN, start)


def test_a_large_drawing_keeps_its_picture_until_the_new_tree_is_drawn(qtbot, window, monkeypatch):
    monkeypatch.setattr(layers, "_BODY_PARTS_AT_ONCE", 40)
    show(window, generate("sensors", nodes=150, seed=1))
    canvas, layer = window.canvas, layers.BodyLayer()
    without_tree = paint_pixels(layer, canvas, 1)
    solve(qtbot, window, "amu")
    assert np.array_equal(paint_pixels(layer, canvas, 1, finish=False), without_tree)
    slices = 0
    while not layer.complete:
        layer.advance(0)
        slices += 1
    assert slices > 5 and layer.shows(canvas.shapes)
    sliced = paint_pixels(layer, canvas, 1)
    monkeypatch.undo()
    assert np.array_equal(sliced, paint_pixels(layers.BodyLayer(), canvas, 1))
    qtbot.waitUntil(lambda: canvas.settled)
