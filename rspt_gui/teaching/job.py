"""A worker that hands each outcome to whoever asked for it."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from rspt_core import RsptError
from rspt_core.model.errors import Stopped
from rspt_gui.document.structure import Structure
from rspt_gui.widgets import sentence
from rspt_gui.worker import Channel, Worker

T = TypeVar("T")

# Up to here a tree is scored within one frame, and without waiting for compiled kernels.
_MOST_ARCS_AT_ONCE = 60


def is_small(structure: Structure) -> bool:
    return len(structure.ends) <= _MOST_ARCS_AT_ONCE


class Job(Worker):
    refused = Signal(str)  # why the work could not be done, in words for the user

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._then: Callable[[Any], None] = lambda outcome: None
        self.succeeded.connect(self._deliver)
        self.failed.connect(self._explain)

    def run(self, work: Callable[[Channel], T], then: Callable[[T], None], *, at_once: bool = False) -> None:
        """Earlier work is dropped. `at_once` does the work in this thread."""
        self._then = then
        if at_once:
            self.abandon()
            then(work(Channel()))
        else:
            self.start(work)

    def _deliver(self, outcome: object) -> None:
        self._then(outcome)

    def _explain(self, error: Exception) -> None:
        if isinstance(error, RsptError):
            self.refused.emit(sentence(str(error)))
        elif isinstance(error, Stopped):
            self.refused.emit("Stopped.")
        else:
            raise error
