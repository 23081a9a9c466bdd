"""The Trade-off tab: the trees that are best for some caution, and what each buys."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from rspt_core import RsptError, evaluate
from rspt_core.analysis.tradeoff import Tradeoff, TradeoffPoint, tradeoff
from rspt_core.model.run import Run
from rspt_core.support.wording import count
from rspt_gui.common.widgets import make_plain_label, sentence
from rspt_gui.common.window_words import in_window_words
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.plots.tradeoff_plot import TradeoffPlot
from rspt_gui.results.display import ResultBuilder, ResultDisplay, is_small
from rspt_gui.results.headline import make_headline
from rspt_gui.results.shown import ShownResult, build_run_view
from rspt_gui.tasks.job import Job, JobControl
from rspt_gui.tasks.optimum import TIME_LIMIT

_HINT = "Caution is the weight of the worst case against the typical one. Click a dot to see its tree."
_TEXT_WIDTH, _LINES_HIGH = 15, 15  # in lines of text


class TradeoffPanel(QWidget):
    """Searches for the trees as soon as it is shown, and puts the one that the user picks on the canvas."""

    def __init__(self, display: ResultDisplay) -> None:
        super().__init__()
        self._display, self._document = display, display.document
        self.curve: Tradeoff | None = None
        self.chosen: TradeoffPoint | None = None
        self._message = ""
        self._job, self._keeping = Job(self), Job(self)
        self.plot = TradeoffPlot()
        self.heading, self.findings = make_plain_label(role="heading"), make_plain_label(wrap=True)
        self.button, self.keep_button = QPushButton("Stop"), QPushButton("Keep tree")
        self.keep_button.setToolTip("Add this tree to Runs, to compare, save or export it")
        self._lay_out()
        self.setFocusProxy(self.plot)
        self.setProperty("wanted height", _LINES_HIGH * self.fontMetrics().lineSpacing())
        self.button.clicked.connect(lambda: self._job.stop() if self._job.busy else self._start())
        self.keep_button.clicked.connect(self._keep)
        self.plot.picked.connect(self._pick)
        self._job.progressed.connect(lambda curves: self._show_curve(curves[-1]))
        self._job.failed.connect(self._refuse)
        self._document.network_changed.connect(self._reset)
        display.changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        """Start the search if there is no curve yet."""
        if self.curve is None and not self._job.busy:
            self._start()

    def hideEvent(self, event: QHideEvent) -> None:
        """Stop a search that nobody can see. Its trees stay, but if none was shown, it starts again with the tab."""
        if event.spontaneous():
            return
        if self.curve is None:
            self._job.abandon()
        else:
            self._job.stop()

    def make_result_builder(self) -> ResultBuilder | None:
        """Return the function that builds the picked tree's view, or None if no tree is picked."""
        if self.curve is None or self.chosen is None:
            return None
        return partial(_build_view, self._document.structure, self.chosen, self.curve.points[0], self._display.node)

    def make_picked_run(self) -> Run | None:
        """Return the picked tree as a run, if there is one."""
        return _make_run(self._document.structure, self.chosen) if self.chosen else None

    def leave(self) -> None:
        """Unmark the picked tree, because the canvas now shows something else."""
        self.chosen = None

    def _lay_out(self) -> None:
        self.findings.setFixedWidth(_TEXT_WIDTH * self.fontMetrics().lineSpacing())
        self.findings.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.findings.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = QHBoxLayout()
        buttons.addWidget(self.keep_button)
        buttons.addWidget(self.button)
        buttons.addStretch()
        side = QVBoxLayout()
        side.setContentsMargins(4, 10, 10, 8)
        side.addWidget(self.heading)
        side.addWidget(self.findings, 1)
        side.addLayout(buttons)
        parts = QHBoxLayout(self)
        parts.setContentsMargins(0, 0, 0, 0)
        parts.addWidget(self.plot, 1)
        parts.addLayout(side)

    def _reset(self) -> None:
        self._keeping.abandon()
        self._job.abandon()
        self._show_message("")
        if self.isVisible():
            self._start()

    def _start(self) -> None:
        structure = self._document.structure
        if structure.root is None or not len(structure.ends):
            self._show_message("The trade-off needs a network with a root.")
            return

        def search(control: JobControl) -> Tradeoff:
            return tradeoff(structure.network, time_limit=TIME_LIMIT, stop=control.stopped, listener=control.report)

        self._job.run(search, self._show_curve)
        self._show_message("Finding the first tree…")

    def _refuse(self, error: RsptError) -> None:
        self._show_message(sentence(in_window_words(error.message)))

    def _show_message(self, message: str) -> None:
        self.curve, self._message = None, message
        self._display.release(self)
        self._show()

    def _show_curve(self, curve: Tradeoff) -> None:
        self.curve = curve
        if self.chosen:
            # As the search goes on, the picked tree may get another caution, or be beaten.
            self.chosen = next((point for point in curve.points if point.parent == self.chosen.parent), None)
            self._display.refresh()
        self._show()

    def _pick(self, point: TradeoffPoint) -> None:
        self.chosen = point
        self._display.show(self)
        self._show()

    def _keep(self) -> None:
        structure, point = self._document.structure, self.chosen
        if point:
            self._keeping.run(lambda _: _make_run(structure, point), self._show_kept, at_once=is_small(structure))

    def _show_kept(self, run: Run) -> None:
        self._document.keep_run(run)
        self._document.show_run(run)
        self._display.release(self)

    def _show(self) -> None:
        curve, busy = None if self._display.hidden else self.curve, self._job.busy
        chosen = self.chosen if curve else None
        self.button.setText("Stop" if busy else "Search again")
        self.button.setVisible(busy or (self.curve is not None and not self.curve.complete))
        self.keep_button.setVisible(chosen is not None)
        self.plot.show_curve(curve or ("Regrets are hidden." if self.curve else self._message), chosen, busy)
        if curve is None:
            heading, text = "", ""
        elif chosen:
            heading, text = chosen.label, curve.describe(chosen)
        elif busy:
            heading, text = f"{count(len(curve.points), 'tree')} so far…", _HINT
        else:
            heading, text = count(len(curve.points), "tree"), f"{curve.summary} {_HINT}"
        self.heading.setText(heading)
        self.findings.setText(text)


def _make_run(structure: NetworkArrays, point: TradeoffPoint) -> Run:
    """Score a tree under the document's own rules, so that it can be compared with the other runs."""
    return Run(f"Trade-off, {point.label.lower()}", evaluate(structure.network, point.parent), structure.problem)


def _build_view(structure: NetworkArrays, point: TradeoffPoint, first: TradeoffPoint, node: str | None) -> ShownResult:
    """Build the view of a tree, with marks on the nodes whose parent differs in `first`, the least cautious tree."""
    run = _make_run(structure, point)
    changed = [child for child, parent in point.parent.items() if first.parent[child] != parent]
    view = build_run_view(run, node, changed)
    if view.explanation is None:
        differs = f"It differs from the least cautious tree at {count(len(changed), 'node')}."
        caption = differs if changed else "This is the least cautious tree."
        view = replace(view, overlay=replace(view.overlay, title=run.name, caption=caption))
    badge = f"Best at {point.label.lower()}" if point.status == "optimal" else "Not proven"
    return replace(view, headline=replace(make_headline(run.result, structure.rules, "Trade-off"), badge=badge))
