"""The head of the side panel, which sums up the tree on the canvas and reports on the search."""

import time
from collections.abc import Iterator

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QScrollArea, QVBoxLayout, QWidget

from rspt_core import Result
from rspt_core.analysis.compare import format_change
from rspt_core.analysis.plain_tree import describe_plain_optimum
from rspt_core.evaluation.objectives import find_objective
from rspt_core.model.events import Event
from rspt_core.model.result import compute_gap
from rspt_core.model.run import Run
from rspt_core.support.wording import SHORT_DIGITS, count, format_gap, listing
from rspt_gui.common.batching import once_per_batch
from rspt_gui.common.style import MARGIN
from rspt_gui.common.widgets import escape_tip, make_plain_label, make_wrapping_label, sentence, set_role
from rspt_gui.common.window_words import in_window_words
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.document.tree_change import TreeUpdate
from rspt_gui.drawing.primitives.text import shorten
from rspt_gui.panels.headline_view import ElidedLabel, FigureCard
from rspt_gui.results.current_tree import is_current_tree
from rspt_gui.results.display import ResultDisplay, is_small
from rspt_gui.results.headline import Headline, apply_best_bound, find_best_bound, make_headline, name_total
from rspt_gui.results.shown import ShownResult
from rspt_gui.tasks.job import Job
from rspt_gui.tasks.solving import Solver

_TICK_MS = 100
_HEIGHT_IN_LINES = 10.8  # leaves three lines for the note
_NEARLY_ALL = 0.9
_EARLY_ENDS = {"time_limit": "The time limit was reached.", "cancelled": "The search was stopped."}


