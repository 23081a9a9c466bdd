"""Draws shapes with a QPainter: on the screen, or into an image, an SVG or a PDF."""

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import starmap

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFont, QImage, QPainter, QPainterPath, QPen

from rspt_gui.drawing.primitives.shapes import Box, Discs, Figure, Picture, Shape, Strokes, Text, Triangles
from rspt_gui.drawing.primitives.text import get_reference_font, measure_text

# How far the baseline lies below the middle of a digit, in ems.
BASELINE = 0.36
MANY_LINES = 600


def paint(painter: QPainter, figure: Figure) -> None:
    """Paint a figure with its background."""
    page = QRectF(0, 0, figure.width, figure.height)
    painter.fillRect(page, QColor(figure.background))
    paint_shapes(painter, figure.shapes)


def paint_shapes(painter: QPainter, shapes: Iterable[Shape]) -> None:
    """Paint shapes from back to front, with antialiasing."""
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    text_style = None  # what the painter's font and pen are set for; hundreds of labels in a row share one
    for shape in shapes:
        match shape:
            case Text():
                if (style := (shape.size, shape.bold, shape.colour)) != text_style:
                    text_style = style
                    painter.setFont(_get_font(shape.size, shape.bold))
                    painter.setPen(_get_pen(shape.colour, 1.0))
                _paint_text(painter, shape)
                continue
            case Box(outline="", corner=0):
                painter.fillRect(QRectF(*shape[:4]), _get_brush(shape.fill, shape.opacity))
                continue
            case Box():
                _paint_box(painter, shape)
            case Strokes():
                _paint_strokes(painter, shape)
            case Triangles():
                _paint_triangles(painter, shape)
            case Discs():
                _paint_discs(painter, shape)
            case Picture():
                paint_picture(painter, shape, QImage.fromData(shape.content))
        text_style = None


def paint_picture(painter: QPainter, picture: Picture, image: QImage) -> None:
    """Paint the decoded `image` of a picture, at whatever resolution it has."""
    painter.save()
    painter.setOpacity(picture.opacity)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(QRectF(*picture[:4]), image)
    painter.restore()


def _paint_strokes(painter: QPainter, strokes: Strokes) -> None:
    if len(strokes.rows) > MANY_LINES and 1 < strokes.width <= 2 and strokes.rows.shape[1] == 4:
        # Qt draws two lines of one pixel several times faster than one a little wider.
        run = strokes.rows[:, 2:] - strokes.rows[:, :2]
        aside = np.tile(run[:, ::-1] * (1, -1) / np.hypot(*run.T).clip(1e-9)[:, None], 2) * (strokes.width - 1) / 2
        strokes = replace(strokes, rows=np.vstack((strokes.rows + aside, strokes.rows - aside)), width=1.0)
    painter.setPen(_get_pen(strokes.colour, strokes.width, strokes.dash, strokes.opacity))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if strokes.rows.shape[1] == 4:
        painter.drawLines(list(starmap(QLineF, strokes.rows.tolist())))
        return
    # One path for all curves would be far slower: the rasteriser would have to resolve every crossing.
    for x0, y0, *rest in strokes.rows.tolist():
        path = QPainterPath(QPointF(x0, y0))
        for first in range(0, len(rest), 4):
            path.quadTo(*rest[first : first + 4])
        painter.drawPath(path)


def _paint_triangles(painter: QPainter, triangles: Triangles) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(_get_brush(triangles.colour))
    for x0, y0, x1, y1, x2, y2 in triangles.rows.tolist():
        painter.drawConvexPolygon([QPointF(x0, y0), QPointF(x1, y1), QPointF(x2, y2)])


def _paint_discs(painter: QPainter, discs: Discs) -> None:
    painter.setPen(_get_pen(discs.outline, discs.width, discs.dash, discs.opacity))
    for (x, y), fill in zip(discs.rows.tolist(), discs.fills, strict=True):
        painter.setBrush(_get_brush(fill, discs.opacity))
        painter.drawEllipse(QPointF(x, y), discs.radius, discs.radius)


def _paint_box(painter: QPainter, box: Box) -> None:
    painter.setPen(_get_pen(box.outline, box.line_width))
    painter.setBrush(_get_brush(box.fill, box.opacity))
    painter.drawRoundedRect(QRectF(*box[:4]), box.corner, box.corner)


def _paint_text(painter: QPainter, text: Text) -> None:
    left = text.x - measure_text(text.text, text.size, text.bold) / 2 if text.centred else text.x
    painter.drawText(QPointF(left, text.y + BASELINE * text.size), text.text)


@lru_cache(maxsize=128)
def _get_font(pixels: int, bold: bool) -> QFont:
    font = QFont(get_reference_font(bold))
    font.setPixelSize(pixels)
    return font


@lru_cache(maxsize=256)
def _get_pen(colour: str, width: float, dash: tuple[float, ...] = (), opacity: float = 1.0) -> QPen:
    if not colour:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(_get_brush(colour, opacity), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap)
    if dash:
        pen.setDashPattern(list(dash))
    return pen


@lru_cache(maxsize=512)
def _get_brush(colour: str, opacity: float = 1.0) -> QBrush:
    if not colour:
        return QBrush()
    tint = QColor(colour)
    tint.setAlphaF(opacity)
    return QBrush(tint)
