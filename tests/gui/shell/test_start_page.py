"""The start page leads to a sketch, a lesson, an example or a file in one click."""

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from rspt_core import write
from rspt_gui.shell.files.known_files import remember
from tests.gui.driving import DIAMOND, LEFT, PATIENCE, PLAIN, double_click, finish_task, press, trigger, visible


def open_page(window):
    trigger(window, "file.start_page")
    QApplication.processEvents()
    assert not window.canvas.isVisible()
    return window.pages.start_page


def test_one_click_leads_to_an_empty_sketch(window):
    page = open_page(window)
    assert not page.back_button.isVisible() and not page.recent.isVisible()
    QTest.mouseClick(page.new_button, LEFT)
    assert window.canvas.hasFocus()
    double_click(window.canvas, (200, 200))
    assert len(window.document.structure.names) == 1


@pytest.mark.parametrize(("shelf", "place"), [("lessons", 1), ("examples", 1)])
def test_a_card_opens_the_network_that_it_shows_and_fits_it(qtbot, window, shelf, place):
    card = getattr(open_page(window), shelf).cards[place]
    qtbot.waitUntil(lambda: card.thumbnail is not None and len(card.thumbnail.tree) > 0, timeout=PATIENCE)
    QTest.mouseClick(card, LEFT)
    QApplication.processEvents()
    canvas, xy = window.canvas, window.document.sketch.xy
    assert canvas.isVisible() and window.document.title == card.title
    assert (card.thumbnail.xy == xy).all()
    pixels = canvas.camera.to_screen(xy)
    assert (pixels > 0).all() and (pixels < (canvas.width(), canvas.height())).all()


def test_recent_files_that_are_gone_or_damaged_do_no_harm(qtbot, window, tmp_path):
    write(DIAMOND, tmp_path / "R&D.csv")
    (tmp_path / "damaged.rspt").write_text("{")
    for name in ("R&D.csv", "gone.rspt", "damaged.rspt"):
        remember(tmp_path / name)
    damaged, good = open_page(window).recent.cards
    qtbot.waitUntil(lambda: good.thumbnail is not None, timeout=PATIENCE)
    assert (good.title, good.note, len(good.thumbnail.arcs), damaged.thumbnail) == ("R&D.csv", "Today", 5, None)
    QTest.mouseClick(damaged, LEFT)
    finish_task(qtbot, window)
    (box,) = visible(window, QMessageBox)
    assert "damaged.rspt" in box.text() and not window.canvas.isVisible()
    box.close()
    QTest.mouseClick(good, LEFT)
    finish_task(qtbot, window)
    assert window.canvas.isVisible() and window.document.title == "R&D.csv"


def test_a_trace_has_a_thumbnail_although_it_names_no_root(qtbot, window, samples):
    remember(samples / "trace.k7")
    (card,) = open_page(window).recent.cards
    qtbot.waitUntil(lambda: card.thumbnail is not None and len(card.thumbnail.arcs) > 0, timeout=PATIENCE)


def test_a_dropped_file_opens(qtbot, window, tmp_path):
    write(DIAMOND, tmp_path / "dropped.rspt")
    open_page(window)
    data, at = QMimeData(), QPointF(400, 400)
    data.setUrls([QUrl.fromLocalFile(str(tmp_path / "dropped.rspt"))])
    how = Qt.DropAction.CopyAction, data, LEFT, PLAIN
    QApplication.sendEvent(window.windowHandle(), QDragEnterEvent(at, *how))
    QApplication.sendEvent(window.windowHandle(), QDropEvent(at, *how))
    finish_task(qtbot, window)
    assert window.canvas.isVisible() and window.document.title == "dropped.rspt"


@pytest.mark.parametrize("key", ["Escape", "Ctrl+A", "Ctrl+K"])
def test_the_network_waits_behind_the_page(diamond, key):
    assert open_page(diamond).back_button.isVisible()
    press(key)
    assert diamond.canvas.isVisible() and diamond.document.network == DIAMOND
    assert diamond.frame.toolbar.search.hasFocus() == (key == "Ctrl+K")


def test_no_built_in_card_cuts_its_note_short_at_any_width(window):
    page = open_page(window)
    for width in range(900, 1400, 20):
        window.resize(width, 720)
        QApplication.processEvents()
        assert [card.note for card in (*page.lessons.cards, *page.examples.cards) if card.shown_note != card.note] == []
