"""A slide shows what was on show when it was made, and leaves the window as it found it."""

from string import ascii_uppercase

from PySide6.QtTest import QTest

from rspt_core.formats import load
from rspt_gui.drawing.primitives.shapes import Text
from rspt_gui.panels.node_measure_picker import NodeMeasurePicker
from rspt_gui.slides.layout import draw_page
from rspt_gui.slides.pages import build_pages
from tests.gui.driving import LEFT, PATIENCE, activate, choose_file, click, finish_task, press, solve, trigger
from tests.gui.slides.driving import add_slide, click_thumbnail, clicker, heading, present_lesson, projected


def choose_measure(window, label):
    menu = window.findChild(NodeMeasurePicker).choices
    menu.popup(window.pos())
    (action,) = (each for each in menu.actions() if each.text() == label)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())
    activate(window)


def look_of(window):
    scene = window.canvas.scene
    return scene.overlay.values_label, scene.subtree, scene.options.intervals


def printed(slide):
    return [shape.text for shape in draw_page(build_pages(slide)[-1]).shapes if isinstance(shape, Text)]


def test_a_slide_keeps_the_numbers_the_subtree_and_the_switches(qtbot, diamond, tmp_path):
    solve(qtbot, diamond)
    add_slide(diamond, "Plain")
    choose_measure(diamond, "Load")
    top = diamond.document.run.result.parent["c"]
    click(diamond.canvas, top)
    press("Ctrl+B")
    trigger(diamond, "view.intervals")
    add_slide(diamond, "Relay")
    plain, relay = ("worst-case regret", None, True), ("load", top, False)
    for row, expected in enumerate((plain, relay)):
        click_thumbnail(diamond, row)
        assert look_of(diamond) == expected
    click_thumbnail(diamond, 0)
    clicker(qtbot, diamond, "F5")
    for key, expected in (("PgDown", relay), ("PgUp", plain), ("PgDown", relay)):
        clicker(qtbot, diamond, key)
        assert look_of(diamond) == expected and ("s" in projected(diamond)) == (expected is plain)
    press("Esc")
    assert look_of(diamond)[1:] == plain[1:]

    press("Ctrl+S")
    choose_file(diamond, tmp_path / "week.rspt")
    finish_task(qtbot, diamond)
    first, second = map(printed, load(tmp_path / "week.rspt").slides)
    assert "s" in first and any("[" in text for text in first) and not any("load" in text for text in first)
    assert "s" not in second and not any("[" in text for text in second) and any("load" in text for text in second)


def test_a_slides_hidden_regrets_do_not_pass_on_to_the_next_project(qtbot, window):
    press("Alt+1")
    click_thumbnail(window, next(row for row, slide in enumerate(window.document.slides) if slide.view.hidden))
    assert window.display.hidden
    press("Alt+2")
    assert not window.display.hidden


def test_a_question_without_text_says_what_to_click(qtbot, window):
    press("Alt+2")
    solve(qtbot, window, "am")
    add_slide(window, "Do better", "tree")
    clicker(qtbot, window, "Shift+F5")
    assert heading(window) == ("Do better", "Click an arc to put it into the tree.")


def test_no_letter_changes_the_project_during_a_presentation(qtbot, window):
    present_lesson(qtbot, window, 7)  # it has scenarios, so every command can run
    press("Esc")
    while window.document.slides:  # without slides, edits would stay
        click_thumbnail(window, 0)
        press("Del")
    solve(qtbot, window)
    window.canvas.setFocus()
    press("F5")
    sketch, runs = window.document.sketch, window.document.runs
    for letter in ascii_uppercase:
        window.document.select_names(["c"])
        for _ in range(2):  # on, and off again
            clicker(qtbot, window, letter)
            qtbot.waitUntil(lambda: not window.solver.running, timeout=PATIENCE)
            assert (window.document.sketch, window.document.runs) == (sketch, runs), letter
    assert window.presentation.active


def test_solving_in_class_shows_regrets_whatever_the_last_slide_was_made_with(qtbot, diamond):
    solve(qtbot, diamond)
    choose_measure(diamond, "Load")
    add_slide(diamond, "Load")
    clicker(qtbot, diamond, "F5")
    with qtbot.waitSignal(diamond.solver.finished, timeout=PATIENCE):
        press("1")
    assert look_of(diamond)[0] == "worst-case regret"
