"""Help ▸ Manual: the pages of docs/, which need no network and no browser."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QCursor,
    QDesktopServices,
    QImage,
    QKeySequence,
    QResizeEvent,
    QShortcut,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QGridLayout, QLineEdit, QListWidget, QTextBrowser, QToolTip, QWidget

from rspt_gui.common.paths import find_manual_folder

# As in the README: the guides first, then the reference, then the pages for developers.
_PAGE_ORDER = (
    "manual", "keys", "drawing", "traces", "scenarios", "limits", "criteria", "tradeoff", "teaching", "exercises",
    "figures", "program", "formats", "tables", "command-line", "experiments", "python", "python-reference",
    "own-algorithm", "algorithms", "proofs", "benchmarks", "glossary", "architecture",
)  # fmt: skip
_LIST_WIDTH = 270
_MARGIN = 18


class ManualPage(QTextBrowser):
    """Shows one Markdown page, with its pictures scaled to fit."""

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page")
        self.path = Path()

    def show_page(self, path: Path, anchor: str = "") -> None:
        """Load a page, and scroll to the heading with this anchor."""
        self.path = path
        document = self.document()
        document.setDocumentMargin(_MARGIN)
        document.setBaseUrl(QUrl.fromLocalFile(f"{path.parent}/"))
        # With HTML, a name in angle brackets would vanish.
        dialect = QTextDocument.MarkdownFeature.MarkdownDialectGitHub | QTextDocument.MarkdownFeature.MarkdownNoHTML
        # Qt would show the backslash before a bar in a table.
        document.setMarkdown(path.read_text("utf-8").replace("\\|", "∣"), dialect)
        self._adjust_spacing()
        self._fit_pictures()
        for block in self._list_blocks():
            if block.blockFormat().headingLevel() and _make_anchor(block.text()) == anchor:
                self.setTextCursor(QTextCursor(block))
                self.verticalScrollBar().setValue(round(document.documentLayout().blockBoundingRect(block).top()))
                return
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Scale the pictures to the new width."""
        super().resizeEvent(event)
        self._fit_pictures()

    def _list_blocks(self) -> list[QTextBlock]:
        return [self.document().findBlockByNumber(number) for number in range(self.document().blockCount())]

    def _adjust_spacing(self) -> None:
        for block in self._list_blocks():
            layout = block.blockFormat()
            if layout.headingLevel():
                layout.setTopMargin(_MARGIN)
                layout.setBottomMargin(6)
            elif layout.nonBreakableLines():  # code
                layout.setLeftMargin(_MARGIN)
                layout.setNonBreakableLines(False)
            QTextCursor(block).setBlockFormat(layout)
        for table in self.document().rootFrame().childFrames():
            if isinstance(table, QTextTable):
                style = table.format()
                style.setCellPadding(5)
                style.setTopMargin(8)
                style.setBottomMargin(8)
                table.setFormat(style)

    def _fit_pictures(self) -> None:
        available = self.viewport().width() - 3 * _MARGIN
        found = self.document().find("\ufffc")  # stands for each picture
        while not found.isNull():
            picture = found.charFormat().toImageFormat()
            image = QImage(str(self.path.parent / picture.name()))
            if not image.isNull():
                width = min(image.width(), max(available, 100))
                # Qt would shrink it without smoothing.
                pixels = min(image.width(), round(width * self.devicePixelRatioF()))
                smooth = image.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
                address = self.document().baseUrl().resolved(QUrl(picture.name()))
                self.document().addResource(QTextDocument.ResourceType.ImageResource, address, smooth)
                picture.setWidth(width)
                found.setCharFormat(picture)
            found = self.document().find("\ufffc", found)


class ManualDialog(QDialog):
    """The manual's window: a list of pages, a search field and the open page."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        order = {name: place for place, name in enumerate(_PAGE_ORDER)}
        self._paths = sorted(
            find_manual_folder().glob("*.md"), key=lambda path: (order.get(path.stem, len(order)), path)
        )
        self.page, self.contents = ManualPage(), QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setFixedWidth(_LIST_WIDTH)
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.addItems([path.read_text("utf-8").partition("\n")[0].lstrip("# ") for path in self._paths])
        self.search = QLineEdit(placeholderText="Search, then press Enter", clearButtonEnabled=True)
        self.search.setFixedWidth(_LIST_WIDTH)
        grid = QGridLayout(self)
        grid.addWidget(self.search, 0, 0)
        grid.addWidget(self.contents, 1, 0)
        grid.addWidget(self.page, 0, 1, 2, 1)
        self.resize(1070, 660)
        self.contents.currentRowChanged.connect(lambda row: self.page.show_page(self._paths[row]))
        self.page.anchorClicked.connect(self._follow)
        self.search.returnPressed.connect(self._find_next)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Find), self).activated.connect(self.search.setFocus)
        self.contents.setCurrentRow(0)

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        path = self.page.path.with_name(link.fileName()) if link.fileName() else self.page.path
        if path in self._paths:
            self.contents.setCurrentRow(self._paths.index(path))
            self.page.show_page(path, link.fragment())
        else:
            QToolTip.showText(QCursor.pos(), f"{link.fileName()} comes with the source code.", self)

    def _find_next(self) -> None:
        """Find the search text on this page, or else on the next page that has it."""
        words, row = self.search.text(), self.contents.currentRow()
        if not words or self.page.find(words):
            return
        for other in [*range(row + 1, len(self._paths)), *range(row + 1)]:
            if words.casefold() in self._paths[other].read_text("utf-8").casefold():
                self.contents.setCurrentRow(other)
                self.page.moveCursor(QTextCursor.MoveOperation.Start)
                if self.page.find(words):
                    return
        QToolTip.showText(self.search.mapToGlobal(self.search.rect().bottomLeft()), "No page has these words.", self)


def show_manual(parent: QWidget) -> None:
    """Open the manual, or bring it to the front."""
    dialog = parent.findChild(ManualDialog) or ManualDialog(parent)
    dialog.show()
    dialog.raise_()
    dialog.activateWindow()


def _make_anchor(heading: str) -> str:
    """Return a heading's anchor, formed as GitHub forms it."""
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
