"""The Help menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction

from rspt_gui.dialogs.about import show_about
from rspt_gui.dialogs.shortcuts import show_shortcuts

if TYPE_CHECKING:
    from rspt_gui.window import Window


def install(window: "Window") -> None:
    add = partial(window.commands.add, "Help")
    add("&Keys and gestures", partial(show_shortcuts, window.commands, window), "F1", "keyboard-outline")
    add("&About RSPT Studio", partial(show_about, window)).setMenuRole(QAction.MenuRole.AboutRole)
