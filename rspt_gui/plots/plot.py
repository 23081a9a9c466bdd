"""The widget that shows a chart. It works the chart out only while it can be seen."""

from PySide6.QtCore import QEvent, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFontInfo, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from rspt_gui.common.theme import LIGHT, Theme, current_theme
from rspt_gui.drawing.primitives.painter import paint
from rspt_gui.drawing.primitives.shapes import Figure
from rspt_gui.plots.chart import Chart, ChartLayout

_DELAY_MS = 30  # the canvas paints first, so that one stall does not hold both
_PAGE = 800, 360, 14  # the width, height and type size of an exported plot


class Plot(QWidget):
    """The base of all plots. A subclass gives `chart`, and calls `invalidate` when its data change."""

    pointed = Signal(float)  # the value along the level axis at which the mouse is pressed or dragged

    def __init__(self, name: str) -> None:
        super().__init__(accessibleName=name)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.drawn: ChartLayout | None = None
        self.message = ""
        self._redrawing = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._redrawing.timeout.connect(self._redraw)

    def chart(self, theme: Theme) -> Chart | str:
        """What to draw in these colours, or the words to show instead."""
        raise NotImplementedError

    def for_paper(self) -> tuple[Chart, Figure] | None:
        """The chart in the light theme and at the size of a page, if there is one."""
        chart = self.chart(LIGHT)
        return None if isinstance(chart, str) else (chart, ChartLayout(chart, *_PAGE, LIGHT).figure)

    def invalidate(self) -> None:
        if self.isVisible() and not self._redrawing.isActive():
            self._redrawing.start()

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 6 * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self.drawn:
                paint(painter, self.drawn.figure)
            else:
                painter.setPen(QColor(theme.muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.rect().adjusted(12, 0, -12, 0), flags, self.message)
            if self.hasFocus():  # Ctrl+E now means this plot
                painter.fillRect(0, 0, 2, self.height(), QColor(theme.accent))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and self.drawn:
            self.pointed.emit(self.drawn.value_at(event.position().x()))

    def showEvent(self, event: QShowEvent) -> None:
        self.invalidate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.invalidate()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange, QEvent.Type.FontChange):
            self.invalidate()

    def _redraw(self) -> None:
        theme = current_theme()
        chart = self.chart(theme)
        if isinstance(chart, str):
            self.drawn, self.message = None, chart
        else:
            size = QFontInfo(self.font()).pixelSize()
            self.drawn, self.message = ChartLayout(chart, self.width(), self.height(), size, theme), ""
        self.update()
