"""The canvas's context menu: those commands of the other menus that suit what is selected."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu

if TYPE_CHECKING:
    from rspt_gui.window import Window

_ON_PAPER = (("Add node", "Add note", "Paste"), ("Select all", "Fit to window", "Network/Layout"))
_ON_NODES = ("Rename or edit", "Make root", "Link to")
_ON_ARCS = ("Set intervals", "Scale intervals", "Widen intervals", "Reverse", "Make two-way")
_ON_ANYTHING = ("Cut", "Copy", "Duplicate", "Delete")


def install(window: "Window") -> None:
    window.canvas.menu_requested.connect(partial(_pop_up, window))


def _pop_up(window: "Window", position: QPoint) -> None:
    selection, commands = window.document.selection, window.commands
    groups = (
        _ON_NODES * (len(selection) == 1 and not selection.arcs.size),
        ("Network/Align",) * (len(selection.nodes) > 1),
        _ON_ARCS * bool(selection.arcs.size),
        _ON_ANYTHING,
    )
    menu = QMenu(window.canvas)
    menu.installEventFilter(commands)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    for group in groups if selection else _ON_PAPER:
        actions = [commands.menu(name).menuAction() if "/" in name else commands[name] for name in group]
        menu.addActions([action for action in actions if action.isEnabled()])
        menu.addSeparator()
    menu.popup(position)
