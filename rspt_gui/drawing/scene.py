"""Everything that decides what a picture of the network shows, apart from the camera."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from rspt_core.formats import Annotation
from rspt_core.model.arrays import Flags, Floats, Ints
from rspt_core.model.frozen import Frozen
from rspt_core.model.topology import list_successors, search_breadth_first
from rspt_gui.common.theme import LIGHT, Theme
from rspt_gui.document.selection import Selection
from rspt_gui.document.sketch import DrawnNetwork
from rspt_gui.document.structure import NetworkArrays, as_rows
from rspt_gui.drawing.overlay import MarkStyle, Overlay, Style

MAX_DETAILED_ARCS = 400

_PATH_STYLES = ("path", "rival", "route", "examined", "refused")


@dataclass(frozen=True)
class ViewOptions:
    """The user's choices of what the drawing shows."""

    scale: float = 1.0  # of type, lines and nodes, as far as the nodes' spacing leaves room
    child_to_parent: bool = False  # arrows as RPL draws them
    intervals: bool = True
    other_arcs: bool = True  # those outside the tree, while there is one
    cycles: bool = True  # mark the arcs that close a cycle, while there is no tree
    backups: bool = False  # each node's backup parent, while there is a tree
    notes: bool = True
    legend: bool = True
    heading: bool = False  # the overlay's title and caption, above the drawing; for figures


class LegendMargins(NamedTuple):
    """The pixels that controls take up to the left and to the right of the legend, and the height that they need."""

    left: float = 0.0
    right: float = 0.0
    height: float = 0.0


@dataclass(frozen=True, eq=False)
class Scene(Frozen):
    """A network with its positions, overlay, options, theme and selection: all that a picture is made from."""

    sketch: DrawnNetwork
    overlay: Overlay = field(default_factory=Overlay)
    options: ViewOptions = field(default_factory=ViewOptions)
    theme: Theme = LIGHT
    selection: Selection = field(default_factory=Selection)
    moving: Ints = field(default_factory=as_rows)  # nodes being dragged
    subtree: str | None = None  # the node whose subtree is shown alone
    legend_margins: LegendMargins = field(default_factory=LegendMargins)

    @property
    def marks(self) -> "OverlayRows":
        """The overlay and the rules, as row numbers of the network's nodes and arcs."""
        return _find_overlay_rows(self.sketch.structure, self.overlay)

    @property
    def notes(self) -> tuple[Annotation, ...]:
        """The notes to draw."""
        return self.sketch.annotations if self.options.notes and self.subtree is None else ()

    @property
    def subtree_nodes(self) -> list[int]:
        """The nodes of the subtree that is shown alone, or none while the whole network is shown."""
        top = self.sketch.structure.index.get(self.subtree) if self.subtree is not None else None
        return [] if top is None else self.marks.find_subtree(top)

    @property
    def shown_nodes(self) -> Flags:
        """Whether each node is drawn. Besides a subtree, the selection and the highlighted paths always are."""
        subtree, ends = self.subtree_nodes, self.sketch.structure.ends
        shown = np.full(len(self.sketch.xy), not subtree)
        if subtree:
            for nodes in (subtree, self.selection.nodes, ends[self.selection.arcs], ends[self.marks.paths]):
                shown[nodes] = True
        return shown

    @property
    def has_tree(self) -> bool:
        """Whether an up-to-date tree or highlight is shown."""
        return bool(self.marks.emphasised.size) and not self.overlay.out_of_date

    @property
    def backup_arcs(self) -> Ints:
        """The arcs to draw as coming from backup parents."""
        return self.marks.backup if self.options.backups and self.has_tree else as_rows()

    @property
    def closing_arcs(self) -> Ints:
        """The arcs to mark as closing a cycle: none while a tree is on show, or where cycles are the norm."""
        structure = self.sketch.structure
        closing = structure.topology.closing_arcs
        is_news = len(structure.ends) <= MAX_DETAILED_ARCS and has_stray_cycles(structure)
        return closing if self.options.cycles and is_news and not self.has_tree else as_rows()


