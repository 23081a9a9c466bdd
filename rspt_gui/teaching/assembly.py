"""Puts the teaching views into the window. The order here is the order of the Teach menu."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QVBoxLayout, QWidget

from rspt_core.analysis.lessons import lessons
from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.export import FIGURE_FORMATS
from rspt_gui.solving import Request
from rspt_gui.teaching.buttons import button_row
from rspt_gui.teaching.explain_panel import ExplainPanel
from rspt_gui.teaching.exporting import Exporter
from rspt_gui.teaching.own_tree_tool import OwnTreeTool
from rspt_gui.teaching.player import Player
from rspt_gui.teaching.plots.regret_plot import RegretPlot
from rspt_gui.teaching.plots.sweep_plot import SweepPlot
from rspt_gui.teaching.presentation import Presentation
from rspt_gui.teaching.route_tool import RouteTool
from rspt_gui.teaching.run_all import RunAll
from rspt_gui.teaching.runs_panel import RunsPanel
from rspt_gui.teaching.scenario_picker import ScenarioPicker
from rspt_gui.teaching.stage import Stage
from rspt_gui.teaching.stress_panel import StressPanel
from rspt_gui.widgets import menu_text

if TYPE_CHECKING:
    from rspt_gui.window import Window


def install(window: "Window") -> None:
    commands, stage = window.commands, Stage(window.canvas)
    _add_lessons(window)
    picker = ScenarioPicker(stage, commands)
    player = Player(stage, window.solver, commands)
    commands.separate("Teach")
    own_tree, route = OwnTreeTool(stage, commands), RouteTool(stage, commands)
    runs = RunsPanel(stage, commands, RunAll(window.document, window.solver, commands).action)
    stress = StressPanel(stage)
    commands.separate("Teach")
    hide = commands.add(
        "Teach",
        "&Hide regrets",
        stage.set_hidden,
        keys="H;B;.",  # a clicker's button for a blank screen sends B or a full stop
        icon="eye-off-outline",
        tip="Ask the class first: a question mark stands for each regret",
        checked=False,
    )
    presentation = Presentation(window, stage, player)
    commands.add(
        "Teach",
        "Stress &test",
        lambda: presentation.toggle_stress_test() if presentation.active else window.reveal(stress),
        keys="S",
        tip="How the robust tree fares over many random scenarios",
    )
    _add_improvements(window, stage)
    _add_exports(window, stage)

    buttons = {"Own tree": own_tree.action, "Route": route.action, "Hide": hide, "Present": presentation.action}
    window.add_to_toolbar(picker)
    window.add_side_panel(_side_panel(stage, buttons))
    window.side_tabs.insertTab(0, runs, "Runs")
    window.side_tabs.setCurrentIndex(0)
    window.bottom_tabs.insertTab(0, RegretPlot(stage), "Regret per node")
    window.bottom_tabs.addTab(SweepPlot(stage, picker), "Scenario sweep")
    window.bottom_tabs.addTab(stress, "Stress test")
    window.bottom_tabs.setCurrentIndex(0)
    window.bottom_tabs.setCornerWidget(player)
    stage.changed.connect(commands.refresh)


def _side_panel(stage: Stage, buttons: dict[str, QAction]) -> QWidget:
    panel = QWidget()
    column = QVBoxLayout(panel)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    column.addLayout(button_row(buttons))
    column.addWidget(ExplainPanel(stage))
    return panel


def _add_lessons(window: "Window") -> None:
    for place, (title, project) in enumerate(lessons(), 1):
        opening = partial(window.files.open_project, project, title)
        window.commands.add("Teach/&Lessons", f"&{place} {menu_text(title)}", opening, keys=f"Alt+{place}")


def _add_improvements(window: "Window", stage: Stage) -> None:
    def improve(algorithm: str) -> None:
        if tree := stage.tree:
            stage.clear()
            chosen = window.solve_bar.request()
            options = chosen.options if chosen.algorithm == algorithm else {}
            window.solver.start(Request(algorithm, options, chosen.time_limit, tree.parent))

    for algorithm in ALGORITHMS.values():
        if algorithm.takes_start:
            window.commands.add(
                "Solve/&Improve the tree on show",
                f"With {algorithm.label}",
                partial(improve, algorithm.name),
                enabled=lambda: stage.tree is not None,
            )


def _add_exports(window: "Window", stage: Stage) -> None:
    exporter, add = Exporter(window, stage), window.commands.add

    def has_picture() -> bool:
        return bool(window.document.structure.names)

    for kind in FIGURE_FORMATS:
        keys = "Ctrl+E" if kind is FIGURE_FORMATS[0] else ""
        add("File/Export", f"Figure as {kind.label}…", partial(exporter.save_figure, kind), keys, enabled=has_picture)
    window.commands.separate("File/Export")
    for label in ("CSV", "JSON"):
        saving = partial(exporter.save_result, label)
        add("File/Export", f"Result as {label}…", saving, enabled=lambda: stage.tree is not None)
    window.commands.separate("File/Export")
    for kind in FIGURE_FORMATS:
        keys, copying = "Ctrl+Shift+C" if kind is FIGURE_FORMATS[0] else "", partial(exporter.copy_figure, kind)
        add("File/Export", f"Copy figure as {kind.label}", copying, keys, enabled=has_picture)
