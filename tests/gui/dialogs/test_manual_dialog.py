import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl

from rspt_gui.dialogs.manual import ManualDialog
from tests.gui.driving import press


def test_the_manual_opens_follows_a_link_and_searches_all_pages(qtbot, window):
    press("Shift+F1")
    manual = window.findChild(ManualDialog)
    assert manual.isVisible()
    assert manual.page.path.name == "manual.md"
    assert manual.page.horizontalScrollBar().maximum() == 0  # the pictures fit
    manual.page.anchorClicked.emit(QUrl("tables.md#matrices"))
    assert manual.contents.currentItem().text() == "Tables and matrices"
    assert manual.page.textCursor().block().text() == "Matrices"
    assert manual.page.verticalScrollBar().value() > 0
    qtbot.keyClicks(manual.search, "<first thru node>")
    qtbot.keyClick(manual.search, Qt.Key.Key_Return)
    assert manual.page.textCursor().selectedText() == "<FIRST THRU NODE>"
    assert manual.isVisible()


def test_the_pages_come_in_the_order_of_the_readme(qtbot):
    table = (Path(__file__).parents[3] / "README.md").read_text("utf-8").partition("## Documentation")[2]
    manual = ManualDialog()
    qtbot.addWidget(manual)
    pages = []
    for row in range(manual.contents.count()):
        manual.contents.setCurrentRow(row)
        pages.append(manual.page.path.name)
    assert pages == re.findall(r"\(docs/([\w-]+\.md)\)", table)
