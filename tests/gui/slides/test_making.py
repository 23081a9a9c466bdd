"""Adding, editing, saving and exporting slides."""

import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

import rspt_core
from rspt_core import write
from rspt_core.analysis.lessons import load_lessons
from rspt_core.formats import load
from rspt_gui.app.command_line import main
from rspt_gui.dialogs.export_dialog import ExportDialog
from rspt_gui.drawing.primitives.shapes import Text
from rspt_gui.export.style import FigureStyle
from rspt_gui.plots.regret_plot import RegretPlot
from rspt_gui.slides.deck import offer_deck
from rspt_gui.slides.pages import build_pages
from rspt_gui.slides.slide_dialog import SlideDialog
from rspt_gui.slides.strip import SlideStrip
from tests.gui.driving import (
    DIAMOND,
    LEFT,
    PATIENCE,
    activate,
    arcs,
    choose_file,
    click,
    enter,
    finish_task,
    press,
    solve,
    trigger,
    visible,
)
from tests.gui.slides.driving import add_slide, click_thumbnail, clicker, fill_dialog, heading, titles


def count_pages(path):
    return len(re.findall(rb"/Type /Page\b", path.read_bytes()))


def test_the_strip_reorders_edits_and_deletes_with_undo(diamond):
    assert not diamond.panel(SlideStrip).isVisible()
    for title in "ABC":
        add_slide(diamond, title)
    slides = click_thumbnail(diamond, 0)
    press("Ctrl+Down")
    assert titles(diamond) == ["B", "A", "C"]
    data, below = QMimeData(), QPointF(slides.visualItemRect(slides.item(2)).bottomLeft())
    slides.dropEvent(QDropEvent(below, Qt.DropAction.MoveAction, data, LEFT, Qt.KeyboardModifier.NoModifier))
    press("Return")
    fill_dialog(diamond, "<b>Last</b>")
    click_thumbnail(diamond, 0)
    press("Del")
    assert titles(diamond) == ["C", "<b>Last</b>"] and len(arcs(diamond)) == 5
    for expected in (["B", "C", "<b>Last</b>"], ["B", "C", "A"], ["B", "A", "C"], ["A", "B", "C"]):
        press("Ctrl+Z")
        assert titles(diamond) == expected and slides.count() == 3


@pytest.mark.parametrize("view", ["node", "comparison", "scenario", "held", "criterion"])
def test_a_saved_slide_shows_what_the_canvas_showed_whatever_is_edited_later(qtbot, diamond, tmp_path, view):
    if view == "criterion":
        trigger(diamond, "criterion.relative")
    solve(qtbot, diamond)
    if view == "comparison":
        press("Ctrl+Shift+T")
        click(diamond.canvas, ("a", "c"))
        press("Esc", "Ctrl+Shift+D")
    elif view in ("scenario", "held"):
        trigger(diamond, "scenario.random")
        press(*["Ctrl+J"] * (view == "held"))
    click(diamond.canvas, "c")
    shown = diamond.canvas.scene.overlay
    add_slide(diamond, "Kept", notes="Private")
    press("Del")
    assert "c" not in diamond.document.structure.names
    press("Ctrl+S")
    choose_file(diamond, tmp_path / "class.rspt")
    (slide,) = load(tmp_path / "class.rspt").slides
    (page,) = build_pages(slide)
    assert (slide.notes, page.selected, page.overlay.title) == ("Private", ("c",), "Kept")
    for part in ("tree", "values", "values_label", "highlights", "arc_texts"):
        assert getattr(page.overlay, part) == getattr(shown, part)


def test_a_slide_keeps_its_zoom_plot_and_playback(qtbot, diamond):
    solve(qtbot, diamond, "am")
    press(*["Ctrl++"] * 4)
    middle = diamond.canvas.camera.to_scene(diamond.canvas.camera.middle)
    add_slide(diamond, "Close")
    press("Ctrl+0")
    diamond.reveal(plot := diamond.panel(RegretPlot))
    qtbot.waitUntil(lambda: plot.drawn is not None, timeout=PATIENCE)
    add_slide(diamond, "Bars")
    clicker(qtbot, diamond, "PgDown")
    captions = [step.caption for step in diamond.player.steps]
    add_slide(diamond, "Steps")
    _, bars, steps = diamond.document.slides
    assert bars.view.zoom is None and sorted(
        y for mark in bars.view.plot.marks if mark.kind == "bars" for y in mark.y
    ) == [0, 1, 6]
    assert [page.overlay.caption for page in build_pages(steps)] == captions
    clicker(qtbot, diamond, "F5")
    camera = diamond.canvas.camera
    assert camera.to_scene(camera.middle) == pytest.approx(middle, abs=0.1) and not diamond.canvas.shapes.shows_all(
        0, 0
    )


def test_a_click_on_a_thumbnail_never_takes_away_a_network_that_no_slide_holds(diamond):
    add_slide(diamond, "Before")
    click(diamond.canvas, ("a", "c"))
    enter("2 9")
    slides = click_thumbnail(diamond, 0)
    assert arcs(diamond)["a", "c"] == (2, 9)
    next(action for action in slides.actions() if "Show on" in action.text()).trigger()
    assert arcs(diamond)["a", "c"] == (1, 7)
    press("Ctrl+Z")
    add_slide(diamond, "After")
    click_thumbnail(diamond, 0)
    assert arcs(diamond)["a", "c"] == (1, 7)


