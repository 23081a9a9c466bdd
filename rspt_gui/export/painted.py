"""PNG and PDF, drawn by the same painter as the screen."""

import math

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter

from rspt_gui.drawing.painter import paint
from rspt_gui.drawing.shapes import Drawing

# Twice the screen's pixels stay crisp on a slide and in print.
PNG_DENSITY = 2
_PIXELS_PER_INCH = 96


def image(drawing: Drawing) -> QImage:
    width, height = (math.ceil(side * PNG_DENSITY) for side in (drawing.width, drawing.height))
    # With an alpha channel Qt leaves out the coloured fringes that suit only this one screen.
    picture = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
    picture.fill(drawing.background)
    with QPainter(picture) as painter:
        painter.scale(PNG_DENSITY, PNG_DENSITY)
        paint(painter, drawing)
    return picture


def png(drawing: Drawing) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image(drawing))
    return bytes(buffer.data().data())


def pdf(drawing: Drawing) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator("RSPT Studio")
    writer.setResolution(_PIXELS_PER_INCH)
    inches = QSizeF(drawing.width, drawing.height) / _PIXELS_PER_INCH
    writer.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, matchPolicy=QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        # The page is rounded to whole points, and may be a little larger than the drawing.
        painter.fillRect(painter.viewport().adjusted(0, 0, 1, 1), drawing.background)
        paint(painter, drawing)
    return bytes(buffer.data().data())
