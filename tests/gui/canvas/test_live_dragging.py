"""With Live on, the tree follows a dragged interval, and nothing flickers or stays behind."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from rspt_core import solve as solve_afresh
from rspt_core.generators import generate
from rspt_gui.canvas import layers
from rspt_gui.document.editing import edits
from rspt_gui.document.selection import Selection
from tests.gui.canvas.test_partial_repaint import paint_pixels
from tests.gui.driving import LEFT, PATIENCE, PLAIN, press, show, solve


@pytest.fixture
def live(qtbot, window):
    """A dense drawing with Live on, and the tree arc selected that carries most."""
    show(window, generate("sensors", nodes=150, seed=1))
    result = solve(qtbot, window).result
    node = max(result.parent, key=lambda node: (result.hops[node] > 2, result.load[node]))
    window.document.select(Selection(arcs=window.document.structure.find_arc_rows([(result.parent[node], node)])))
    press("Ctrl+L")
    qtbot.waitUntil(lambda: window.document.run.live, timeout=PATIENCE)
    wait_for_tree(qtbot, window)
    assert window.canvas.shapes.viewport.dense
    return window


def wait_for_tree(qtbot, window):
    qtbot.waitUntil(
        lambda: bool(window.document.current_run) and not window.solver.running and window.canvas.settled,
        timeout=PATIENCE,
    )


def set_interval(window, lower, upper):
    document = window.document
    document.do(edits.set_intervals(document.sketch, document.selection.arcs, np.array([[lower, upper]], dtype=float)))


def test_a_drag_waits_for_each_tree_and_ends_at_the_pointer(qtbot, live):
    document, slider = live.document, live.canvas.slider
    (row,), edited = document.selection.arcs, []
    document.network_changed.connect(lambda: edited.extend(document.structure.costs[document.selection.arcs, 1]))
    knob = QPoint(round(slider.locate(document.structure.costs[row, 1])), 40)
    QTest.mousePress(slider, LEFT, PLAIN, knob)
    for step in (15, 30, 45):
        QTest.mouseMove(slider, knob + QPoint(step, 0))
    assert len(edited) == 1
    qtbot.waitUntil(lambda: len(edited) == 2, timeout=PATIENCE)  # with the button still down
    assert slider.locate(edited[-1]) == pytest.approx(knob.x() + 45, abs=6)
    QTest.mouseMove(slider, knob + QPoint(60, 0))
    QTest.mouseRelease(slider, LEFT, PLAIN, knob + QPoint(60, 0))
    assert len(edited) == 3 and edited == sorted(edited)
    wait_for_tree(qtbot, live)
    assert document.run.result.cost == solve_afresh(document.network).cost
    assert document.history.count() == 1


def test_the_panels_keep_the_last_tree_until_the_next_one_is_there(qtbot, live):
    before = live.summary.headline.text()
    set_interval(live, 0, 50)
    assert live.summary.headline.text() == before and live.selected.arc_facts.heading.isVisible()
    wait_for_tree(qtbot, live)
    assert live.summary.headline.text() not in (before, "Out of date")


def test_the_panels_say_out_of_date_if_no_tree_comes(qtbot, live):
    set_interval(live, 0, 50)
    live.solve_bar.set_live(False)
    qtbot.waitUntil(lambda: live.summary.headline.text() == "Out of date" and live.canvas.settled)


@pytest.mark.parametrize("ratio", [1, 1.5])
def test_the_patched_picture_of_a_new_tree_equals_a_fresh_one(qtbot, live, ratio):
    layer, trees = layers.BodyLayer(), set()
    for interval in ((500, 900), (0, 0), (1, 30)):
        set_interval(live, *interval)
        wait_for_tree(qtbot, live)
        trees.add(frozenset(live.document.run.result.parent.items()))
        patched, fresh = (paint_pixels(each, live.canvas, ratio) for each in (layer, layers.BodyLayer()))
        assert np.abs(patched - fresh).max() < 64  # Qt's antialiasing differs a little where lines meet
    assert len(trees) > 1


def test_one_edit_refreshes_the_commands_once(window):
    show(window, generate("sensors", nodes=20, seed=1))
    window.document.select(Selection(arcs=np.array([0])))
    asked = []
    window.commands.bind("edit.undo", print, enabled=lambda: asked.append(window.document.history.canUndo()))
    asked.clear()
    set_interval(window, 1, 2)
    assert asked == [True]
