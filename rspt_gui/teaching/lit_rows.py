"""Rows of text of which some are lit: pseudocode, a queue, a list of keys."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rspt_gui.common.theme import current_theme

Row = Sequence[str]

_ROW_HEIGHT = 1.42  # these three in units of the type's size
_GAP = 1.0
_MARGIN = 0.5
_LEAST_SHRINK = 0.75


class LitRows(QWidget):
    """Too wide a text gets smaller type. Of too many rows it shows the lit ones, and counts those left out."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.header: Row = ()
        self.rows: Sequence[Row] = ()
        self.lit: Collection[int] = ()

    def show_rows(self, rows: Sequence[Row], lit: Collection[int] = (), header: Row = ()) -> None:
        self.header, self.rows, self.lit = header, rows, lit
        self.setAccessibleDescription("; ".join(" ".join(rows[row]).strip() for row in lit))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, round((len(self.rows) + bool(self.header)) * self._row_height) + 1)

    def rows_on_show(self) -> range:
        room = int(self.height() / self._row_height) - bool(self.header)
        if len(self.rows) <= room:
            return range(len(self.rows))
        room = max(room - 1, 1)
        first = min(min(self.lit, default=0), max(max(self.lit, default=0) + 1 - room, 0))
        return range(first, first + room)

    def paintEvent(self, event: QPaintEvent) -> None:
        shown, theme = self.rows_on_show(), current_theme()
        lines = [(self.header, theme.muted, False)] * bool(self.header)
        lines += [(self.rows[row], theme.ink, row in self.lit) for row in shown]
        if not lines:
            return
        font, widths = self._fitted([cells for cells, _, _ in lines])
        size, metrics = font.pixelSize(), QFontMetricsF(font)
        with QPainter(self) as painter:
            painter.setFont(font)
            for place, (cells, ink, lit) in enumerate(lines):
                box = QRectF(0, place * self._row_height, self.width(), self._row_height)
                if lit:
                    painter.fillRect(box, QColor(theme.tree))
                painter.setPen(QColor(theme.paper if lit else ink))
                box.setLeft(_MARGIN * size)
                for cell, width in zip(cells, widths, strict=True):
                    text = metrics.elidedText(cell, Qt.TextElideMode.ElideMiddle, width + 1)
                    painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)
                    box.setLeft(box.left() + width + _GAP * size)
            if left_out := len(self.rows) - len(shown):
                painter.setPen(QColor(theme.muted))
                box = QRectF(_MARGIN * size, len(lines) * self._row_height, self.width(), self._row_height)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, f"and {left_out:,} more")

    @property
    def _row_height(self) -> float:
        return _ROW_HEIGHT * self.fontInfo().pixelSize()

    def _fitted(self, rows: Sequence[Row]) -> tuple[QFont, list[float]]:
        """The type and the width of each column. If the smallest type is too wide, the widest columns give way."""
        font, full = QFont(self.font()), self.fontInfo().pixelSize()
        for size in range(full, round(_LEAST_SHRINK * full) - 1, -1):
            font.setPixelSize(size)
            widths = [max(map(QFontMetricsF(font).horizontalAdvance, column)) for column in zip(*rows, strict=True)]
            room = self.width() - (2 * _MARGIN + _GAP * (len(widths) - 1)) * size
            if sum(widths) <= room:
                return font, widths
        for place, column in enumerate(sorted(range(len(widths)), key=widths.__getitem__)):
            widths[column] = min(widths[column], room / (len(widths) - place))
            room -= widths[column]
        return font, widths
