"""Makes the pictures and the table of keys in these pages from the real window: python docs/make_pictures.py"""

import contextlib
import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from rspt_core.analysis.exercise_files import make_exercise_project, write_exercise_projects
from rspt_core.analysis.lessons import load_lessons
from rspt_core.formats import save as save_project
from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.app.startup import set_up
from rspt_gui.common.appearance import choose_theme
from rspt_gui.common.option_fields import set_value
from rspt_gui.dialogs.export_dialog import ExportDialog
from rspt_gui.dialogs.marking_dialog import MarkingDialog
from rspt_gui.dialogs.shortcuts import list_shortcuts
from rspt_gui.dialogs.worksheet_dialog import WorksheetDialog
from rspt_gui.panels.scenarios.replay_panel import ReplayPanel
from rspt_gui.panels.stress_panel import StressPanel
from rspt_gui.plots.plot import Plot
from rspt_gui.shell.window import Window
from rspt_gui.slides.pages import build_pages
from rspt_gui.slides.preview import render_page
from rspt_gui.tasks.solving import SolveRequest

DOCS = Path(__file__).parent
KEYS_HEADER = "| Where | What | How |\n|---|---|---|\n"


def keys_table(window: Window) -> str:
    """Return the Markdown table of the window's keys and gestures."""
    return KEYS_HEADER + "".join(f"| {' | '.join(row)} |\n" for row in list_shortcuts(window.commands))


def wait_until(condition: Callable[[], object]) -> None:
    """Run the event loop until the condition holds."""
    while not condition():
        QTest.qWait(20)


def open_solved(window: Window, command_id: str, *algorithms: str) -> None:
    """Run the command that opens an example or a lesson, and solve it with each algorithm in turn."""
    window.commands[command_id].trigger()
    for algorithm in algorithms:
        window.solver.start(SolveRequest(ALGORITHMS[algorithm]))
        wait_until(lambda: not window.solver.running)


def save(widget: QWidget, name: str) -> None:
    """Save a screenshot of the widget in docs/pictures."""
    QTest.qWait(1000)
    widget.grab().save(str(DOCS / "pictures" / f"{name}.png"))


def save_exercises(window: Window) -> None:
    """Take the pictures of a worksheet, and of the marks of a made-up class."""
    window.commands["teach.worksheet"].trigger()
    (sheet,) = window.findChildren(WorksheetDialog)
    sheet.title_field.setText("Week 3")
    for name, value in (("nodes", 7), ("exercises", 30)):
        set_value(sheet.fields[name], value)
    wait_until(lambda: sheet.preview.figure)
    save(sheet, "worksheet")
    exercises = sheet.exercises
    sheet.reject()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        write_exercise_projects(Path("week3.pdf"), "Week 3", exercises)
        Path("handed-in").mkdir()
        for number, (network, midpoint, optimum) in enumerate(exercises, 1):
            project = make_exercise_project(network, "Week 3", number)
            assert project.assignment is not None
            answer = {"a": "s"} if number == 5 else (optimum if number % 3 else midpoint).parent
            answered = replace(project, assignment=replace(project.assignment, answer=answer))
            save_project(answered, f"handed-in/student-{number:02}.rspt")
        Path("handed-in/student-08.rspt").write_bytes(b"")
        window.commands["teach.mark"].trigger()
        (marking,) = window.findChildren(MarkingDialog)
        marking.originals.setText("week3-exercises")
        QTest.keyClicks(marking.handed_in, "handed-in\r")
        wait_until(lambda: marking.marks)
        save(marking, "marking")
        marking.reject()


def main() -> None:
    """Rewrite the table of keys, and retake every picture."""
    set_up(QApplication([]))
    choose_theme("light")
    window = Window.opened()
    window.resize(1280, 720)
    keys = DOCS / "keys.md"
    keys.write_text(keys.read_text("utf-8").partition(KEYS_HEADER)[0] + keys_table(window), "utf-8")

    window.pages.show_start_page()
    page = window.pages.start_page
    assert page is not None
    cards = [card for card in (*page.lessons.cards, *page.examples.cards) if not card.icon_name]
    wait_until(lambda: all(card.thumbnail and len(card.thumbnail.tree) for card in cards))
    save(window, "start")

    open_solved(window, "file.example.1", "exact", "am", "sba", "exact")  # the first run's time includes loading
    window.document.select_names(["f"])
    save(window, "window")

    window.set_chrome_visible(False)
    window.resize(900, 460)
    window.canvas.set_options(heading=True)
    open_solved(window, "lesson.1", "exact")
    window.document.select_names(["c"])
    save(window.canvas, "regret")
    question = load_lessons()[0].project.slides[4]
    render_page(build_pages(question)[-1], 960).save(str(DOCS / "pictures" / "slide.png"))

    window.set_chrome_visible(True)
    window.canvas.set_options(heading=False)
    window.resize(1280, 720)
    open_solved(window, "lesson.6", "am")
    window.player.start_run()
    wait_until(lambda: window.player.steps)
    window.player.go_to(14)
    save(window, "playback")
    window.commands["export.figure"].trigger()
    (export,) = window.findChildren(ExportDialog)
    wait_until(lambda: export.preview.figure)
    save(export, "export")
    export.reject()
    open_solved(window, "lesson.6", "exact")
    window.commands["what_if.roots"].trigger()
    wait_until(lambda: window.what_if.findings.complete and not window.what_if.study.running)
    window.what_if.table.setCurrentIndex(window.what_if.model.index(0, 0))
    save(window, "what-if")
    window.display.clear()
    window.reveal(window.selected)
    window.commands["teach.stress_test"].trigger()
    (stress,) = window.findChildren(StressPanel)
    wait_until(lambda: stress.report and any(plot.drawn for plot in stress.findChildren(Plot)))
    save(stress, "stress")

    open_solved(window, "file.example.2")
    window.commands["scenario.lower"].trigger()
    wait_until(lambda: window.display.tree)
    window.commands["current.use"].trigger()
    window.banner.dismiss()
    window.commands["current.rank"].trigger()
    wait_until(lambda: window.what_if.changes.study.complete)
    window.what_if.changes.preview(3)
    save(window, "changes")
    window.commands["edit.undo"].trigger()

    open_solved(window, "file.example.5")
    window.commands["solve.replay"].trigger()
    (replay,) = window.findChildren(ReplayPanel)
    wait_until(lambda: replay.replay)
    save(replay, "replay")
    save_exercises(window)
    window.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ["RSPT_HOME"]:
        main()