def has_stray_cycles(structure: NetworkArrays) -> bool:
    """Return whether so few arcs close a cycle that they may be slips in what was meant as a DODAG."""
    closing = len(structure.topology.closing_arcs)
    return 0 < closing <= max(3, len(structure.ends) / 4) and not is_two_way(structure)


def is_two_way(structure: NetworkArrays) -> bool:
    """Return whether every arc has one in the opposite direction."""
    return bool((structure.find(structure.ends[:, ::-1]) >= 0).all())


class OverlayRows:
    """An overlay, and the rules that go with it, in the row numbers of one structure."""

    def __init__(self, structure: NetworkArrays, overlay: Overlay) -> None:
        nodes, arcs = structure.find_node_rows, structure.find_arc_rows
        self.tree = arcs(zip(overlay.tree.values(), overlay.tree, strict=True))
        self.styled: list[tuple[Style, Ints]] = [(each.style, arcs(each.arcs)) for each in overlay.highlights]
        self.emphasised = np.unique(np.concatenate([self.tree, *(rows for _, rows in self.styled)]))
        self.paths = np.concatenate([as_rows(), *(rows for style, rows in self.styled if style in _PATH_STYLES)])
        self.explained = arcs(overlay.arc_texts)
        self._structure, self._overlay = structure, overlay
        self._subtrees: dict[int, list[int]] = {}
        self.changed = nodes(overlay.changed)
        self.rings: list[tuple[MarkStyle, Ints]] = [(mark.style, nodes(mark.nodes)) for mark in overlay.node_marks]
        self.rings.append(("current", nodes(overlay.marked)))
        self.values: Floats = np.array([overlay.values.get(name, np.nan) for name in structure.names], dtype=float)
        largest = float(np.nanmax(np.abs(self.values), initial=0.0)) if len(self.values) else 0.0
        self.top = largest if overlay.values_top is None else overlay.values_top
        pointed_out = overlay.top_label and largest and not overlay.hidden
        self.worst = np.flatnonzero(self.values == largest) if pointed_out else as_rows()
        fits = overlay.arc_costs is not None and len(overlay.arc_costs) == len(structure.ends)
        self.arc_costs = overlay.arc_costs if fits else None

        self.rules = rules = structure.rules if overlay.rules is None else overlay.rules
        self.off = nodes(sorted(rules.off))
        self.roots = np.union1d(as_rows([] if structure.root is None else [structure.root]), nodes(rules.extra_roots))
        self.target = nodes([] if rules.target is None else [rules.target])
        self.leaves = nodes(sorted(rules.leaves))
        self.full, self.overloaded = as_rows(), as_rows()  # the relays at the limit on children, and past it
        if (limit := rules.max_children) is not None and not overlay.out_of_date:
            children = np.bincount(structure.ends[self.tree, 0], minlength=len(structure.names))
            children[self.roots] = 0
            self.full, self.overloaded = np.flatnonzero(children == (limit or -1)), np.flatnonzero(children > limit)
        self.pinned, self.forbidden = arcs(sorted(rules.pinned)), arcs(sorted(rules.forbidden))
        self.unreachable = np.union1d(structure.topology.unreachable, np.setdiff1d(nodes(overlay.cut_off), self.off))
        if overlay.rules is not None and overlay.tree:
            served = np.concatenate((nodes(overlay.tree), self.roots, self.off))
            self.unreachable = np.setdiff1d(np.arange(len(structure.names)), served)

    def find_subtree(self, top: int) -> list[int]:
        """Return this node and all those that send through it in the tree on show."""
        if top not in self._subtrees:
            arcs = np.concatenate([self.tree, *(rows for style, rows in self.styled if style == "new")])
            children = list_successors(len(self._structure.names), self._structure.ends[arcs])
            self._subtrees[top] = list(search_breadth_first(children, [top]))
        return self._subtrees[top]

    @cached_property
    def backup(self) -> Ints:
        """The arcs from backup parents. They are looked up only when shown, since a result computes them on demand."""
        return self._structure.find_arc_rows((parent, node) for node, parent in self._overlay.backup.items())


@lru_cache(maxsize=1)
def _find_overlay_rows(structure: NetworkArrays, overlay: Overlay) -> OverlayRows:
    return OverlayRows(structure, overlay)
