"""Solves the document's problem in a job, and hands the result to the document."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from rspt_core import InputError, Result, RsptError, evaluate, solve
from rspt_core.analysis.what_if.trees import repair_result
from rspt_core.model.events import Event
from rspt_core.model.frozen import Frozen
from rspt_core.model.run import Run
from rspt_core.solvers.algorithm import Algorithm
from rspt_gui.common.batching import batch
from rspt_gui.common.window_words import in_window_words
from rspt_gui.document.document import Document
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.tasks.job import Job, JobControl, OutOfMemory

# A Live run that takes longer shows its best tree so far, and then each better one, but not so often that it flickers.
_FIRST_TREE_MS, _NEXT_TREE_MS = 150, 700
_MAX_PRINTED_LINES = 10
_QUICK_SECONDS = 0.3  # after a slower run, the first tree is shown at once


@dataclass(frozen=True)
class SolveRequest(Frozen):
    """What to solve with: an algorithm, its options, a time limit and a starting tree."""

    algorithm: Algorithm
    options: Mapping[str, Any] = field(default_factory=dict)
    time_limit: float | None = None
    start: Mapping[str, str] | None = None
    live: bool = False  # asked for by an edit and not by the user; only the latest such run is kept

    @property
    def name(self) -> str:
        """The run's name under Runs: the algorithm, and the options that differ from their defaults."""
        method = self.algorithm
        given = [(option, self.options.get(option.name, option.default)) for option in method.options]
        changes = [
            option.name if value is True else f"{option.name} {value}"
            for option, value in given
            if value != option.default
        ]
        if self.start is not None:
            changes.append("from a given tree")
        name = ", ".join([method.label, *changes])
        return f"Live: {name}" if self.live else name


