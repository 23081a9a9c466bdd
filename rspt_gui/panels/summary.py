"""The result in a few words, or how the search for one is going."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QVBoxLayout, QWidget

from rspt_core.model.events import Event
from rspt_core.model.result import gap_between, verdict
from rspt_core.support.wording import listing, number, percent
from rspt_gui.common.widgets import Role, plain_label, sentence, set_role
from rspt_gui.document.contents import Run
from rspt_gui.document.document import Document
from rspt_gui.drawing.primitives.text import shortened
from rspt_gui.tasks.solving import Solver

_TICK_MS = 100


class Summary(QWidget):
    def __init__(self, document: Document, solver: Solver) -> None:
        super().__init__()
        self._document, self._solver = document, solver
        self._latest: Event | None = None
        self._started = 0.0
        self._hidden = False
        self.headline = plain_label(role="headline", wrap=True)
        self.verdict = plain_label(wrap=True)
        self.detail = plain_label(role="muted", wrap=True)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 8, 12, 8)
        column.setSpacing(2)
        for label in (self.headline, self.verdict, self.detail):
            label.setMinimumWidth(1)  # a long name must not widen the panel
            column.addWidget(label)
        # A run that ends before the first tick never shows as running, so Live mode does not flicker.
        self._ticker = QTimer(self, interval=_TICK_MS)
        self._ticker.timeout.connect(self._show)
        solver.started.connect(self._begin)
        solver.progressed.connect(self._note)
        solver.ended.connect(self._end)
        solver.failed.connect(self._show_failure)
        document.run_changed.connect(self._show)
        self._show()

    def set_hidden(self, hidden: bool) -> None:
        """Keep the numbers back, so that a class can be asked first."""
        if hidden != self._hidden:
            self._hidden = hidden
            self._show()

    def _begin(self) -> None:
        self._latest, self._started = None, time.monotonic()
        self._ticker.start()

    def _note(self, events: list[Event]) -> None:
        self._latest = events[-1]

    def _end(self) -> None:
        self._ticker.stop()
        self._show()

    def _show(self) -> None:
        run = self._document.run
        if self._hidden and (run or self._solver.running):
            self._write("Total regret ?", "The regrets are hidden.", "", "")
        elif self._solver.running:
            self._show_search()
        elif run is None:
            self._write("No tree yet", "Press Solve to find one.", "", "")
        elif self._document.is_current(run):
            self._show_run(run)
        else:
            was = f"Its total regret was {number(run.result.cost, 8)}."
            self._write("Out of date", "The network has changed. Solve again.", "warning", was)

    def _show_search(self) -> None:
        event, seconds = self._latest, f"{time.monotonic() - self._started:.0f} s"
        if event is None:
            self._write("Solving…", seconds, "", "")
        elif event.kind == "compiling":
            self._write("Compiling…", f"Waiting for the compiler, {seconds}", "", event.message)
        else:
            headline = "Solving…" if event.cost is None else f"Best so far {number(event.cost, 8)}"
            known = event.cost is not None and event.bound is not None
            gap = f"gap {percent(gap_between(event.cost or 0, event.bound or 0))}, " if known else ""
            self._write(headline, f"Solving: {gap}{seconds}", "", event.message)

    def _show_run(self, run: Run) -> None:
        result, optimal = run.result, run.result.status == "optimal"
        lines = [run.name if optimal or result.bound is None else f"{run.name}; bound {number(result.bound, 8)}"]
        if result.unreachable:
            lines.append(f"Not reached: {listing([shortened(name) for name in result.unreachable], 5)}")
        quality = sentence(verdict(result)).removesuffix(".")
        seconds = f"{result.seconds:.2f} s" if result.seconds >= 0.005 else "under 0.01 s"
        headline = f"Total regret {number(result.cost, 8)}"
        self._write(headline, f"{quality}, {seconds}", "good" if optimal else "", "\n".join(lines))

    def _show_failure(self, reason: str) -> None:
        self._write("Not solved", sentence(reason), "warning", "")

    def _write(self, headline: str, verdict: str, role: Role, detail: str) -> None:
        self.headline.setText(headline)
        self.verdict.setText(verdict)
        set_role(self.verdict, role)
        self.detail.setText(detail)
