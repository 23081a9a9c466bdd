"""Flat buttons for commands that are in the menus too."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QToolButton


def button(action: QAction, words: str = "") -> QToolButton:
    """A flat button for a command. A click leaves the focus on the canvas, so that Esc still works there."""
    flat = QToolButton(autoRaise=True)
    flat.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if words:
        action.setIconText(words)
        flat.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    flat.setDefaultAction(action)
    return flat


def button_row(actions: Mapping[str, QAction]) -> QHBoxLayout:
    row = QHBoxLayout()
    row.setContentsMargins(4, 2, 4, 2)
    row.setSpacing(0)
    for words, action in actions.items():
        row.addWidget(button(action, words))
    row.addStretch()
    return row
