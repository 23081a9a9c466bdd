import re
import sys
from collections import Counter

import pytest

from docs.make_pictures import DOCS, keys_table
from rspt_gui.common.commands import format_shortcuts, strip_menu_marks
from tests.gui.driving import PATIENCE, click, double_click, drag, enter, press, rim, solve, trigger


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS spells the keys with symbols")
def test_the_manual_has_the_keys_that_help_shows(window):
    assert (DOCS / "keys.md").read_text("utf-8").endswith(keys_table(window)), "run docs/make_pictures.py"


def test_every_menu_path_in_the_docs_is_in_the_menus(window):
    paths = set()
    for row in window.commands:
        menus = window.commands.path(row.id)
        if row.in_menu and all(menu.in_menu for menu in menus):
            names = [*(strip_menu_marks(menu.title) for menu in menus), row.label]
            paths |= {" ▸ ".join(names[:length]) for length in range(2, len(names) + 1)}
    known = re.compile(f"({'|'.join(map(re.escape, paths))})(?! ▸|\\w)")
    for page in [*DOCS.glob("*.md"), *DOCS.parent.glob("*.md")]:
        text = " ".join(page.read_text("utf-8").replace("**", "").split())
        starts = [found.start() for found in re.finditer("(?<!▸ )(File|Edit|Network|Solve|View|Teach|Help) ▸", text)]
        assert [text[start : start + 50] for start in starts if not known.match(text, start)] == [], page.name


def test_no_key_has_two_meanings(window):
    keys = Counter(key for row in window.commands for key in format_shortcuts(f"{row.keys};{row.presenting_keys}"))
    assert [key for key, uses in keys.items() if uses > 1] == []


def test_the_tutorial_comes_out_as_told(qtbot, window):
    canvas = window.canvas
    double_click(canvas, (100, 220))
    for tail, end, text in [
        ("s", (350, 110), "1 5"),
        ("s", (350, 340), "2 3"),
        ("a", (600, 220), "1 7"),
        ("b", "c", "3 5"),
    ]:
        drag(canvas, rim(canvas, tail), end)
        enter(text)
    assert solve(qtbot, window).result.cost == 6
    click(canvas, "c")
    assert canvas.scene.overlay.title.endswith("8 − 2 = 6")
    press("Ctrl+L")
    double_click(canvas, ("a", "c"))
    enter("1 3")
    qtbot.waitUntil(lambda: window.document.current_run is not None)
    assert window.document.run.result.parent["c"] == "a"


def test_the_office_floor_comes_out_as_told(qtbot, window):
    def ranked(question, rows):
        trigger(window, question)
        qtbot.waitUntil(lambda: model.rowCount() == rows and not panel.study.running, timeout=PATIENCE)
        return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(rows)]

    panel, model = window.what_if, window.what_if.model
    press("Alt+6")
    assert solve(qtbot, window).result.cost == 22
    assert ranked("what_if.roots", 9)[0] == ["102", "0", "−19.5", "−16"]
    before = ranked("what_if.failures", 9)
    assert max(before, key=lambda row: int(row[1])) == ["hall", "4", "0", "+1", "+4"]
    ranked("what_if.roots", 9)
    panel.table.setCurrentIndex(model.index(0, 0))
    panel.apply_button.click()
    assert window.summary.headline.text() == "6"
    assert ["hall", "0", "0", "±0", "±0"] in ranked("what_if.failures", 10)
