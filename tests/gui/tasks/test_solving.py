import threading

import pytest
from PySide6.QtTest import QTest

from rspt_core import Network, evaluate
from rspt_core.generators import generate
from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.tasks.job import is_any_job_running
from tests import oracle
from tests.gui.driving import (
    DIAMOND,
    LEFT,
    PATIENCE,
    answer,
    click,
    double_click,
    drag,
    enter,
    finish_task,
    press,
    show,
    solve,
    trigger,
)

HARD = generate("grid", rows=30, columns=30, two_way=True)


def start_long_solve(qtbot, window):
    show(window, HARD)
    QTest.mouseClick(window.solve_bar.solve_button, LEFT)
    qtbot.waitUntil(lambda: "gap" in window.summary.detail.text(), timeout=PATIENCE)


def test_every_algorithm_is_in_the_toolbar_and_runs_off_the_windows_thread(qtbot, diamond, monkeypatch):
    from rspt_gui.tasks import solving

    threads, real = set(), solving.solve
    monkeypatch.setattr(solving, "solve", lambda *a, **k: threads.add(threading.current_thread()) or real(*a, **k))
    for name in ALGORITHMS:
        result = solve(qtbot, diamond, name).result
        assert result.algorithm == name
        assert diamond.canvas.scene.overlay.values == oracle.regrets(diamond.document.network, result.parent)
    assert len(threads) == len(ALGORITHMS)
    assert threading.main_thread() not in threads


def test_options_are_typed_under_the_toolbar(qtbot, diamond):
    diamond.solve_bar.choose("sba")
    press("Ctrl+,")
    field = next(field for option, field in diamond.solve_bar.options.fields.items() if option.name == "alpha")
    field.selectAll()
    QTest.keyClicks(field, "1\r")
    assert solve(qtbot, diamond, "sba").name == "Scenario sweep (SBA), alpha 1.0"


def test_the_thesis_files_are_proven_in_the_window(qtbot, window, optima):
    files = {path: cost for path, cost in optima.items() if path.name.startswith(("K-100-", "K-200-"))}
    files |= {path: cost for path, cost in optima.items() if path.parent.name == "cases"}
    assert len(files) > 30
    for path, cost in files.items():
        window.files.open(path)
        finish_task(qtbot, window)
        solve(qtbot, window)
        overlay = window.canvas.scene.overlay
        assert (overlay.title, overlay.caption) == (f"Total regret {cost:.0f}", "Exact: proven optimal")
        window.files.new()
        assert "not saved" in answer(window, "Discard")


def test_stop_keeps_the_best_tree_and_the_plot_shows_the_gap_closing(qtbot, window):
    start_long_solve(qtbot, window)
    qtbot.waitUntil(window.progress_plot.isVisible)
    with qtbot.waitSignal(window.solver.finished, timeout=PATIENCE):
        press("Ctrl+.")
    result = window.document.run.result
    assert result.status == "cancelled" and window.bottom_tabs.folded
    assert (window.progress_plot.costs[-1][1], window.progress_plot.bounds[-1][1]) == (result.cost, result.bound)


def test_closing_in_mid_solve_leaves_no_thread(qtbot, window):
    start_long_solve(qtbot, window)
    assert window.close()
    assert not is_any_job_running()


def test_an_edit_outdates_the_result_but_a_move_does_not(qtbot, diamond):
    solve(qtbot, diamond)
    drag(diamond.canvas, "a", (300, 120))
    assert diamond.summary.headline.text() == "7"
    double_click(diamond.canvas, ("b", "c"))
    enter("1 2")
    assert diamond.summary.headline.text() == diamond.canvas.scene.overlay.title == "Out of date"
    assert not diamond.canvas.scene.overlay.values
    press("Ctrl+Z")
    assert diamond.summary.headline.text() == "7"


def test_live_mode_drops_a_stale_run_and_solves_after_each_edit(qtbot, window):
    finished = []
    window.solver.finished.connect(finished.append)
    show(window, HARD)
    press("Ctrl+L")
    qtbot.waitUntil(lambda: window.solver.running)
    window.document.select_names(HARD.nodes[3:])
    press("Del")
    qtbot.waitUntil(lambda: window.document.current_run is not None, timeout=PATIENCE)
    assert [len(run.result.parent) for run in finished] == [2]
    press("Ctrl+0")
    click(window.canvas, "2")
    press("Del")
    qtbot.waitUntil(lambda: window.document.current_run is not None)
    assert window.document.run.result.parent == {"1": "0"}


def test_solve_asks_for_a_root_on_the_canvas_and_then_goes_on(qtbot, window):
    show(window, Network([("a", "b", 1, 2), ("b", "a", 1, 2)]))
    press("Ctrl+Return")
    assert "root" in window.banner.label.text()
    with qtbot.waitSignal(window.solver.finished):
        click(window.canvas, "b")
    assert window.document.run.result.parent == {"a": "b"}


def test_a_refusal_is_shown_in_place_of_the_result(qtbot, diamond, monkeypatch):
    monkeypatch.setattr("rspt_core.solvers.flow.flow_size._BYTES_PER_ARC", 10**15)
    diamond.solve_bar.choose("milp")
    with qtbot.waitSignal(diamond.solver.failed):
        press("Ctrl+Return")
    assert "memory" in diamond.summary.warning.text()


@pytest.mark.slow
def test_a_long_live_run_shows_a_true_tree_before_it_ends(qtbot, window):
    show(window, HARD)
    before = solve(qtbot, window, "am").result
    window.solve_bar.choose("exact")
    window.document.select_names(["31"])
    press("Ctrl+L")
    trigger(window, "rules.off")
    qtbot.waitUntil(lambda: window.document.current_run is not None, timeout=PATIENCE)
    so_far = window.document.run.result
    assert window.solver.running and so_far.status == "feasible" and so_far.bound < so_far.cost
    assert so_far.cost == evaluate(HARD, so_far.parent, off=["31"]).cost
    assert (window.document.update.added_cost, window.document.update.nodes_gained) == (so_far.cost - before.cost, -1)
    assert window.canvas.updatesEnabled()


def test_live_keeps_the_last_of_equally_good_trees(qtbot, window):
    show(
        window,
        Network([("s", "a", 1, 1), ("s", "b", 1, 1), ("a", "c", 1, 2), ("b", "c", 1, 2)], positions=DIAMOND.positions),
    )
    press("Ctrl+L")
    for parent in "ab":
        click(window.canvas, (parent, "c"))
        for _ in ("pin", "unpin"):
            with qtbot.waitSignal(window.solver.finished, timeout=PATIENCE):
                trigger(window, "rules.pin")
        assert (window.document.run.result.parent["c"], window.document.network.rules.pinned) == (parent, set())


def test_live_starts_from_the_last_runs_penalties(qtbot, window):
    show(window, generate("sensors", nodes=200, seed=3))
    before = solve(qtbot, window, "exact").result
    messages = []
    window.solver.progressed.connect(lambda events: messages.extend(event.message for event in events))
    window.document.select_names([min(before.load, key=before.load.get)])
    press("Ctrl+L")
    trigger(window, "rules.off")
    qtbot.waitUntil(lambda: window.document.current_run is not None and not window.solver.running, timeout=PATIENCE)
    assert window.document.run.result.status == "optimal"
    assert any("the last run's penalties" in message for message in messages)
