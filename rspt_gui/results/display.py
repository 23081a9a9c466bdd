"""Decides which result the canvas shows: the document's run, or that of a mode such as a scenario or a comparison."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from PySide6.QtCore import QObject, Signal

from rspt_core import Result
from rspt_core.model.run import Run
from rspt_gui.common.batching import once_per_batch
from rspt_gui.document.document import Document
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.results.current_tree import CurrentTree
from rspt_gui.results.node_measures import NodeValues, list_node_measures, show_node_measure
from rspt_gui.results.shown import ShownResult, build_failure_view, build_run_view
from rspt_gui.tasks.job import Job

ResultBuilder = Callable[[], ShownResult]


# Up to here a tree is scored within one frame, and without waiting for compiled kernels.
_MAX_ARCS_AT_ONCE = 60
_MAX_NODES_FOR_LATE_BACKUPS = 1200


def is_small(structure: NetworkArrays) -> bool:
    """Return whether work on this network is quick enough for the window's own thread."""
    return len(structure.ends) <= _MAX_ARCS_AT_ONCE


class DisplayMode(Protocol):
    """Something that takes over the canvas from the document's run, such as a scenario or a comparison."""

    def make_result_builder(self) -> ResultBuilder | None:
        """Return a function that builds what to show, and may run in a job. None ends the mode."""

    def leave(self) -> None:
        """Clean up, because another mode or the document's run is taking over the canvas."""


class ResultDisplay(QObject):
    """Holds the one active mode, and rebuilds its result when the run, the network or the selection changes."""

    changed = Signal()  # `shown` or `hidden` changed
    overlay_changed = Signal(object)  # what the canvas should draw; None for the document's run
    escaped = Signal()  # Esc, with no mode left to close

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.mode: DisplayMode | None = None
        self.shown: ShownResult | None = None
        self.hidden = False
        self.measures: dict[str, NodeValues] = {}  # the numbers that the nodes can show now, by label
        self._chosen_measures: dict[type, str] = {}  # by the type of mode, so that each starts with its own numbers
        self._built: ShownResult | None = None  # `shown` with the view's own numbers
        self._job = Job(self)
        self._job.failed.connect(lambda error: self._arrive(build_failure_view(error)))
        self._backups = Job(self)
        self._refresh_pending = False
        self._holding = False
        self._announced = document.structure  # as of the last `changed`
        self._plain: tuple[tuple[Run, tuple[str, ...]], ShownResult] | None = None
        document.selection_changed.connect(self.refresh)
        document.run_changed.connect(self._start_afresh)
        document.run_changed.connect(self._find_backups)
        document.network_changed.connect(self._start_afresh)
        document.replaced.connect(self.clear)
        self.current_tree = CurrentTree(document, _MAX_ARCS_AT_ONCE)

    @property
    def node(self) -> str | None:
        """The name of the selected node, if exactly one is selected."""
        nodes = self.document.selection.nodes
        return self.document.structure.names[nodes[0]] if len(nodes) == 1 else None

    @property
    def tree(self) -> Result | None:
        """The tree that the canvas shows."""
        return self.shown.tree if self.shown else None

    @property
    def measure(self) -> str:
        """The label of the numbers that the nodes show."""
        return self.shown.overlay.values_label if self.shown else ""

    @property
    def busy(self) -> bool:
        """Whether a result is still being built."""
        return self._job.busy

    @property
    def held(self) -> bool:
        """Whether the panels keep what they show, since a new tree is about to replace the one that an edit outdated.

        They cannot once a node or an arc has come or gone, because they know those by row.
        """
        old, new = self._announced, self.document.structure
        return self._holding and self.shown is None and old.names is new.names and old.ends is new.ends

    def hold(self, holding: bool) -> None:
        """Say whether a new tree is awaited. `changed` is put off for as long as the display is `held`."""
        was_held, self._holding = self.held, holding
        if was_held:
            self._announce()

    def show(self, mode: DisplayMode | None) -> None:
        """Make this the active mode. None goes back to the document's run."""
        previous, self.mode = self.mode, mode
        if previous is not mode:
            self._job.abandon()
            if previous:
                previous.leave()
        self.refresh()

    def clear(self) -> None:
        """Leave the active mode, and show the document's run."""
        self.show(None)

    def release(self, mode: DisplayMode) -> None:
        """Leave this mode, if it is the active one."""
        if self.mode is mode:
            self.clear()

    def set_hidden(self, hidden: bool) -> None:
        """Hide or show the regrets, as a teacher does before asking the class."""
        self.hidden = hidden
        self._publish(self._built)

    def choose_measure(self, label: str) -> None:
        """Have the nodes show one of `measures`."""
        self._chosen_measures[type(self.mode)] = label
        self._publish(self._built)

    def add_line(self, line: str) -> None:
        """Append a line to the caption, for something that took longer to compute."""
        if shown := self.shown:
            self.overlay_changed.emit(
                shown.question if self.hidden else replace(shown.overlay, caption=f"{shown.overlay.caption}\n{line}")
            )

    def refresh(self) -> None:
        """Rebuild what is shown. A build under way is finished first, so that a moving slider still gets updates."""
        self._refresh_pending = self._job.busy
        if self._refresh_pending:
            return
        if self.mode is None:
            self._show_run()
        elif build := self.mode.make_result_builder():
            self._build(build)
        else:
            self.clear()

    def escape(self) -> None:
        """Leave the current mode, or pass Esc on if there is none."""
        if self.mode:
            self.clear()
        else:
            self.escaped.emit()

    def _start_afresh(self) -> None:
        """Rebuild, and meanwhile clear the numbers of the previous tree or network."""
        self._job.abandon()
        self.refresh()
        if self._job.busy:
            self._publish(None)

    def _find_backups(self) -> None:
        """Compute a large tree's backup parents in a job, so that the first click on a node need not wait."""
        if (run := self.document.current_run) and len(run.result.parent) > _MAX_NODES_FOR_LATE_BACKUPS:
            self._backups.run(lambda _: len(run.result.backup), unhurried=True)

    def _show_run(self) -> None:
        run, update = self.document.current_run, self.document.update
        changed = update.changed if update else ()
        if run is None:
            self._plain = None
            self._publish(None)
        elif self.node in run.result.parent:
            self._build(partial(build_run_view, run, self.node, changed))
        else:
            # The same overlay again costs the canvas nothing, however large the tree.
            if self._plain is None or self._plain[0] != (run, changed):
                self._plain = (run, changed), build_run_view(run, None, changed)
            self._publish(self._plain[1])

    def _build(self, build: ResultBuilder) -> None:
        self._job.run(lambda _: build(), self._arrive, at_once=is_small(self.document.structure))

    def _arrive(self, shown: ShownResult) -> None:
        self._publish(shown)
        if self._refresh_pending:
            self.refresh()

    def _publish(self, shown: ShownResult | None) -> None:
        self.measures = list_node_measures(shown) if shown else {}
        same_view, self._built = shown is self._built, shown
        label = self._chosen_measures.get(type(self.mode), "")
        if shown and label in self.measures and label != shown.overlay.values_label:
            unchanged = same_view and label == self.measure  # the same overlay again costs the canvas nothing
            shown = self.shown if unchanged else show_node_measure(shown, label, self.measures[label])
        self.shown = shown
        self.overlay_changed.emit(None if shown is None else shown.question if self.hidden else shown.overlay)
        self._announce()

    @once_per_batch
    def _announce(self) -> None:
        if not self.held:
            self._announced = self.document.structure
            self.changed.emit()
