import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from rspt_core import generate, tradeoff
from rspt_gui.panels import tradeoff_panel
from rspt_gui.panels.tradeoff_panel import TradeoffPanel
from rspt_gui.slides.capture import capture_view
from rspt_gui.tasks.job import is_any_job_running
from tests.gui.driving import LEFT, PLAIN, show

NETWORK = generate("karasan", nodes=30, width=5, seed=24)


def click_tab(panel):
    tabs = panel.parentWidget().parentWidget()
    QTest.mouseClick(tabs.tabBar(), LEFT, PLAIN, tabs.tabBar().tabRect(tabs.indexOf(panel)).center())


def open_tab(qtbot, window):
    show(window, NETWORK)
    panel = window.panel(TradeoffPanel)
    click_tab(panel)
    qtbot.waitUntil(lambda: panel.plot.drawn is not None, timeout=60_000)
    return panel


@pytest.fixture
def panel(qtbot, window):
    panel = open_tab(qtbot, window)
    qtbot.waitUntil(lambda: panel.curve.complete and not panel.plot.drawn.growing, timeout=60_000)
    return panel


def wait_for_tree(qtbot, window, point):
    qtbot.waitUntil(lambda: bool(window.display.tree) and window.display.tree.parent == point.parent)


def test_a_click_shows_the_nearest_tree_and_says_what_it_buys(qtbot, window, panel):
    view, points = panel.plot.view, tradeoff(NETWORK).points
    assert panel.curve.points == points
    for point in (points[1], points[-1]):
        QTest.mouseClick(view.viewport(), LEFT, PLAIN, view.map_to_pixel(point.typical, point.worst))
        wait_for_tree(qtbot, window, point)
        assert panel.findings.text() == panel.curve.describe(point)
        assert window.display.tree.cost == point.worst
    QTest.keyClick(panel.plot, Qt.Key.Key_Left)
    wait_for_tree(qtbot, window, points[-2])
    slide = capture_view(window.display, window.canvas, panel.plot)
    assert [run.result.parent for run in slide.trees] == [points[-2].parent]
    assert [row[2] for row in panel.plot.build_paper_chart().rows()][1:] == [point.worst for point in points]


def test_a_picked_tree_can_be_kept_and_another_network_starts_afresh(qtbot, window, panel):
    first = panel.curve.points[0]
    QTest.keyClick(panel.plot, Qt.Key.Key_Right)
    QTest.mouseClick(panel.keep_button, LEFT)
    qtbot.waitUntil(lambda: bool(window.document.runs))
    assert (window.document.run.name, window.document.run.result.parent) == ("Trade-off, caution 0 %", first.parent)
    other = generate("grid")
    expected = tradeoff(other)
    show(window, other)
    assert not panel.isVisible()
    qtbot.waitUntil(lambda: not is_any_job_running(), timeout=60_000)
    qtbot.wait(50)  # an outcome would be delivered by now
    assert panel.curve is None
    click_tab(panel)
    qtbot.waitUntil(lambda: panel.curve == expected, timeout=60_000)


def test_stop_keeps_the_trees_so_far(qtbot, window, monkeypatch):
    def search_slowly(network, *, listener, stop, **keywords):
        def wait_for_stop(curve):
            listener(curve)
            while not stop():
                threading.Event().wait(0.01)

        return tradeoff(network, listener=wait_for_stop, stop=stop, **keywords)

    monkeypatch.setattr(tradeoff_panel, "tradeoff", search_slowly)
    panel = open_tab(qtbot, window)
    assert (panel.heading.text(), panel.button.text()) == ("1 tree so far…", "Stop")
    QTest.mouseClick(panel.button, LEFT)
    qtbot.waitUntil(lambda: panel.button.text() == "Search again")
    assert len(panel.curve.points) == 1
    assert "not finished" in panel.findings.text()
