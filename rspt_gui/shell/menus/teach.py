"""The Teach menu. The tools add their own commands, so they are made in the order of the menu."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from rspt_core.analysis.lessons import lessons
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.buttons import button_row
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import menu_text
from rspt_gui.panels.runs_panel import RunsPanel
from rspt_gui.panels.scenario_picker import ScenarioPicker
from rspt_gui.panels.stress_panel import StressPanel
from rspt_gui.results.display import ResultDisplay
from rspt_gui.shell.files.opening import Opener
from rspt_gui.tasks.run_all import RunAll
from rspt_gui.tasks.solving import Solver
from rspt_gui.teaching.own_tree_tool import OwnTreeTool
from rspt_gui.teaching.player import Player
from rspt_gui.teaching.presentation import Presentation
from rspt_gui.teaching.route_tool import RouteTool


class TeachingWidgets(NamedTuple):
    """What the window has to find a place for."""

    picker: ScenarioPicker
    player: Player
    buttons: QWidget
    runs: RunsPanel
    stress: StressPanel
    presentation: Presentation


def install(
    commands: Commands, display: ResultDisplay, canvas: Canvas, solver: Solver, reveal: Callable[[QWidget], None]
) -> TeachingWidgets:
    picker = ScenarioPicker(display, commands)
    player = Player(display, canvas, solver, commands)
    commands.separate("Teach")
    own_tree, route = OwnTreeTool(display, canvas, commands), RouteTool(display, canvas, commands)
    runs = RunsPanel(display, commands, RunAll(display.document, solver, commands).action)
    stress = StressPanel(display)
    commands.separate("Teach")
    hide = commands.add(
        "Teach",
        "&Hide regrets",
        display.set_hidden,
        keys="H;B;.",  # a clicker's button for a blank screen sends B or a full stop
        icon="eye-off-outline",
        tip="Ask the class first: a question mark stands for each regret",
        checked=False,
    )
    presentation = Presentation(display, canvas, player, solver, commands)

    def open_stress_test() -> None:
        reveal(stress)
        stress.setFocus()  # so that Ctrl+E exports it

    commands.add(
        "Teach",
        "Stress &test",
        lambda: presentation.toggle_stress_test() if presentation.active else open_stress_test(),
        keys="S",
        tip="How the robust tree fares over many random scenarios",
    )

    buttons = {"Own tree": own_tree.action, "Route": route.action, "Hide": hide, "Present": presentation.action}
    return TeachingWidgets(picker, player, _button_bar(buttons), runs, stress, presentation)


def _button_bar(buttons: dict[str, QAction]) -> QWidget:
    bar = QWidget()
    bar.setLayout(button_row(buttons))
    return bar


def add_lessons(commands: Commands, files: Opener) -> None:
    for place, (title, project) in enumerate(lessons(), 1):
        opening = partial(files.open_project, project, title)
        commands.add("Teach/&Lessons", f"&{place} {menu_text(title)}", opening, keys=f"Alt+{place}")
