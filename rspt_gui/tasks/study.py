"""The base of the rankings whose rows are solved in a job, and hold until the network changes."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from rspt_core import RsptError
from rspt_gui.common.window_words import in_window_words
from rspt_gui.document.document import Document
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.tasks.job import Job


class Study(QObject):
    """Solves the rows of a ranking for the open document. It emits `changed` as rows arrive."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._structure = document, document.structure
        self._job = Job(self)
        self._job.progressed.connect(self._collect)
        self._job.failed.connect(self._fail)
        self._job.crashed.connect(self.changed)
        document.network_changed.connect(self._forget_if_stale)

    @property
    def running(self) -> bool:
        """Whether rows are being solved."""
        return self._job.busy

    def stop(self) -> None:
        """Stop solving, and keep the rows so far."""
        self._job.abandon()
        self.changed.emit()

    def _keep_report(self, report: Any) -> None:
        """Keep one value that the job has reported."""
        raise NotImplementedError

    def _keep_failure(self, message: str) -> None:
        """Keep the reason why the job failed."""
        raise NotImplementedError

    def _survives(self, before: NetworkArrays, now: NetworkArrays) -> bool:
        """Return whether the rows still hold after this edit."""
        raise NotImplementedError

    def _forget(self) -> None:
        """Drop all rows."""
        raise NotImplementedError

    def _collect(self, reports: list[Any]) -> None:
        for report in reports:
            self._keep_report(report)
        self.changed.emit()

    def _fail(self, error: RsptError) -> None:
        self._keep_failure(in_window_words(error.message))
        self.changed.emit()

    def _forget_if_stale(self) -> None:
        before, self._structure = self._structure, self._document.structure
        if not self._survives(before, self._structure):
            self._forget()
            self.stop()
