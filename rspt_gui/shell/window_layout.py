"""Lays the window's panes out, and remembers their sizes from one start to the next."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from rspt_gui.common.paths import settings

_SIZE = QSize(1280, 800)
_FRAME = QSize(4, 32)  # the title bar and borders, whose true size is known only once the window is shown


def stacked(*parts: QWidget) -> QWidget:
    """A widget that holds the parts one above the other. The last takes the spare room."""
    holder = QWidget()
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for part in parts:
        column.addWidget(part, part is parts[-1])
    return holder


def side_by_side(main: QWidget, pane: QWidget) -> QWidget:
    holder = QWidget()
    row = QHBoxLayout(holder)
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(0)
    row.addWidget(main, 1)
    row.addWidget(pane)
    return holder


def split(direction: Qt.Orientation, main: QWidget, pane: QWidget, size: int) -> QSplitter:
    splitter = QSplitter(direction, childrenCollapsible=False, handleWidth=1)
    splitter.addWidget(main)
    splitter.addWidget(pane)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([1, size])
    return splitter


def restore_layout(window: QWidget, columns: QSplitter) -> None:
    stored = settings()
    window.resize(_SIZE.boundedTo(window.screen().availableSize() - _FRAME))
    for key, restore in (("geometry", window.restoreGeometry), ("columns", columns.restoreState)):
        if isinstance(state := stored.value(f"layout/{key}"), QByteArray):
            restore(state)


def save_layout(window: QWidget, columns: QSplitter) -> None:
    stored = settings()
    stored.setValue("layout/geometry", window.saveGeometry())
    stored.setValue("layout/columns", columns.saveState())