class Solver(QObject):
    """Runs one algorithm at a time on the document's problem.

    After `started` comes `ended`, with `finished` or `failed` behind it unless the run was dropped.
    """

    started = Signal(SolveRequest)
    progressed = Signal(list)  # every event, in order, in batches
    tree_shown = Signal()  # its result, or a Live run's best tree so far
    ended = Signal()
    finished = Signal(Run)
    failed = Signal(str)
    printed = Signal(str)  # the last lines that the user's algorithm printed; empty to take earlier ones away

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.request: SolveRequest | None = None
        self._document = document
        self._structure = document.structure
        self._job = Job(self)
        self._job.progressed.connect(self._receive_events)
        self._job.failed.connect(self._fail)
        self._job.crashed.connect(self._end)
        self._pending_tree: Event | None = None  # a Live run's best tree so far, while it waits for its turn
        self._refining = False
        self._printed: deque[str] = deque(maxlen=_MAX_PRINTED_LINES)
        self._output_on_show = False
        self._scoring = Job(self)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._score_best)
        document.network_changed.connect(self._drop_if_stale)
        document.replaced.connect(self.drop)

    @property
    def running(self) -> bool:
        """Whether a run is in progress."""
        return self.request is not None

    @batch()
    def start(self, request: SolveRequest) -> None:
        """Start solving, and drop any run that is still going."""
        self.drop()
        self.request, self._structure = request, self._document.structure
        earlier = self._document.run if request.live and request.algorithm.warm_start else None
        self._job.run(partial(_solve, request, self._structure, earlier), self._finish)
        self._refining = False
        quick = earlier is None or (earlier.result.status == "optimal" and earlier.result.seconds < _QUICK_SECONDS)
        self._pause.start(_FIRST_TREE_MS if quick else 0)
        self.started.emit(request)

    def stop(self) -> None:
        """End the run early, with its best tree so far."""
        self._job.stop()

    def stop_and_wait(self) -> None:
        """End the run early, and return once the document has its best tree."""
        self._job.stop()
        self._job.wait()

    def drop(self) -> None:
        """End the run in progress and discard its result."""
        self._job.abandon()
        self._end()

    def _drop_if_stale(self) -> None:
        """Drop a Live run after an edit. A run that the user started goes on, so that a stray edit cannot waste it."""
        if self.request and self.request.live and not self._structure.is_same_problem(self._document.structure):
            self.drop()

    def _receive_events(self, events: list[Event]) -> None:
        self._printed.extend(event.message[:200] for event in events if event.kind == "printed")
        if self.request and self.request.live:
            best = (event for event in reversed(events) if event.tree is not None and event.tree_cost == event.cost)
            self._pending_tree = next(best, self._pending_tree)
            self._score_best()
        self.progressed.emit(events)

    def _score_best(self) -> None:
        if self.request and self._pending_tree and not (self._pause.isActive() or self._scoring.busy):
            event, self._pending_tree = self._pending_tree, None
            scoring = partial(_score_interim_tree, self.request, self._structure, self._document.run, event)
            self._scoring.run(scoring, self._show)

    @batch()
    def _show(self, run: Run) -> None:
        self._document.keep_run(run)
        self._document.show_run(run, refines=self._refining)
        self._refining = True
        self._pause.start(_NEXT_TREE_MS)
        self.tree_shown.emit()

    def _finish(self, run: Run) -> None:
        with batch():
            self._end()
            self._show(run)
        self.finished.emit(run)

    def _fail(self, error: RsptError) -> None:
        self._end()
        if isinstance(error, OutOfMemory):
            self.failed.emit("There is not enough memory for this algorithm on this network.")
        elif isinstance(error, InputError) and error.file:
            # The prefix keeps the file's name from being capitalised as a sentence's first word.
            self.failed.emit(f"In {error}")
        else:
            self.failed.emit(in_window_words(error.message))

    def _end(self) -> None:
        self._scoring.abandon()
        self._pending_tree = None
        if self.request:
            self._report_output(self.request.algorithm)
            self.request = None
            self.ended.emit()

    def _report_output(self, algorithm: Algorithm) -> None:
        if self._printed:
            which = ", at the end" if len(self._printed) == _MAX_PRINTED_LINES else ""
            self.printed.emit("\n".join([f"{algorithm.label} printed{which}:", *self._printed]))
        elif self._output_on_show:
            self.printed.emit("")
        self._output_on_show = bool(self._printed)
        self._printed.clear()


def _solve(request: SolveRequest, structure: NetworkArrays, earlier: Run | None, control: JobControl) -> Run:
    """Solve, and return the run.

    With an `earlier` run, the search starts from its hints and its repaired tree, which stays if no other is better.
    """
    repaired = repair_result(structure.problem, earlier.result) if earlier else None
    start = repaired.parent if repaired else request.start
    result = solve(
        structure.network,
        request.algorithm,
        time_limit=request.time_limit,
        start=repaired or start,
        stop=control.stopped,
        listener=control.report,
        **request.options,
    )
    _compute_path_figures(result)
    return Run(request.name, result, structure.problem, request.options, start, live=request.live)


def _score_interim_tree(
    request: SolveRequest, structure: NetworkArrays, earlier: Run | None, event: Event, _control: JobControl
) -> Run:
    """Return a Live run's best tree so far. It hands on the earlier hints, in case an edit comes before the end."""
    scored = evaluate(structure.network, event.tree or {})
    bound = min(event.bound or 0, scored.cost)
    hints = earlier.result.hints if earlier else None
    result = replace(scored, algorithm=request.algorithm.name, bound=bound, seconds=event.seconds, hints=hints)
    _compute_path_figures(result)
    return Run(request.name, result, structure.problem, request.options, live=request.live)


def _compute_path_figures(result: Result) -> None:
    """Compute the figures that the side panel will ask for, which on a large tree would stall the window."""
    for figures in (result.mean_path_cost, result.worst_path_cost, result.hops, result.load):
        len(figures)  # each is computed when it is first read
