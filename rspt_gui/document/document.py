"""The open document. Every change goes through its history and comes out as a signal."""

from collections.abc import Iterable
from dataclasses import fields, replace
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoGroup, QUndoStack

from rspt_core.formats import Observations
from rspt_core.formats.pipeline.project import Slide
from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.run import Run
from rspt_gui.common.batching import batch
from rspt_gui.document.contents import DocumentSnapshot
from rspt_gui.document.editing.edits import Edit
from rspt_gui.document.history import ChangeSlides, DropRuns, EditCommand, ReplaceSketch
from rspt_gui.document.origin import Origin
from rspt_gui.document.placement import Placement
from rspt_gui.document.selection import Selection
from rspt_gui.document.sketch import DrawnNetwork
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.document.tree_change import TreeUpdate, compare_trees

_MAX_OUTDATED_RUNS = 12
_SECONDS_WORTH_SAVING = 5


class _SetAside(NamedTuple):
    """The document's own state, while it visits the network of a slide."""

    sketch: DrawnNetwork
    runs: tuple[Run, ...]
    run: Run | None
    selection: Selection
    unsaved_runs: list[Run]


class Document(QObject):
    """The open network with its runs, slides, selection and undo history.

    All state is in place before the first signal of a change is sent.
    """

    changed = Signal()  # the sketch, in any way
    network_changed = Signal()  # nodes, arcs, costs, rules or scenarios; not positions or notes
    selection_changed = Signal()
    run_changed = Signal()  # the run on show, or whether it is up to date
    runs_changed = Signal()  # the kept runs
    slides_changed = Signal()
    replaced = Signal()  # other contents were opened; sent after all the signals above
    file_changed = Signal()  # the path, or whether there is unsaved work
    file_synced = Signal()  # the contents were just opened or saved

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.histories = QUndoGroup(self)  # sends Undo and Redo to the current `history`
        self._own_history, self._visit_history = QUndoStack(self.histories), QUndoStack(self.histories)
        self.histories.setActiveStack(self._own_history)
        self._own_history.cleanChanged.connect(self.file_changed)
        self._set_aside: _SetAside | None = None
        self.slides: tuple[Slide, ...] = ()
        self.sketch = DrawnNetwork()
        self.selection = Selection()
        self.run: Run | None = None
        self.runs: tuple[Run, ...] = ()
        self.notes: tuple[str, ...] = ()
        self.origin = Origin()
        self.path: Path | None = None
        self.source: Path | None = None  # an imported file, which may hold more than was read from it
        self.projects: set[Path] = set()  # the .rspt files that it was opened from or saved to
        self.digest: str | None = None  # of `file`, as it was last read or written
        self.title = "Untitled"
        self.file_deleted = False
        self.update: TreeUpdate | None = None  # the run on show against the tree before the last change
        self._run_arrays: WeakKeyDictionary[Run, NetworkArrays] = WeakKeyDictionary()  # as of when it was up to date
        self._last_tree: Run | None = None
        self._tree_before: Run | None = None
        self._saved_runs: tuple[Run, ...] = ()
        self._placement = Placement()
        self._opened_example: DrawnNetwork | None = None  # a lesson or an example, as it was opened
        # Whether the document differs from `_opened_example` only in how regret is measured.
        self._only_measure_changed = False

    @property
    def history(self) -> QUndoStack:
        """The undo stack. During a visit it is another one, which is thrown away afterwards."""
        return self._visit_history if self._set_aside else self._own_history

    @property
    def structure(self) -> NetworkArrays:
        """The nodes, arcs, costs and rules, as arrays."""
        return self.sketch.structure

    @property
    def network(self) -> Network:
        """The frozen network with its rules: the same object from one `network_changed` to the next."""
        return self.structure.network

    @property
    def problem(self) -> Problem:
        """The problem that `network` poses."""
        return self.structure.problem

    @property
    def observations(self) -> Observations | None:
        """The measurements behind the costs, if there are any."""
        return self.sketch.observations

    @property
    def contents(self) -> DocumentSnapshot:
        """A snapshot of the document, for saving. It has nothing of a network that is only being visited."""
        own = self._set_aside or self
        return DocumentSnapshot(own.sketch, own.runs, self._placement, slides=self.slides)

    @property
    def file(self) -> Path | None:
        """The file that the document was last read from or saved to."""
        return self.path or self.source

    @property
    def modified(self) -> bool:
        """Whether closing the document would lose something."""
        edited = not (self._own_history.isClean() or self._only_measure_changed)
        return edited or self.file_deleted or bool(self.unsaved_runs)

    @property
    def unsaved_runs(self) -> list[Run]:
        """The runs that are worth asking about before closing.

        Quick runs on a lesson or an example are not, and neither is a Live tree if the file has a tree already.
        """
        if self._set_aside:
            return [run for run in self._set_aside.unsaved_runs if run not in self._saved_runs]
        has_tree = any(self.is_current(run) for run in self._saved_runs)
        fresh = (run for run in self.runs if run not in self._saved_runs and not (run.live and has_tree))
        return [run for run in fresh if self.path or self.source or run.result.seconds > _SECONDS_WORTH_SAVING]

    @property
    def cost_unit(self) -> str:
        """The unit of costs and regrets, if it is known."""
        return "ETX" if self.observations and self.observations.ratios else ""

    @property
    def current_run(self) -> Run | None:
        """The run on show, unless it is out of date."""
        return self.run if self.run and self.is_current(self.run) else None

    @property
    def selected_names(self) -> list[str]:
        """The names of the selected nodes."""
        return [self.structure.names[node] for node in self.selection.nodes]

    def is_current(self, run: Run) -> bool:
        """Return whether the run solves the document's present problem."""
        return self.structure.owns(run.problem)

    @batch()
    def do(self, edit: Edit) -> None:
        """Apply an edit, and put it on the undo stack."""
        if edit.steps:
            self.history.push(EditCommand(self, edit))

    def change_slides(self, name: str, slides: tuple[Slide, ...]) -> None:
        """Replace the slides, as an undoable step with this name."""
        self._own_history.push(ChangeSlides(self, name, slides))

    def replace_sketch(self, name: str, sketch: DrawnNetwork) -> None:
        """Put another drawing on the canvas, as an undoable step. In an untouched lesson that counts as no edit."""
        sketch = replace(sketch, observations=self.sketch.observations)
        if self._opened_example is not None and not self.modified:
            self._opened_example = sketch
            self.history.clear()
            self.set_sketch(sketch, Selection())
        else:
            self.history.push(ReplaceSketch(self, name, sketch))

    def visit(self, sketch: DrawnNetwork, runs: tuple[Run, ...]) -> None:
        """Show another network with its runs until `end_visit`. It can be edited and solved, but is never saved."""
        if self._set_aside is None:
            self._set_aside = _SetAside(self.sketch, self.runs, self.run, self.selection, self.unsaved_runs)
        self._switch_to(sketch, runs, runs[-1] if runs else None, Selection())

    def end_visit(self) -> None:
        """Bring back the document's own network, runs, selection and history."""
        if own := self._set_aside:
            self._set_aside = None
            self._switch_to(own.sketch, own.runs, own.run, own.selection)

    @batch()
    def select(self, selection: Selection) -> None:
        """Change the selection."""
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def select_names(self, names: Iterable[str]) -> None:
        """Select the nodes with these names."""
        self.select(Selection() | Selection(nodes=self.structure.find_node_rows(names)))

    @batch()
    def show_run(self, run: Run | None, *, refines: bool = False) -> None:
        """Show a run, or none.

        `refines` says that the run improves on the one on show, and is compared with the same earlier tree.
        """
        self.run = run
        self._check_runs(refines=refines)
        self.run_changed.emit()

    def keep_run(self, run: Run) -> None:
        """Add a run to the list.

        It replaces the last Live run, or one of the same name and problem that is no better.
        """
        runs = [kept for kept in self.runs if not self._is_superseded(kept, run)]
        surplus = [kept for kept in runs if not self.is_current(kept)][:-_MAX_OUTDATED_RUNS]
        self.set_runs((*(kept for kept in runs if kept not in surplus), run))

    def drop_runs(self, runs: Iterable[Run]) -> None:
        """Remove runs from the list, as an undoable step."""
        if dropped := [run for run in runs if run in self.runs]:
            self.history.push(DropRuns(self, dropped))

    @batch()
    def replace(
        self,
        contents: DocumentSnapshot,
        title: str,
        path: Path | None = None,
        *,
        source: Path | None = None,
        digest: str | None = None,
        modified: bool = False,
    ) -> None:
        """Replace the whole document and clear its history. The last run that is up to date is shown."""
        self._set_aside, self.slides = None, contents.slides
        self.histories.setActiveStack(self.history)
        self.sketch, self.runs, self.selection = contents.sketch, contents.runs, Selection()
        self._placement, self.notes = contents.placement, contents.notes
        self.path, self.title, self.origin = path, title, Origin()
        self.run = next((run for run in reversed(self.runs) if self.is_current(run)), None)
        self.source, self.projects = source, {path} if path and path != source else set()
        self.digest, self.file_deleted = digest, False
        self._saved_runs, self._last_tree = self.runs, None
        self._opened_example, self._only_measure_changed = None if path or source or modified else self.sketch, False
        self._check_runs()
        self.history.clear()
        self.history.setClean()  # clearing a history that has no steps leaves it as it was
        if modified:
            self.history.resetClean()
        for signal in (self.changed, self.network_changed, self.selection_changed, self.runs_changed):
            signal.emit()
        for signal in (self.slides_changed, self.run_changed, self.file_changed, self.file_synced, self.replaced):
            signal.emit()

    def mark_saved(self, path: Path, saved: DocumentSnapshot, digest: str | None = None) -> None:
        """Record that `saved` has been written to `path`. Whatever has changed since stays unsaved."""
        self.path, self.title = path, path.name
        self._saved_runs, self._opened_example, self._only_measure_changed = saved.runs, None, False
        self.digest, self.file_deleted = digest, False
        self.projects.add(path)
        now = self.contents
        unchanged = saved.sketch is now.sketch and saved.slides is now.slides
        if unchanged and all(run in now.runs or run.live for run in saved.runs):
            self._own_history.setClean()
        else:
            self._own_history.resetClean()
        self.file_changed.emit()
        self.file_synced.emit()

    def set_file_deleted(self, deleted: bool) -> None:
        """Record whether the file is gone from the disk. If so, the document counts as unsaved."""
        if deleted != self.file_deleted:
            self.file_deleted = deleted
            self.file_changed.emit()

    @batch()
    def set_sketch(self, sketch: DrawnNetwork, selection: Selection) -> None:
        """Replace the drawing and the selection. This is for the undo history; other code calls `do`."""
        network_changed, reselected = sketch.structure is not self.structure, selection != self.selection
        shown = self.current_run
        self.sketch, self.selection = sketch, selection
        was_only_measure = self._only_measure_changed
        if self._opened_example is not None and not self._set_aside:
            self._only_measure_changed = _differs_only_in_measure(self._opened_example, sketch)
        if network_changed:
            self._check_runs()
        if was_only_measure != self._only_measure_changed:
            self.file_changed.emit()
        self.changed.emit()
        if network_changed:
            self.network_changed.emit()
        if network_changed or reselected:
            self.selection_changed.emit()
        if shown is not self.current_run:
            self.run_changed.emit()

    @batch()
    def set_runs(self, runs: tuple[Run, ...]) -> None:
        """Replace the list of kept runs."""
        self.runs = runs
        self._check_runs()
        self.runs_changed.emit()
        self.file_changed.emit()

    def set_slides(self, slides: tuple[Slide, ...]) -> None:
        """Replace the slides. This is for the undo history; other code calls `change_slides`."""
        self.slides, self._opened_example, self._only_measure_changed = slides, None, False
        self.slides_changed.emit()
        self.file_changed.emit()

    def _switch_to(self, sketch: DrawnNetwork, runs: tuple[Run, ...], run: Run | None, selection: Selection) -> None:
        self.sketch, self.runs, self.run, self.selection = sketch, runs, run, selection
        self._last_tree = self._tree_before = None
        self._check_runs()
        self._visit_history.clear()
        self.histories.setActiveStack(self.history)
        for signal in (self.changed, self.network_changed, self.selection_changed, self.runs_changed, self.run_changed):
            signal.emit()

    def _check_runs(self, *, refines: bool = False) -> None:
        """Find the runs that are up to date, and compare the one on show with the tree before the last change.

        A run that solves the document's problem is given the document's own, so that both number nodes alike.
        """
        for run in filter(None, (*self.runs, self.run, self._last_tree)):
            if self._get_arrays(run).is_same_problem(self.structure):
                self._run_arrays[run], run.problem = self.structure, self.structure.problem
        shown, last = self.current_run, self._last_tree
        if shown and shown is not last:
            if last is None or not self.is_current(last):
                self._tree_before = last
            elif not refines:
                self._tree_before = None
            self._last_tree = shown
        self.update = compare_trees(self._tree_before, shown) if shown and self._tree_before else None

    def _get_arrays(self, run: Run) -> NetworkArrays:
        """Return the run's problem as arrays, which can be compared without building the document's network."""
        if self.is_current(run):
            return self.structure
        return self._run_arrays.get(run) or run.network.build_once(NetworkArrays.of)

    def _is_superseded(self, old: Run, new: Run) -> bool:
        """Return whether the new run makes the old one needless."""
        if old.live and new.live:
            return True
        same = old.name == new.name and self._get_arrays(old).is_same_problem(self._get_arrays(new))
        return same and new.result.cost <= old.result.cost and (new.result.bound or 0) >= (old.result.bound or 0)


def _differs_only_in_measure(old: DrawnNetwork, new: DrawnNetwork) -> bool:
    """Return whether two drawings differ only in how regret is measured."""
    before, after = old.structure, new.structure
    if (
        not before.scenarios
        or old.xy is not new.xy
        or (old.annotations, old.floor_plan) != (new.annotations, new.floor_plan)
    ):
        return False
    others = (part.name for part in fields(before) if part.init and part.name != "rules")
    same_rules = before.rules.drop_measure() == after.rules.drop_measure()
    return same_rules and all(getattr(before, name) is getattr(after, name) for name in others)
