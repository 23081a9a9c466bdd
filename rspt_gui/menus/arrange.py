"""The Layout and Align submenus: what only moves nodes."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from rspt_core import layout
from rspt_core.model.arrays import Floats
from rspt_gui.commands import plain_name
from rspt_gui.document import arranging
from rspt_gui.document.edits import Edit
from rspt_gui.worker import Channel

if TYPE_CHECKING:
    from rspt_gui.window import Window

_LAYOUTS = {
    "&Layered": "Layers by hops from the root, with few crossings, first of all in the tree on show",
    "&Radial": "Rings round the root, following the tree on show",
    "&Force": "Linked nodes pull together",
    "&Tree": "No arcs of the tree on show cross",
}
_LINES: dict[str, tuple[int, Callable[[Floats], float]]] = {
    "Align &left": (0, np.min),
    "Align in a &column": (0, np.mean),
    "Align &right": (0, np.max),
    "Align &top": (1, np.min),
    "Align in a r&ow": (1, np.mean),
    "Align &bottom": (1, np.max),
}


def install(window: "Window") -> None:
    commands, document, menu = window.commands, window.document, "Network/&Align"
    for key, (text, tip) in enumerate(_LAYOUTS.items(), 1):
        run = partial(_lay_out, window, plain_name(text))
        commands.add(
            "Network/La&yout", f"{text} layout", run, f"Ctrl+{key}", tip=tip, enabled=lambda: document.structure.names
        )

    def arrange(edit: Callable[..., Edit], text: str, *how: object) -> None:
        document.do(edit(document.sketch, plain_name(text), document.selection.nodes, *how))

    for text, how in _LINES.items():
        align = partial(arrange, arranging.align, text, *how)
        commands.add(menu, text, align, enabled=lambda: len(document.selection.nodes) > 1)
    commands.separate(menu)
    for axis, text in enumerate(("Distribute &horizontally", "Distribute &vertically")):
        distribute = partial(arrange, arranging.distribute, text, axis)
        commands.add(menu, text, distribute, enabled=lambda: len(document.selection.nodes) > 2)


def _lay_out(window: "Window", name: str) -> None:
    document, canvas = window.document, window.canvas
    structure, shown = document.structure, canvas.scene.marks.tree
    graph = len(structure.names), structure.ends, structure.root

    def work(channel: Channel) -> Floats:
        if name == "Force":
            return layout.force(*graph, channel.stop.is_set)
        if name == "Layered":
            return layout.following_tree(layout.layered(*graph), structure.ends[shown])
        return (layout.radial if name == "Radial" else layout.tidy_tree)(*graph, structure.ends[shown])

    def apply(xy: Floats) -> None:
        if document.structure.names != structure.names:
            window.say("The nodes changed meanwhile, so the layout was dropped.")
            return
        document.do(arranging.lay_out(document.sketch, f"{name} layout", xy))
        canvas.fit()

    window.tasks.run(f"{name} layout", work, apply)
