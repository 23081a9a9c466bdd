"""Ranks the best few changes to the current tree in a job, and keeps the rows while they hold."""

from dataclasses import replace

from PySide6.QtCore import QObject

from rspt_core import Result
from rspt_core.analysis.best_changes import ChangeRow, rank_changes, score_current_tree
from rspt_gui.document.document import Document
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.tasks.job import JobControl
from rspt_gui.tasks.study import Study


class ChangeStudy(Study):
    """Finds the best tree for 1, 2, 3, … changes. It emits `changed` as rows arrive.

    The rule that limits the changes is passed over, so that the user can choose another limit from the same rows.
    """

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.today: Result | None = None
        self.rows: list[ChangeRow] = []
        self.complete, self.failure = False, ""

    @property
    def possible(self) -> bool:
        """Whether the network has a root and a current tree."""
        return self._document.structure.root is not None and bool(self._document.structure.rules.current)

    def start(self) -> None:
        """Solve all rows afresh."""
        structure = _without_limit(self._document.structure)

        def work(control: JobControl) -> None:
            today = score_current_tree(structure.network)
            control.report(today)
            for row in rank_changes(structure.network, today, stop=control.stopped):
                control.report(row)

        self._forget()
        self._job.run(work, self._finish)
        self.changed.emit()

    def _keep_report(self, report: Result | ChangeRow) -> None:
        if isinstance(report, ChangeRow):
            self.rows.append(report)
        else:
            self.today = report

    def _finish(self, _outcome: None) -> None:
        self.complete = True
        self.changed.emit()

    def _keep_failure(self, message: str) -> None:
        self.failure = message

    def _forget(self) -> None:
        self.today, self.rows, self.complete, self.failure = None, [], False, ""

    def _survives(self, before: NetworkArrays, now: NetworkArrays) -> bool:
        same_tree = bool(now.rules.current) and before.rules.current == now.rules.current
        return same_tree and _without_limit(before).is_same_problem(_without_limit(now))


def _without_limit(structure: NetworkArrays) -> NetworkArrays:
    if structure.rules.max_changes is None:
        return structure
    return replace(structure, rules=structure.rules.replace(max_changes=None))
