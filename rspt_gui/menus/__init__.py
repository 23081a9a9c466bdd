"""The commands of each menu."""

from typing import TYPE_CHECKING

from rspt_gui.menus import context, edit, file, help, network, solve, view

if TYPE_CHECKING:
    from rspt_gui.window import Window


def install(window: "Window") -> None:
    for menu in (file, edit, network, solve, view, help, context):
        menu.install(window)
