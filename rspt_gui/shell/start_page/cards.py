"""The cards of the start page, and the titled grid that holds them."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QGridLayout, QSizePolicy, QWidget

from rspt_gui.common.style import GAP
from rspt_gui.common.theme import get_theme
from rspt_gui.common.widgets import escape_menu_text, escape_tip, icon, make_plain_label
from rspt_gui.shell.start_page.thumbnail import Thumbnail

CARD_GAP = 12
_PADDING = 11
_CORNER = 9
_ICON_SIZE = 34
_PICTURE_SHAPE = 0.5  # its height over the card's width
_TOP_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop


class Card(QAbstractButton):
    """A button with a picture, a title and a note. It shows an icon, if it has one, until it is given a thumbnail."""

    def __init__(self, title: str, note: str = "", tip: str = "", icon_name: str = "") -> None:
        """Make a card. All its texts are plain."""
        super().__init__()
        self.title, self.note, self.icon_name = title, note, icon_name
        self.thumbnail: Thumbnail | None = None
        self.setText(escape_menu_text(title))
        self.setToolTip(escape_tip(tip))
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    @property
    def shown_note(self) -> str:
        """As much of the note as fits on the card."""
        return self.fontMetrics().elidedText(self.note, Qt.TextElideMode.ElideRight, self.width() - 2 * _PADDING)

    def compute_size(self, width: int, title_lines: int) -> QSize:
        """Return the card's size at this width, with room for a title of so many lines."""
        words = (title_lines + 1) * self.fontMetrics().lineSpacing()
        return QSize(width, round(_PICTURE_SHAPE * width) + words + 2 * _PADDING)

    def title_fits(self, width: int) -> bool:
        """Tell whether the title takes only one line on a card of this width."""
        return QFontMetrics(self._make_title_font()).horizontalAdvance(self.title) <= width - 2 * _PADDING

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Take Enter as a click, as well as Space."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        """Draw the card."""
        theme, lit = get_theme(), self.underMouse() or self.hasFocus()
        picture = QRect(0, 0, self.width(), round(_PICTURE_SHAPE * self.width()) + GAP)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.accent if lit else theme.rule), 1))
            painter.setBrush(QColor(theme.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), _CORNER, _CORNER)
            if self.thumbnail:
                self.thumbnail.paint(painter, QRectF(picture).adjusted(16, 13, -16, -GAP), theme)
            elif self.icon_name:
                square = QRect(0, 0, _ICON_SIZE, _ICON_SIZE)
                square.moveCenter(picture.center())
                icon(self.icon_name, theme.faint_arc).paint(painter, square)
            self._paint_words(painter, self.rect().adjusted(_PADDING, picture.height(), -_PADDING, -_PADDING))

    def _paint_words(self, painter: QPainter, area: QRect) -> None:
        theme, line = get_theme(), self.fontMetrics().lineSpacing()
        painter.setPen(QColor(theme.ink))
        painter.setFont(self._make_title_font())
        title = self.title
        if area.height() < 3 * line:
            title = painter.fontMetrics().elidedText(title, Qt.TextElideMode.ElideMiddle, area.width())
        used = painter.drawText(area.adjusted(0, 0, 0, -line), _TOP_LEFT | Qt.TextFlag.TextWordWrap, title)
        painter.setPen(QColor(theme.muted))
        painter.setFont(self.font())
        painter.drawText(area.left(), used.bottom() + 3 + self.fontMetrics().ascent(), self.shown_note)

    def _make_title_font(self) -> QFont:
        font = self.font()
        font.setBold(True)
        return font


class Shelf(QWidget):
    """A heading over a grid of cards. It is hidden while it has none."""

    def __init__(self, heading: str, *, one_row: bool = False) -> None:
        """With `one_row`, cards that do not fit in the row are left out, and long titles are cut short."""
        super().__init__()
        self.cards: Sequence[Card] = ()
        self._one_row = one_row
        self._heading = make_plain_label(heading, "heading")
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(CARD_GAP)
        self._grid.setVerticalSpacing(GAP)
        self._grid.setAlignment(_TOP_LEFT)
        self._grid.addWidget(self._heading, 0, 0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_cards(self, cards: Sequence[Card]) -> None:
        """Replace the cards. `arrange` then places them."""
        for card in set(self.cards) - set(cards):
            self._grid.removeWidget(card)
            card.hide()
            card.deleteLater()
        self.cards = cards
        self.setVisible(bool(cards))

    def arrange(self, columns: int, card_width: int) -> None:
        """Place the cards in rows."""
        wrapped = not (self._one_row or all(card.title_fits(card_width) for card in self.cards))
        for place, card in enumerate(self.cards):
            self._grid.removeWidget(card)
            card.setFixedSize(card.compute_size(card_width, 2 if wrapped else 1))
            self._grid.addWidget(card, 1 + place // columns, place % columns)
            card.setVisible(place < columns or not self._one_row)