def test_browsing_a_lesson_leaves_nothing_to_save_but_deleting_a_slide_does(window):
    press("Alt+7")
    click_thumbnail(window, 2)
    assert window.canvas.scene.overlay.values["c"] == 5 and not window.document.modified
    press("Del")
    assert window.document.modified


def test_a_listed_project_is_presented_from_the_start_page(qtbot, diamond, tmp_path):
    add_slide(diamond, "Mine")
    trigger(diamond, "slides.list_as_lesson")
    choose_file(diamond, tmp_path / "R&D week.rspt")
    activate(diamond)
    assert diamond.commands["slides.list_as_lesson"].isChecked()
    press("Alt+1")
    trigger(diamond, "file.start_page")
    card = diamond.pages.start_page.lessons.cards[-1]
    assert card.title == "R&D week"
    QTest.mouseClick(card, LEFT)
    finish_task(qtbot, diamond)
    assert diamond.isFullScreen() and heading(diamond)[0] == "Mine"
    press("Esc")
    trigger(diamond, "slides.list_as_lesson")
    trigger(diamond, "file.start_page")
    assert len(diamond.pages.start_page.lessons.cards) == len(load_lessons())


def test_the_deck_has_a_page_for_each_click_and_no_notes(qapp, tmp_path):
    lesson = load_lessons()[0]
    assert main([str(lesson.path), "--slides", "--export", str(tmp_path / "deck.pdf")]) == 0
    assert count_pages(tmp_path / "deck.pdf") == 4 + 2 + 16 + 2  # plain slides, a question, a playback and a reveal
    figures = [page(FigureStyle()) for page in offer_deck(lesson.project.slides).list_pages()]
    words = " ".join(shape.text for figure in figures for shape in figure.shapes if isinstance(shape, Text))
    assert all(slide.title in words and slide.notes[:30] not in words for slide in lesson.project.slides)


def test_the_command_refuses_a_file_without_slides_and_other_formats(qapp, tmp_path, capsys):
    write(DIAMOND, tmp_path / "net.csv")
    assert main([str(tmp_path / "net.csv"), "--slides", "--export", str(tmp_path / "deck.pdf")]) == 2
    assert main([str(load_lessons()[0].path), "--slides", "--export", str(tmp_path / "deck.png")]) == 2
    errors = capsys.readouterr().err
    assert "has no slides" in errors and "written as .pdf" in errors and not list(tmp_path.glob("deck.*"))


def test_the_export_dialog_writes_the_deck(qtbot, diamond, tmp_path):
    add_slide(diamond, "One")
    add_slide(diamond, "Two", answer="And more")
    press("Ctrl+E")
    (dialog,) = visible(diamond, ExportDialog)
    QTest.keyClick(dialog.subject_box, Qt.Key.Key_End)
    qtbot.waitUntil(lambda: dialog.subject.name == "slides" and dialog.save_button.isEnabled(), timeout=PATIENCE)
    QTest.mouseClick(dialog.save_button, LEFT)
    choose_file(diamond, tmp_path / "deck.pdf")
    qtbot.waitUntil((tmp_path / "deck.pdf").exists, timeout=PATIENCE)
    assert count_pages(tmp_path / "deck.pdf") == 3


def test_the_suggested_title_of_a_question_does_not_name_the_answer(qtbot, diamond):
    solve(qtbot, diamond)
    click(diamond.canvas, "c")
    add_slide(diamond, "")
    add_slide(diamond, "", "node")
    assert "of c" in titles(diamond)[0] and titles(diamond)[1] == "Which node is it?"


@pytest.mark.parametrize(("algorithm", "can_be_beaten"), [("exact", False), ("au", False), ("am", True)])
def test_a_better_tree_is_asked_for_only_if_there_is_one(qtbot, window, algorithm, can_be_beaten):
    press("Alt+2")
    solve(qtbot, window, algorithm)
    press("Ctrl+Shift+M")
    (dialog,) = visible(window, SlideDialog)
    tree = dialog.slide.view.trees[0]
    assert (tree.result.cost > rspt_core.solve(window.document.network).cost) == can_be_beaten
    dialog.question.setCurrentIndex(dialog.question.findData("tree"))
    qtbot.waitUntil(lambda: not dialog.checking, timeout=PATIENCE)
    assert dialog.slide.question == ("tree" if can_be_beaten else None)
    assert ("no better tree" in dialog.hint.text()) != can_be_beaten
    assert (dialog.title.text() == "Build a better tree") == can_be_beaten
    dialog.reject()


@pytest.mark.parametrize("status", ["optimal", "feasible"])
def test_a_saved_slide_does_not_ask_the_class_to_beat_the_best_tree(qtbot, diamond, status):
    solve(qtbot, diamond)
    add_slide(diamond, "Do better")
    (slide,) = diamond.document.slides
    (tree,) = slide.view.trees
    view = replace(slide.view, trees=(replace(tree, result=replace(tree.result, status=status)),))
    (page,) = build_pages(replace(slide, view=view, question="tree"))
    assert (page.question, page.overlay.caption) == (None, "Total regret 7. No tree does better than this one.")
