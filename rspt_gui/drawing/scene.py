"""Everything that decides what a picture of the network shows, apart from the camera."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.common.theme import LIGHT, Theme
from rspt_gui.document.selection import Selection
from rspt_gui.document.sketch import Sketch
from rspt_gui.document.structure import Structure, numbers
from rspt_gui.drawing.overlay import Overlay, Style


@dataclass(frozen=True)
class ViewOptions:
    scale: float = 1.0  # of type, lines and nodes, as far as the nodes' spacing leaves room
    child_to_parent: bool = False  # arrows as RPL draws them
    intervals: bool = True
    other_arcs: bool = True  # those outside the tree, while there is one
    cycles: bool = True  # mark the arcs that close a cycle, while there is no tree
    backups: bool = False  # each node's backup parent, while there is a tree
    heading: bool = False  # the overlay's title and caption, above the drawing; for presenting


@dataclass(frozen=True, eq=False)
class Scene:
    sketch: Sketch
    overlay: Overlay = field(default_factory=Overlay)
    options: ViewOptions = field(default_factory=ViewOptions)
    theme: Theme = LIGHT
    selection: Selection = field(default_factory=Selection)
    moving: Ints = field(default_factory=numbers)  # nodes being dragged

    @property
    def marks(self) -> "OverlayRows":
        return _marks(self.sketch.structure, self.overlay)


class OverlayRows:
    """An overlay in the row numbers of one structure."""

    def __init__(self, structure: Structure, overlay: Overlay) -> None:
        self.tree = structure.arcs_named((parent, node) for node, parent in overlay.tree.items())
        self.styled: list[tuple[Style, Ints]] = [
            (highlight.style, structure.arcs_named(highlight.arcs)) for highlight in overlay.highlights
        ]
        self.emphasised = np.unique(np.concatenate([self.tree, *(rows for _, rows in self.styled)]))
        self.marked = structure.nodes_named(overlay.marked)
        self.values: Floats = np.array([overlay.values.get(name, np.nan) for name in structure.names], dtype=float)
        largest = float(np.nanmax(np.abs(self.values), initial=0.0)) if len(self.values) else 0.0
        self.top = largest if overlay.values_top is None else overlay.values_top
        fits = overlay.arc_costs is not None and len(overlay.arc_costs) == len(structure.ends)
        self.arc_costs = overlay.arc_costs if fits else None


@lru_cache(maxsize=1)
def _marks(structure: Structure, overlay: Overlay) -> OverlayRows:
    return OverlayRows(structure, overlay)
