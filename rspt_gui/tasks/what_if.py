"""Solves the cases of a what-if ranking in a job, and keeps the rows for as long as the problem stays the same."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass, field

from PySide6.QtCore import QObject

from rspt_core import Result
from rspt_core.analysis.what_if import Ranking, WhatIfRow, list_cases, list_caveats, solve_cases
from rspt_core.analysis.what_if.trees import count_descendants
from rspt_core.model.run import Run
from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.document.document import Document
from rspt_gui.document.structure import NetworkArrays
from rspt_gui.tasks.job import JobControl
from rspt_gui.tasks.optimum import make_optimum_finder
from rspt_gui.tasks.study import Study


@dataclass
class Findings:
    """The state of one ranking: its base tree, and the rows that are solved so far."""

    base: Result | None = None  # the tree that the cases are compared with
    total: int = 0
    rows: list[WhatIfRow] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    relayed: Mapping[str, int] = field(default_factory=dict)  # how many nodes hang below each in `base`
    failure: str = ""

    @property
    def complete(self) -> bool:
        """Whether every case has its row."""
        return self.base is not None and len(self.rows) == self.total


class WhatIfStudy(Study):
    """Computes the what-if rankings of the open document. It emits `changed` as rows arrive."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self._findings: dict[Ranking, Findings] = {}
        self._ranking: Ranking = "failures"

    @property
    def possible(self) -> bool:
        """Whether the network has a root and an arc, as every ranking needs."""
        return self._document.structure.root is not None and len(self._document.structure.ends) > 0

    def get_findings(self, ranking: Ranking) -> Findings:
        """Return the state of a ranking, which is empty until it is started."""
        return self._findings.setdefault(ranking, Findings())

    def start(self, ranking: Ranking) -> None:
        """Solve the cases that have no row yet, so that a stopped ranking goes on where it was."""
        structure, find, known = (
            self._document.structure,
            make_optimum_finder(self._document),
            self.get_findings(ranking),
        )
        self._ranking, known.failure = ranking, ""
        earlier_base, done = known.base, {row.case for row in known.rows}

        def work(control: JobControl) -> None:
            problem, base = structure.network, earlier_base or find(control)
            cases = list_cases(problem, base, ranking)
            relayed = count_descendants(base.parent, base.roots)
            control.report(Findings(base, len(cases), notes=list_caveats(problem, base, ranking), relayed=relayed))
            waiting = [case for case in cases if case not in done]
            with closing(solve_cases(problem, base, waiting, stop=control.stopped)) as rows:
                for row in rows:
                    control.report(row)

        self._job.run(work, lambda _: self.changed.emit())
        self.changed.emit()

    def _keep_report(self, report: Findings | WhatIfRow) -> None:
        known, document = self.get_findings(self._ranking), self._document
        if isinstance(report, WhatIfRow):
            known.rows.append(report)
            return
        known.base, known.total, known.notes, known.relayed = report.base, report.total, report.notes, report.relayed
        if report.base and document.current_run is None:
            run = Run(ALGORITHMS["exact"].label, report.base, document.problem)
            document.keep_run(run)
            document.show_run(run)

    def _keep_failure(self, message: str) -> None:
        self.get_findings(self._ranking).failure = message

    def _survives(self, before: NetworkArrays, now: NetworkArrays) -> bool:
        return before.is_same_problem(now)

    def _forget(self) -> None:
        self._findings = {}