class Summary(QWidget):
    """Gives the total of the tree on the canvas, whether it is proven, three key figures and a note.

    Its height is fixed, so that the tabs under it never move. A long note scrolls.
    """

    def __init__(self, display: ResultDisplay, solver: Solver) -> None:
        super().__init__()
        self._display, self._document, self._solver = display, display.document, solver
        self._latest: Event | None = None
        self._started = 0.0
        self._failure = ""
        self.label, self.source = make_plain_label(role="muted"), ElidedLabel("muted")
        self.headline, self.verdict = ElidedLabel("title"), make_plain_label()
        self.cards = [FigureCard() for _ in range(3)]
        self.warning, self.detail = make_wrapping_label("warning"), make_wrapping_label("muted")
        self._lay_out()
        # A run that ends before the first tick never shows as running, so Live mode does not flicker.
        self._plain_check, self._plain_remark = Job(self), ""
        self._checked_run: Run | None = None
        self._ticker = QTimer(self, interval=_TICK_MS)
        self._ticker.timeout.connect(self._refresh)
        solver.started.connect(self._start_clock)
        solver.progressed.connect(self._keep_latest)
        solver.ended.connect(self._stop_clock)
        solver.failed.connect(self._show_failure)
        self._document.run_changed.connect(self._forget_failure)
        self._document.network_changed.connect(self._forget_failure)
        self._document.network_changed.connect(self._drop_plain_check)
        self._document.runs_changed.connect(self._refresh)
        display.changed.connect(self._refresh)
        self._refresh()

    def _lay_out(self) -> None:
        self.setFixedHeight(round(_HEIGHT_IN_LINES * self.fontMetrics().lineSpacing()) + 16)
        self.verdict.setObjectName("badge")
        self.source.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        top, middle, cards = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self.label)
        top.addWidget(self.source, 1)
        middle.addWidget(self.headline)
        middle.addWidget(self.verdict, 0, Qt.AlignmentFlag.AlignVCenter)
        middle.addStretch()
        for card in self.cards:
            cards.addWidget(card, 1)
        notes = QWidget()
        lines = QVBoxLayout(notes)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.setSpacing(0)
        lines.addWidget(self.warning)
        lines.addWidget(self.detail)
        lines.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setMinimumHeight(1)
        scroller.setWidget(notes)
        column = QVBoxLayout(self)
        column.setContentsMargins(MARGIN, 12, MARGIN, 0)
        column.setSpacing(0)
        for row, space_below in ((top, 3), (middle, 8), (cards, 8)):
            row.setSpacing(8)
            column.addLayout(row)
            column.addSpacing(space_below)
        column.addWidget(scroller, 1)

    def _start_clock(self) -> None:
        self._latest, self._started, self._failure = None, time.monotonic(), ""
        self._ticker.start()

    def _keep_latest(self, events: list[Event]) -> None:
        self._latest = events[-1]

    def _stop_clock(self) -> None:
        self._ticker.stop()
        self._refresh()

    def _show_failure(self, reason: str) -> None:
        self._failure = reason
        self._refresh()

    def _forget_failure(self) -> None:
        self._failure = ""
        self._refresh()

    @once_per_batch
    def _refresh(self) -> None:
        display, document = self._display, self._document
        if display.held:
            return
        shown, run, total = display.shown, document.run, name_total(document.structure.rules)
        detail = warning = ""
        if display.mode and shown and not (run and shown.tree is run.result and shown.explanation):
            headline, detail = self._describe_view(shown)
            detail = f"{detail} {shown.overlay.instruction}"
        elif run and document.is_current(run):
            headline, detail = self._describe_run(run)
            warning = "\n".join(_list_warnings(run.result, document.structure))
        elif self._solver.running:
            cost = self._latest.cost if self._latest else None
            headline = Headline(total, "Solving…") if cost is None else Headline("Best so far", self._format(cost))
        elif self._failure:
            headline = Headline(total, "Not solved")
        elif run:
            headline, warning = Headline(total, "Out of date"), "The network has changed. Solve again."
            detail = "" if display.hidden else f"The earlier tree had {self._format(run.result.cost)}."
        else:
            headline = Headline(total, "No tree yet")
            detail, warning = _suggest_next_step(document.structure), _warn_of_certain_costs(document.structure)
        nothing_to_hide = shown and shown.headline and shown.question is shown.overlay  # such as an exercise's answer
        if display.hidden and not nothing_to_hide and (shown or self._solver.running):
            has_paths = shown is not None and shown.tree is not None
            source = shown.question.title if shown and display.mode else headline.source
            headline = Headline(headline.label, "?", source, figures=headline.figures if has_paths else ())
            detail = shown.question.caption if shown else ""
        elif self._solver.running:
            detail = self._describe_search()
        if self._failure:
            detail, warning = "", sentence(self._failure)
        self._show(headline, detail, warning)

    def _describe_view(self, shown: ShownResult) -> tuple[Headline, str]:
        """Sum up what a scenario, a comparison or another mode has put on the canvas."""
        overlay, rules = shown.overlay, self._document.structure.rules
        if shown.headline:
            return shown.headline, overlay.caption
        if not shown.parents:
            return Headline(name_total(rules), overlay.title), overlay.caption
        if shown.tree is None:
            return Headline(name_total(rules), "–", overlay.title), overlay.caption
        tree = apply_best_bound(shown.tree, self._document)
        return make_headline(tree, rules, overlay.title), overlay.caption

    def _describe_run(self, run: Run) -> tuple[Headline, str]:
        result = apply_best_bound(run.result, self._document)
        seconds = f"{result.seconds:.2f} s" if result.seconds >= 0.005 else "under 0.01 s"
        lines = [_EARLY_ENDS[result.status]] if result.status in _EARLY_ENDS else []
        if result.status != "optimal" and result.bound is not None:
            lines.append(f"No tree can have less than {self._format(result.bound)}.")
        lines += _describe_changes(self._document.update)
        if not lines and any(result.value.values()):
            node, value = max(result.value.items(), key=lambda item: item[1])
            lines.append(
                f"{shorten(node)} is worst off, with {result.measure.name} {result.measure.format_value(value)}."
            )
        lines.append(self._describe_plain_optimum(run))
        source = run.name if is_current_tree(run) else f"{run.name}, {seconds}"
        return make_headline(result, self._document.structure.rules, source), " ".join(lines)

    def _describe_plain_optimum(self, run: Run) -> str:
        """Return the remark that the best tree is just the plain one. For a large network it comes a moment later."""

        def keep(remark: str) -> None:
            self._plain_remark = remark
            if remark and not at_once:
                self._refresh()

        if run is not self._checked_run:
            self._checked_run, self._plain_remark = run, ""
            network, at_once = run.network, is_small(self._document.structure)
            self._plain_check.run(
                lambda _: describe_plain_optimum(network, run.result), keep, at_once=at_once, unhurried=True
            )
        return self._plain_remark

    def _drop_plain_check(self) -> None:
        """Leave the processor to the next Live run."""
        if self._plain_check.busy:
            self._plain_check.abandon()
            self._checked_run = None

    def _describe_search(self) -> str:
        event, request, seconds = self._latest, self._solver.request, f"{time.monotonic() - self._started:.0f} s"
        if event and event.kind == "compiling":
            return f"Waiting for the compiler, {seconds}\n{event.message}"
        progress = [f"Solving with {request.algorithm.label}" if request else "Solving", seconds]
        if event and event.cost is not None:
            bounds = [bound for bound in (event.bound, find_best_bound(self._document)) if bound is not None]
            if bounds:
                progress.insert(1, f"gap {format_gap(compute_gap(event.cost, min(max(bounds), event.cost)))}")
        changes = " ".join(_describe_changes(self._document.update)) if request and request.live else ""
        return f"{', '.join(progress)}\n{changes or (event.message if event else '')}"

    def _format(self, score: float) -> str:
        return find_objective(self._document.structure.rules).format_score(score, SHORT_DIGITS)

    def _show(self, headline: Headline, detail: str, warning: str) -> None:
        unit = "" if self._document.structure.rules.measure.is_relative else self._document.cost_unit
        self.label.setText(f"{headline.label} ({unit})" if unit else headline.label)
        self.source.setText(headline.source)
        self.source.setToolTip(escape_tip(headline.source))
        self.headline.setText(headline.text)
        self.headline.setToolTip(escape_tip(headline.tip or headline.text))
        set_role(self.verdict, headline.badge_role)
        for place, card in enumerate(self.cards):
            card.show_figure(headline.figures[place] if place < len(headline.figures) else None)
        for label, text in ((self.verdict, headline.badge), (self.detail, detail.strip()), (self.warning, warning)):
            label.setText(text)
            label.setVisible(bool(text))


