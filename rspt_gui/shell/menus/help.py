"""The Help menu."""

from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from rspt_gui.common.commands import Commands
from rspt_gui.dialogs.about import show_about
from rspt_gui.dialogs.shortcuts import show_shortcuts


def install(commands: Commands, parent: QWidget) -> None:
    add = partial(commands.add, "Help")
    add("&Keys and gestures", partial(show_shortcuts, commands, parent), "F1", "keyboard-outline")
    add("&About RSPT Studio", partial(show_about, parent)).setMenuRole(QAction.MenuRole.AboutRole)
