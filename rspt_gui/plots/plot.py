"""A fixed, themed pyqtgraph plot that redraws only while it can be seen."""

from collections.abc import Mapping
from html import escape

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPalette, QPen, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from rspt_gui.common.theme import current_theme

_DELAY_MS = 30  # the canvas paints first, so that one stall does not hold both


class _Axes(pg.PlotWidget):
    """Shows a message in place of an empty plot, and says where the mouse is pressed or dragged."""

    pointed = Signal(QPointF)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.message = ""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and not self.message:
            self.pointed.emit(self.getViewBox().mapSceneToView(self.mapToScene(event.position().toPoint())))

    def drawForeground(self, painter: QPainter, rect: QRectF) -> None:
        if self.message:
            theme, whole = current_theme(), self.sceneRect()
            painter.fillRect(rect, theme.paper)
            painter.setPen(theme.muted)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(whole.adjusted(12, 0, -12, 0), flags, self.message)


class Plot(QWidget):
    """The base of all plots. A subclass calls `invalidate` when its data change, and fills `axes` in `draw`."""

    def __init__(self, name: str) -> None:
        super().__init__(accessibleName=name)
        self.theme = current_theme()
        self.axes = _Axes()
        self.axes.setMouseEnabled(False, False)
        self.axes.hideButtons()
        self.axes.setAntialiasing(True)
        self.axes.getPlotItem().layout.setContentsMargins(4, 6, 12, 0)
        for side in ("left", "bottom"):
            self.axes.getAxis(side).enableAutoSIPrefix(False)
            self.axes.getAxis(side).setStyle(maxTickLevel=1)
        self.axes.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._key = QLabel(textFormat=Qt.TextFormat.RichText, alignment=Qt.AlignmentFlag.AlignCenter)
        self._key.setMinimumWidth(1)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._key)
        column.addWidget(self.axes, 1)
        self._redrawing = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._redrawing.timeout.connect(self._redraw)

    def draw(self) -> str | None:
        """Add items to the cleared axes, or return the words to show instead."""
        raise NotImplementedError

    def invalidate(self) -> None:
        if self.isVisible() and not self._redrawing.isActive():
            self._redrawing.start()

    def name_axes(self, left: str, bottom: str = "") -> None:
        """Label the axes. pyqtgraph reads the labels as HTML, so they must not hold a node's name."""
        for side, words in (("left", left), ("bottom", bottom)):
            axis = self.axes.getAxis(side)
            axis.setLabel(words)
            axis.label.setFont(self.font())
            axis.setTickFont(self.font())
            axis.setPen(self.theme.faint_arc)
            axis.setTextPen(self.theme.muted)

    def show_key(self, colours: Mapping[str, str]) -> None:
        """The legend: a line above the plot, where it covers nothing."""
        entries = (f'<span style="color: {colour}">■</span>&nbsp;{escape(name)}' for name, colour in colours.items())
        self._key.setText(" &nbsp; ".join(entries))

    def set_height(self, least: float, most: float) -> None:
        """Set the vertical range, with room for a line of text above `most`."""
        line = self.fontMetrics().height()
        room = max(self.height() - 3.5 * line, 2 * line)
        self.axes.setYRange(least, most + (most - least) * 1.4 * line / (room - line), padding=0)

    def pen(self, colour: str, width: float, *, dashed: bool = False) -> QPen:
        """A pen whose width is in logical pixels; pyqtgraph counts device pixels."""
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        return pg.mkPen(colour, width=width * self.devicePixelRatioF(), style=style)

    def write(self, words: str, x: float, y: float, colour: str, anchor: tuple[float, float] = (0.5, 0.9)) -> None:
        label = pg.TextItem(words, colour, anchor=anchor)
        label.setFont(self.font())
        label.setPos(x, y)
        self.axes.addItem(label, ignoreBounds=True)

    def showEvent(self, event: QShowEvent) -> None:
        self.invalidate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.invalidate()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.invalidate()

    def _redraw(self) -> None:
        self.theme = current_theme()
        self.axes.clear()
        self._key.clear()
        self.axes.setBackground(self.theme.paper)
        self.axes.message = self.draw() or ""
        self._key.setVisible(bool(self._key.text()))
        self.axes.viewport().update()
