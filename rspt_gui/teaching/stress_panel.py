"""The stress test, and beside it the replay of the measurements that the network was made from."""

from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QSpinBox, QVBoxLayout, QWidget

from rspt_core import Result
from rspt_core.formats import Observations
from rspt_core.replay import replay
from rspt_core.result import verdict
from rspt_core.study.stress import Record, findings, stress_test
from rspt_core.wording import number
from rspt_gui.drawing.text import shortened
from rspt_gui.teaching.job import Job, is_small
from rspt_gui.teaching.optimum import TIME_LIMIT, optimum_finder
from rspt_gui.teaching.plots.score_plot import ScorePlot
from rspt_gui.teaching.stage import Stage
from rspt_gui.widgets import plain_label, plain_tip
from rspt_gui.worker import Channel

_SPREADS = {"uniform": "anywhere in each interval", "ends": "at either end of each interval"}
_INVITATION = "Run scores the robust, the midpoint and the last-observation tree on the same random scenarios."


class Report(NamedTuple):
    records: list[Record]
    remark: str


class Trial(QWidget):
    """One experiment's plot, with its findings in words beside it, or under it where the panel is `tall`."""

    def __init__(self, stage: Stage, title: str, tall: bool) -> None:
        super().__init__()
        self._stage, self._title = stage, title
        self.report: Report | None = None
        self._words = ""
        self.job = Job(self)
        self.plot = ScorePlot(title)
        self.findings = plain_label(wrap=True)
        if not tall:
            self.findings.setFixedWidth(230)
        row = QVBoxLayout(self) if tall else QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.plot, 1)
        row.addWidget(self.findings)
        self.job.refused.connect(self.say)
        stage.changed.connect(self._show)

    def say(self, words: str) -> None:
        self.report, self._words = None, words
        self._show()

    def deliver(self, report: Report) -> None:
        self.report = report
        self._show()

    def _show(self) -> None:
        report = None if self._stage.hidden else self.report
        self.findings.setVisible(report is not None)
        if report is None:
            self.plot.show_words("Regrets are hidden." if self.report else self._words)
            return
        self.plot.show_records(report.records)
        self.findings.setText(f"{self._title}. {self._about_node(report.records) or findings(report.records)}")
        self.setToolTip(plain_tip(report.remark))

    def _about_node(self, records: list[Record]) -> str:
        node = self._stage.node
        if node is None or node not in records[0].by_node:
            return ""
        figures = ((record.name, *(number(value, 3) for value in record.by_node[node])) for record in records)
        lines = (f"{name}: {mean} / {worst}" for name, mean, worst in figures)
        return "\n".join([f"Mean / worst regret of {shortened(node)}:", *lines])


class StressPanel(QWidget):
    """A small network is tested as soon as the panel is seen; a large one waits for the button."""

    def __init__(self, stage: Stage, *, tall: bool = False) -> None:
        super().__init__()
        self._document = stage.document
        self.scenarios = QSpinBox(minimum=10, maximum=1_000_000, value=1000, singleStep=500, suffix=" scenarios")
        self.seed = QSpinBox(maximum=999_999, value=1, prefix="seed ")
        self.spread = QComboBox()
        self.spread.setAccessibleName("Where costs are drawn")
        for spread in _SPREADS:
            self.spread.addItem(spread.capitalize(), spread)
        self.spread.setToolTip("Draw each arc's cost on its own: " + ", or ".join(_SPREADS.values()))
        self.button = QPushButton("Run")
        self.drawn, self.replayed = Trial(stage, "Random scenarios", tall), Trial(stage, "Replay of the trace", tall)
        self._lay_out()
        for box, name in ((self.scenarios, "Scenarios"), (self.seed, "Seed")):
            box.setKeyboardTracking(False)
            box.setAccessibleName(name)
            box.valueChanged.connect(self._reset)
        self.spread.activated.connect(self._reset)
        self.button.clicked.connect(self._toggle)
        self.drawn.job.reported.connect(self._show_progress)
        for trial in (self.drawn, self.replayed):
            trial.job.succeeded.connect(self._show_button)
            trial.job.failed.connect(self._show_button)
        self._document.network_changed.connect(self._reset)
        self._reset()

    @property
    def busy(self) -> bool:
        return self.drawn.job.busy or self.replayed.job.busy

    def showEvent(self, event: QShowEvent) -> None:
        if self.drawn.report is None and not self.busy:
            self._reset()

    def _lay_out(self) -> None:
        controls = QVBoxLayout()
        controls.setContentsMargins(6, 4, 0, 4)
        controls.setSpacing(3)
        for control in (self.scenarios, self.seed, self.spread, self.button):
            controls.addWidget(control)
        controls.addStretch()
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 4, 0)
        row.addLayout(controls)
        row.addWidget(self.drawn, 1)
        row.addWidget(self.replayed, 1)

    def _toggle(self) -> None:
        if self.busy:
            self._stop()
        else:
            self._start()

    def _reset(self) -> None:
        self._stop()
        if self.isVisible() and is_small(self._document.structure) and self.button.isEnabled():
            self._start()

    def _stop(self) -> None:
        self.drawn.job.abandon()
        self.replayed.job.abandon()
        self._show_button()
        self.drawn.say(_INVITATION if self.button.isEnabled() else "The stress test needs a network with a root.")
        self.replayed.say("Run also builds trees on the first half of the measurements, and scores them on the rest.")
        self.replayed.setVisible(self._document.observations is not None)

    def _start(self) -> None:
        structure, find = self._document.structure, optimum_finder(self._document)
        settings = self.scenarios.value(), self.seed.value(), self.spread.currentData()

        def test(channel: Channel) -> Report:
            robust = find(channel)
            stop, progress = channel.stop.is_set, channel.reports.append
            return Report(stress_test(structure.network, robust.parent, *settings, stop, progress), _remark(robust))

        self.drawn.say("Finding the robust tree…")
        self.drawn.job.run(test, self.drawn.deliver)
        if self._document.observations and structure.root is not None:
            self.replayed.say("Replaying the measurements…")
            work = partial(_replay, self._document.observations, structure.names[structure.root])
            self.replayed.job.run(work, self.replayed.deliver)
        self._show_button()

    def _show_progress(self, done: list[int]) -> None:
        self.drawn.say(f"Scenario {done[-1]:,} of {self.scenarios.value():,}")

    def _show_button(self) -> None:
        structure = self._document.structure
        self.button.setEnabled(structure.root is not None and len(structure.ends) > 0)
        self.button.setText("Stop" if self.busy else "Run")


def _remark(robust: Result) -> str:
    return (
        f"The robust tree has total worst-case regret {number(robust.cost, 8)} ({verdict(robust)}). "
        "The last-observation tree takes the shortest paths of the draw before, as plain RPL does."
    )


def _replay(observations: Observations, root: str, channel: Channel) -> Report:
    found = replay(observations, root, time_limit=TIME_LIMIT, stop=channel.stop.is_set)
    records = [Record(score.name.removesuffix(" tree").lower(), score.totals, {}) for score in found.scores]
    return Report(records, " ".join(found.notes))
