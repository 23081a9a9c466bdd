import sys
from collections import Counter

import pytest

from docs.make_pictures import DOCS, keys_table
from rspt_gui.common.commands import key_names
from tests.gui.driving import click, double_click, drag, enter, press, rim, solve


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS spells the keys with symbols")
def test_the_manual_has_the_keys_that_help_shows(window):
    assert (DOCS / "manual.md").read_text("utf-8").endswith(keys_table(window)), "run docs/make_pictures.py"


def test_no_key_has_two_meanings(window):
    keys = Counter(key for _, action in window.commands.with_keys() for key in key_names(action))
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
