"""The Teach menu. The tools add their own commands, so they are made in the order of the menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from rspt_core.analysis.lessons import lessons
from rspt_gui.canvas.view import Canvas
from rspt_gui.common.buttons import button_row
from rspt_gui.common.commands import Commands
from rspt_gui.common.widgets import Say, menu_text, show_error
from rspt_gui.dialogs.worksheet_dialog import WorksheetDialog
from rspt_gui.panels.runs_panel import RunsPanel
from rspt_gui.panels.scenario_picker import ScenarioPicker
from rspt_gui.panels.stress_panel import StressPanel
from rspt_gui.panels.task_bar import TaskBar
from rspt_gui.results.display import ResultDisplay
from rspt_gui.shell.files.chooser import FileChooser
from rspt_gui.shell.files.opening import Opener
from rspt_gui.tasks.run_all import RunAll
from rspt_gui.tasks.solving import Solver
from rspt_gui.teaching.own_tree_tool import OwnTreeTool
from rspt_gui.teaching.pane import TeachingPane
from rspt_gui.teaching.player import Player
from rspt_gui.teaching.presentation import Presentation
from rspt_gui.teaching.route_tool import RouteTool
from rspt_gui.teaching.worksheet import key_path, write_worksheet


class TeachingWidgets(NamedTuple):
    """What the window has to find a place for."""

    picker: ScenarioPicker
    player: Player
    pane: TeachingPane
    buttons: QWidget
    runs: RunsPanel
    stress: StressPanel
    presentation: Presentation


def install(
    commands: Commands, display: ResultDisplay, canvas: Canvas, solver: Solver, reveal: Callable[[QWidget], None]
) -> TeachingWidgets:
    picker = ScenarioPicker(display, commands)
    pane = TeachingPane()
    player = Player(display, canvas, pane, commands)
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
    presentation = Presentation(display, canvas, pane, player, solver, commands)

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
    return TeachingWidgets(picker, player, pane, _button_bar(buttons), runs, stress, presentation)


def _button_bar(buttons: dict[str, QAction]) -> QWidget:
    bar = QWidget()
    bar.setLayout(button_row(buttons))
    return bar


def add_lessons(commands: Commands, files: Opener) -> None:
    for place, (title, project) in enumerate(lessons(), 1):
        opening = partial(files.open_project, project, title)
        commands.add("Teach/&Lessons", f"&{place} {menu_text(title)}", opening, keys=f"Alt+{place}")


def add_worksheet(commands: Commands, chooser: FileChooser, tasks: TaskBar, say: Say, parent: QWidget) -> None:
    def write(settings: dict[str, Any], path: Path) -> None:
        tasks.run(
            "Making the worksheet",
            lambda control: write_worksheet(path, **settings, stop=control.stopped),
            lambda _: say(f"Wrote {path.name} and {key_path(path).name}."),
            lambda error: show_error(parent, "Cannot write the worksheet", str(error)),
        )

    def ask() -> None:
        dialog = WorksheetDialog(parent)
        dialog.accepted.connect(
            lambda: chooser.ask_path(
                "Save the worksheet", "PDF (*.pdf)", "worksheet", partial(write, dialog.settings())
            )
        )
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    commands.separate("Teach")
    commands.add("Teach", "&Worksheet…", ask, tip="Exercises for pencil and paper as a PDF, with an answer key")
