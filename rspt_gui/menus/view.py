"""The View menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QWidget

from rspt_gui.appearance import CHOICES, choose_theme, chosen_theme
from rspt_gui.commands import plain_name
from rspt_gui.places import settings

if TYPE_CHECKING:
    from rspt_gui.window import Window

_ZOOM_STEP = 1.3
_OPTIONS = {
    "intervals": ("Show &intervals", ""),
    "other_arcs": ("Show arcs o&utside the tree", ""),
    "cycles": ("Mark arcs that close a &cycle", "While no tree is on show"),
    "child_to_parent": ("&Arrows from child to parent", "As RPL draws them; the network stays as it is"),
}


def install(window: "Window") -> None:
    commands, canvas = window.commands, window.canvas
    add = partial(commands.add, "View")
    add("&Fit to window", canvas.fit, "F;Ctrl+0", "fit-to-screen-outline", within=canvas)
    add("&Zoom in", partial(canvas.zoom_by, _ZOOM_STEP), "+;=;Ctrl++", "magnify-plus-outline", within=canvas)
    add("Zoom &out", partial(canvas.zoom_by, 1 / _ZOOM_STEP), "-;Ctrl+-", "magnify-minus-outline", within=canvas)
    add("Actual siz&e", lambda: canvas.zoom_by(1 / canvas.camera.zoom), "0", within=canvas)
    commands.separate("View")
    add("Snap to &grid", canvas.set_snapping, "G", checked=False, within=canvas)
    for name, (text, tip) in _OPTIONS.items():
        add(text, partial(_set_option, window, name), tip=tip, checked=getattr(canvas.scene.options, name))
    commands.separate("View")
    _add_pane(window, "&Side panel", "F9", window.side)
    _add_pane(window, "&Plots", "Shift+F9", window.bottom_tabs)
    add("Go to the canvas or the &table", partial(_swap_focus, window), "F6")
    _add_themes(window)


def _set_option(window: "Window", name: str, on: bool) -> None:
    window.canvas.set_options(**{name: on})


def _add_pane(window: "Window", text: str, keys: str, pane: QWidget) -> None:
    key = f"layout/hide {plain_name(text).lower()}"
    shown = not settings().value(key, False, bool)
    action = window.commands.add("View", text, pane.setVisible, keys, checked=shown)
    action.toggled.connect(lambda on: settings().setValue(key, not on))
    if not shown:
        pane.hide()


def _swap_focus(window: "Window") -> None:
    if window.canvas.hasFocus():
        window.reveal(window.side_tabs.currentWidget())
        window.side_tabs.setFocus(Qt.FocusReason.TabFocusReason)
    else:
        window.canvas.setFocus()


def _add_themes(window: "Window") -> None:
    menu = window.commands.menu("View/T&heme")
    group = QActionGroup(menu)
    for choice in CHOICES:
        action = menu.addAction(f"&{choice.capitalize()}", partial(choose_theme, choice))
        action.setCheckable(True)
        group.addAction(action)
    menu.aboutToShow.connect(lambda: group.actions()[CHOICES.index(chosen_theme())].setChecked(True))
