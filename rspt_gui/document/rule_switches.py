"""The rules that are either on or off for the selection. The menus and the Selected tab both offer them from here."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from rspt_core.model.arrays import Ints
from rspt_gui.document.document import Document
from rspt_gui.document.editing import rule_edits
from rspt_gui.document.editing.edits import Edit
from rspt_gui.document.sketch import Sketch
from rspt_gui.document.structure import Structure, numbers


class RuleSwitch(NamedTuple):
    text: str  # as in a menu, with & before the mnemonic
    keys: str
    tip: str
    about: Literal["nodes", "one node", "arcs"]
    members: Callable[[Structure], Ints]  # the rows for which the rule is on
    edit: Callable[[Sketch, Ints, bool], Edit]

    def rows(self, document: Document) -> Ints:
        """The selected rows that the rule could be set for."""
        rows = document.selection.arcs if self.about == "arcs" else document.selection.nodes
        return rows[:0] if self.about == "one node" and len(rows) > 1 else rows

    def is_on(self, document: Document) -> bool:
        """Whether the rule holds for all the selected rows."""
        rows = self.rows(document)
        return bool(rows.size and np.isin(rows, self.members(document.structure)).all())

    def set(self, document: Document, on: bool) -> None:
        """One undo step. Raises `InputError` if it would contradict another rule."""
        document.do(self.edit(document.sketch, self.rows(document), on))


RULE_SWITCHES = (
    RuleSwitch(
        "One of the &roots",
        "Shift+R",
        "A further root, such as a second border router. Each node may join any root",
        "nodes",
        lambda structure: numbers(structure.named_roots),
        rule_edits.set_extra_roots,
    ),
    RuleSwitch(
        "Switched &off",
        "Shift+O",
        "The node has failed: no path may use it",
        "nodes",
        lambda structure: structure.nodes_named(structure.rules.off),
        rule_edits.set_off,
    ),
    RuleSwitch(
        "The only &target",
        "Shift+T",
        "Only this node's regret counts, which gives its robust shortest path",
        "one node",
        lambda structure: structure.nodes_named([] if structure.rules.target is None else [structure.rules.target]),
        lambda sketch, rows, on: rule_edits.set_target(sketch, int(rows[0]) if on else None),
    ),
    RuleSwitch(
        "&Pinned in the tree",
        "Shift+P",
        "The tree must have this arc",
        "arcs",
        lambda structure: structure.arcs_named(structure.rules.pinned),
        rule_edits.set_pinned,
    ),
    RuleSwitch(
        "&Forbidden to the tree",
        "Shift+F",
        "The tree must not have this arc. Rivals still may, so the regret shows what the rule costs",
        "arcs",
        lambda structure: structure.arcs_named(structure.rules.forbidden),
        rule_edits.set_forbidden,
    ),
)
