"""The commands and views for networks with scenarios or measurements. They hide for any other."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from rspt_gui.common.commands import Commands
from rspt_gui.document.editing import rule_edits
from rspt_gui.document.editing.scenario_edits import can_add_scenarios
from rspt_gui.panels.plot_strip import PlotStrip
from rspt_gui.panels.scenario_picker import ScenarioPicker
from rspt_gui.panels.scenarios.replay_panel import ReplayPanel
from rspt_gui.panels.scenarios.uncertainty_bar import UncertaintyBar
from rspt_gui.panels.scenarios.worst_scenarios import WorstScenarios
from rspt_gui.panels.selected.panel import SelectedPanel
from rspt_gui.panels.tables import ArcTable
from rspt_gui.plots.measurement_plot import MeasurementPlot
from rspt_gui.plots.scenario_plot import ScenarioPlot
from rspt_gui.plots.sweep_plot import SweepPlot
from rspt_gui.results.display import ResultDisplay


def install(
    commands: Commands,
    display: ResultDisplay,
    picker: ScenarioPicker,
    selected: SelectedPanel,
    arc_table: ArcTable,
    strip: PlotStrip,
    reveal: Callable[[QWidget], None],
) -> UncertaintyBar:
    """Returns the one control that the window has to find a place for."""
    document = display.document
    sweep, listed, replay = SweepPlot(display, picker), ScenarioPlot(display, picker), ReplayPanel(display)
    for page, title in ((sweep, "Scenario sweep"), (listed, "Scenarios"), (replay, "Replay")):
        strip.addTab(page, title)
    selected.add_section(WorstScenarios(display, picker.hold_in))
    selected.add_section(MeasurementPlot(document))

    def over_scenarios() -> bool:
        return document.structure.rules.uncertainty == "scenarios"

    def set_over_scenarios(on: bool) -> None:
        document.do(rule_edits.set_uncertainty(document.sketch, "scenarios" if on else "intervals"))

    def open_replay() -> None:
        reveal(replay)
        replay.setFocus()  # so that Ctrl+E exports it

    def add_scenarios() -> None:
        reveal(arc_table)
        arc_table.scenarios.add()

    commands.add(
        "Network",
        "Add scen&arios…",
        add_scenarios,
        tip="Give each arc a cost in named cases, such as dry, rain and storm",
        enabled=lambda: can_add_scenarios(document.structure),
    )
    commands.separate("Solve")
    switch = commands.add("Solve", "Regret over sce&narios", set_over_scenarios, "U", checked=over_scenarios)
    tip = "Build trees on the first half of the measurements, and compare them with RPL on the rest"
    replaying = commands.add("Solve", "Re&play the measurements", open_replay, tip=tip)

    def offer() -> None:
        switch.setVisible(bool(document.structure.scenarios))
        replaying.setVisible(document.observations is not None)
        for page, wanted in (
            (sweep, not over_scenarios()),
            (listed, switch.isVisible()),
            (replay, replaying.isVisible()),
        ):
            strip.set_offered(page, wanted)

    document.network_changed.connect(offer)
    offer()
    return UncertaintyBar(document)
