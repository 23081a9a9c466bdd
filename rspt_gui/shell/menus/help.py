"""The Help menu."""

import sys
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMessageBox, QWidget

from rspt_core.model.errors import RsptError
from rspt_gui.common.commands import Commands
from rspt_gui.common.launcher import add_launcher
from rspt_gui.common.widgets import message_box, sentence, show_error
from rspt_gui.dialogs.about import show_about
from rspt_gui.dialogs.manual import show_manual
from rspt_gui.dialogs.shortcuts import show_shortcuts


def install(commands: Commands, parent: QWidget) -> None:
    add = partial(commands.add, "Help")
    add("&Manual", partial(show_manual, parent), "Shift+F1", "book-open-outline")
    add("&Keys and gestures", partial(show_shortcuts, commands, parent), "F1", "keyboard-outline")
    if sys.platform != "darwin":
        tip = "Put the program in this computer's menu, and open .rspt files with a double-click"
        add("Add a &launcher", partial(_add_launcher, parent), tip=tip)
    add("&About RSPT Studio", partial(show_about, parent)).setMenuRole(QAction.MenuRole.AboutRole)


def _add_launcher(parent: QWidget) -> None:
    try:
        message_box(parent, "Add a launcher", add_launcher(), QMessageBox.Icon.Information).open()
    except RsptError as error:
        show_error(parent, "Add a launcher", sentence(str(error)))
