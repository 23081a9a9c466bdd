"""Decides what the canvas shows: the document's run, unless a teaching view has taken the stage."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

from PySide6.QtCore import QObject, Signal

from rspt_core import Result
from rspt_gui.canvas.view import Canvas
from rspt_gui.document.contents import Run
from rspt_gui.teaching.job import Job, is_small
from rspt_gui.teaching.sights import Sight, run_sight

Plan = Callable[[], Sight]


class View(Protocol):
    def plan(self) -> Plan | None:
        """How to work out the picture, from what is true now. None gives up the stage."""

    def leave(self) -> None:
        """The stage has gone to another view, or back to the run."""


class Stage(QObject):
    """One view at a time. Its picture is planned afresh whenever the run, the network or the selection changes."""

    changed = Signal()  # `sight` or `hidden`
    escaped = Signal()  # Esc, with no view left to close

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.canvas = canvas
        self.document = document = canvas.document
        self.view: View | None = None
        self.sight: Sight | None = None
        self.hidden = False
        self._job = Job(self)
        self._outrun = False
        self._plain: tuple[Run, Sight] | None = None
        document.selection_changed.connect(self.refresh)
        document.run_changed.connect(self._start_afresh)
        document.network_changed.connect(self._start_afresh)
        document.replaced.connect(self.clear)
        canvas.escaped.connect(self._escape)

    @property
    def node(self) -> str | None:
        """The one selected node."""
        nodes = self.document.selection.nodes
        return self.document.structure.names[nodes[0]] if len(nodes) == 1 else None

    @property
    def tree(self) -> Result | None:
        return self.sight.tree if self.sight else None

    @property
    def busy(self) -> bool:
        return self._job.busy

    def show(self, view: View | None) -> None:
        previous, self.view = self.view, view
        if previous is not view:
            self._job.abandon()
            if previous:
                previous.leave()
        self.refresh()

    def clear(self) -> None:
        self.show(None)

    def release(self, view: View) -> None:
        if self.view is view:
            self.clear()

    def set_hidden(self, hidden: bool) -> None:
        self.hidden = hidden
        self._display(self.sight)

    def add_line(self, line: str) -> None:
        """Add to the caption on show something that took longer to work out."""
        if sight := self.sight:
            self.canvas.set_overlay(
                sight.question if self.hidden else replace(sight.overlay, caption=f"{sight.overlay.caption}\n{line}")
            )

    def refresh(self) -> None:
        """Work under way is shown first and then done again, so that a moving slider never starves the picture."""
        self._outrun = self._job.busy
        if self._outrun:
            return
        if self.view is None:
            self._show_run()
        elif plan := self.view.plan():
            self._carry_out(plan)
        else:
            self.clear()

    def _escape(self) -> None:
        if self.view:
            self.clear()
        else:
            self.escaped.emit()

    def _start_afresh(self) -> None:
        """Numbers of another tree or network must not linger while the new ones are worked out."""
        self._job.abandon()
        self.refresh()
        if self._job.busy:
            self._display(None)

    def _show_run(self) -> None:
        run = self.document.current_run
        if run is None:
            self._plain = None
            self._display(None)
        elif self.node in run.result.parent:
            self._carry_out(partial(run_sight, run, self.node))
        else:
            # The same overlay again costs the canvas nothing, however large the tree.
            if self._plain is None or self._plain[0] is not run:
                self._plain = run, run_sight(run, None)
            self._display(self._plain[1])

    def _carry_out(self, plan: Plan) -> None:
        self._job.run(lambda _: plan(), self._arrive, at_once=is_small(self.document.structure))

    def _arrive(self, sight: Sight) -> None:
        self._display(sight)
        if self._outrun:
            self.refresh()

    def _display(self, sight: Sight | None) -> None:
        self.sight = sight
        self.canvas.set_overlay(None if sight is None else sight.question if self.hidden else sight.overlay)
        self.changed.emit()