def _suggest_next_step(structure: NetworkArrays) -> str:
    if not len(structure.ends):
        return "Drag from a node's edge to draw an arc." if structure.names else "Draw a network, or open one."
    return "Choose the root, then press Solve." if structure.root is None else "Press Solve to find one."


def _describe_changes(update: TreeUpdate | None) -> Iterator[str]:
    if update:
        gained = update.nodes_gained
        reach = f", with {count(abs(gained), 'node')} {'more' if gained > 0 else 'fewer'}" if gained else ""
        if update.added_cost is not None:
            yield f"{format_change(update.added_cost, SHORT_DIGITS)} against the last tree{reach}."
        if update.changed:
            yield f"{count(len(update.changed), 'node')} changed parent."


def _list_warnings(result: Result, structure: NetworkArrays) -> Iterator[str]:
    if result.violation:
        yield f"It breaks a rule: {result.violation}."
    yield from map(in_window_words, result.notes)
    if result.unreachable and not result.notes:
        names = listing([shorten(node) for node in result.unreachable], 5)
        yield f"{count(len(result.unreachable), 'node')} not reached: {names}"
    if warning := _warn_of_certain_costs(structure):
        yield warning


def _warn_of_certain_costs(structure: NetworkArrays) -> str:
    """Return a warning if nearly all costs are certain, so that the robust tree is just the shortest-path tree."""
    total, scenarios = len(structure.ends), find_objective(structure.rules).select_scenarios(structure.scenarios)
    costs = scenarios.costs.T if scenarios else structure.costs
    certain = int((costs[:, 1:] == costs[:, :1]).all(axis=1).sum())
    if total < 2 or certain < _NEARLY_ALL * total:
        return ""
    which, left = ("All", "nothing") if certain == total else (f"{certain:,} of {total:,}", "little")
    fact = "costs are the same in every scenario" if scenarios else "intervals have no width"
    remedy = "" if scenarios else " See Network ▸ Widen intervals."
    return f"{which} {fact}, so there is {left} to be robust against.{remedy}"
