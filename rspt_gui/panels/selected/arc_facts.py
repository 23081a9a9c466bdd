"""Says what the selected arc does in the tree on the canvas, or what using it would change."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from rspt_core import Result, RsptError, evaluate
from rspt_core.evaluation.objectives import find_objective
from rspt_core.support.wording import SHORT_DIGITS, count
from rspt_gui.common.batching import once_per_batch
from rspt_gui.common.widgets import make_wrapping_label, sentence
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.drawing.primitives.text import shorten
from rspt_gui.results.display import ResultDisplay
from rspt_gui.results.headline import name_total
from rspt_gui.tasks.job import Job, JobControl


class ArcFacts(QWidget):
    """Gives the load of an arc of the tree. For any other arc, it scores the tree that uses this one."""

    def __init__(self, display: ResultDisplay) -> None:
        super().__init__()
        self._display = display
        self._described: tuple[object, ...] = ()
        self._job = Job(self)
        self.heading, self.facts = make_wrapping_label("heading"), make_wrapping_label("muted")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.heading)
        column.addWidget(self.facts)
        display.changed.connect(self._refresh)
        display.document.selection_changed.connect(self._refresh)
        self.hide()

    @once_per_batch
    def _refresh(self) -> None:
        display, document = self._display, self._display.document
        if display.held:
            self._job.abandon()
            self._described = ()
            return
        selection, structure, run = document.selection, document.structure, document.current_run
        ends = None
        if selection.arcs.size == 1 and not selection.nodes.size:
            (ends,) = structure.pairs(selection.arcs)
        tree = display.shown.tree if display.shown else None
        # A what-if case or a replay may have been scored under other rules than the document's.
        can_score = run is not None and tree is run.result and not display.hidden
        self.setVisible(ends is not None)
        if (described := (ends, tree, structure, can_score)) == self._described:
            return
        self._described = described
        self._job.abandon()
        if ends is None:
            return
        tail, head = ends
        self.heading.setVisible(tree is not None)
        if tree is None:
            self.facts.setText(f"This arc lets {shorten(head)} choose {shorten(tail)} as its parent.")
        elif tree.parent.get(head) == tail:
            others = f" and {count(tree.load[head], 'other node')}" if tree.load.get(head) else " alone"
            self.heading.setText("In the tree")
            self.facts.setText(f"It carries the packets of {shorten(head)}{others}.")
        else:
            self.heading.setText("Not in the tree")
            obstacle = _find_obstacle(tree, tail, head)
            present = obstacle or f"The parent of {shorten(head)} is {shorten(tree.parent[head])}."
            self.facts.setText(present)
            if can_score and not obstacle:
                work = partial(_describe_swap, structure, tree, tail, head)
                self._job.run(
                    work, lambda text: self.facts.setText(f"{present} {text}"), unhurried=bool(run and run.live)
                )


def _find_obstacle(tree: Result, tail: str, head: str) -> str:
    """Return why `head` cannot simply take `tail` as its parent, or "" if it can."""
    if head not in tree.parent:
        is_root = head in tree.parent.values()
        return f"{shorten(head)} {'is a root, and needs no parent' if is_root else 'has no parent in this tree'}."
    if tail in tree.parent and head in tree.path(tail):
        return f"{shorten(tail)} sends through {shorten(head)}, so this arc would close a loop."
    return ""


def _describe_swap(structure: NetworkArrays, tree: Result, tail: str, head: str, _control: JobControl) -> str:
    """Score the tree in which `head` takes `tail` as its parent, and return a sentence that compares the totals."""
    try:
        swapped = evaluate(structure.network, {**tree.parent, head: tail})
    except RsptError as error:
        return sentence(f"it cannot take {shorten(tail)} instead: {error.message}")
    objective, total = find_objective(structure.rules), name_total(structure.rules).lower()
    before, after = (objective.format_score(each.cost, SHORT_DIGITS) for each in (tree, swapped))
    change = f"still be {after}" if before == after else f"be {after} instead of {before}"
    return f"With {shorten(tail)} in its place, and no other change, the {total} would {change}."
