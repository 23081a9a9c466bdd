"""The Edit menu."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtGui import QAction

from rspt_gui.canvas import questions
from rspt_gui.canvas.tools import ArcTool, NodeTool, Tool
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import menu_text
from rspt_gui.document.document import Document
from rspt_gui.document.editing import edits
from rspt_gui.document.selection import Selection
from rspt_gui.document.structure import numbers
from rspt_gui.drawing.primitives.text import shortened
from rspt_gui.shell import clipboard


def install(commands: Commands, canvas: Canvas, tell: Callable[[Sequence[str]], None]) -> None:
    _add_history(commands, canvas.document)
    document = canvas.document
    add = partial(commands.add, "Edit")
    on_selection = partial(add, enabled=lambda: document.selection)
    on_nodes = partial(add, enabled=lambda: document.structure.names)
    commands.separate("Edit")
    on_selection("Cu&t", partial(clipboard.cut, canvas), "Ctrl+X", "content-cut")
    on_selection("&Copy", partial(clipboard.copy, canvas), "Ctrl+C", "content-copy")
    add(
        "&Paste",
        partial(clipboard.paste, canvas, tell),
        "Ctrl+V",
        "content-paste",
        "A copied part, or spreadsheet rows",
    )
    on_selection("D&uplicate", partial(clipboard.duplicate, canvas), "Ctrl+D")
    on_selection(
        "&Delete",
        lambda: document.do(edits.delete(document.sketch, document.selection)),
        "Del;Backspace",
        "delete-outline",
        within=canvas,
    )
    commands.separate("Edit")
    add("Select &all", partial(_select_all, canvas), "Ctrl+A")
    on_nodes("&Find node…", partial(questions.ask_search, canvas), "Ctrl+F", "magnify")
    on_nodes("Ne&xt node", partial(_step_node, canvas, 1), "];Ctrl+Down", within=canvas)
    on_nodes("Pre&vious node", partial(_step_node, canvas, -1), "[;Ctrl+Up", within=canvas)
    commands.separate("Edit")
    _add_tools(commands, canvas)


def _add_history(commands: Commands, document: Document) -> None:
    history, add = document.history, partial(commands.add, "Edit")
    undo = add("Undo", history.undo, "Ctrl+Z", "undo", enabled=history.canUndo)
    redo = add("Redo", history.redo, "Ctrl+Shift+Z;Ctrl+Y", "redo", enabled=history.canRedo)
    for action, signal in ((undo, history.undoTextChanged), (redo, history.redoTextChanged)):
        signal.connect(partial(_name_step, action))


def _name_step(action: QAction, step: str) -> None:
    step = shortened(step[:1].lower() + step[1:], 60)
    action.setText(menu_text(f"{action.objectName()} {step}".strip()))


def _add_tools(commands: Commands, canvas: Canvas) -> None:
    tools = {
        commands.add("Edit", text, partial(_take, canvas, tool), key, icon, tip, False, within=canvas): tool
        for tool, text, key, icon, tip in (
            (canvas.select_tool, "&Select tool", "V", "cursor-default-outline", "Select, move, and draw from edges"),
            (NodeTool(canvas), "&Node tool", "N", "plus-circle-outline", "Each click adds a node"),
            (ArcTool(canvas), "A&rc tool", "A", "ray-start-arrow", "Drag from any part of a node to another"),
        )
    }

    def show_tool() -> None:
        for action, tool in tools.items():
            action.setChecked(tool is canvas.tool)

    canvas.tool_changed.connect(show_tool)
    show_tool()


def _take(canvas: Canvas, tool: Tool, _checked: bool) -> None:
    canvas.use(tool)
    canvas.setFocus()


def _select_all(canvas: Canvas) -> None:
    sketch = canvas.document.sketch
    sizes = len(sketch.xy), len(sketch.structure.ends), len(sketch.annotations)
    canvas.document.select(Selection(*map(np.arange, sizes)))


def _step_node(canvas: Canvas, step: int) -> None:
    document = canvas.document
    selected = document.selection.nodes
    node = (selected[0] + step if selected.size else min(step, 0)) % len(document.sketch.xy)
    document.select(Selection(nodes=numbers([node])))
    canvas.reveal(document.sketch.xy[[node]])
