"""Every command in any order, as a curious user would try them. pytest-qt fails a test on any exception in a slot."""

import random

import pytest
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialog

from tests.exact_oracle import Oracle
from tests.gui.driving import activate, click, drag, enter, press, rim, visible

LEFT_OUT = {"Quit", "Close window", "New window", "Options", "Sensor field", "Layered benchmark", "Two-way grid"}
OFTEN = ["Solve", "Try your own tree", "Compare two trees", "Step forward", "Undo", "Delete", "Hold the solved tree"]


def true_regrets(problem, parent):
    rules = problem.rules
    oracle = Oracle(problem, problem.over_scenarios, problem.worst_share, rules.extra_roots, off=rules.off)
    return {node: float(regret) for node, regret in oracle.regrets(parent).items()}


def step(window, rng, commands):
    canvas, network = window.canvas, window.document.problem
    match rng.choice(["any", "any", "often", "node", "arc", "draw", "tab", "key"]) if network.arcs else "any":
        case "any":
            rng.choice(commands).trigger()
        case "often":
            window.solve_bar.choose(rng.choice(["exact", "am", "au", "sba"]))
            window.commands[rng.choice(OFTEN)].trigger()
        case "node":
            click(canvas, rng.choice(network.nodes))
        case "arc":
            click(canvas, rng.choice(network.arcs)[:2])
        case "draw":
            drag(canvas, rim(canvas, rng.choice(network.nodes)), rng.choice(network.nodes))
        case "tab":
            tabs = rng.choice([window.side_tabs, window.bottom_tabs])
            tabs.setCurrentIndex(rng.randrange(tabs.count()))
        case _:
            press(rng.choice(["Esc", "Right", "Return"]))


@pytest.mark.parametrize("seed", range(2))
def test_nothing_raises_and_every_regret_on_show_is_true(diamond, seed):
    rng = random.Random(seed)
    commands = [action for action in diamond.commands.findChildren(QAction) if action.objectName() not in LEFT_OUT]
    checked = 0
    for _ in range(350):
        diamond.document.history.setClean()
        step(diamond, rng, commands)
        for dialog in visible(diamond, QDialog):
            dialog.reject()
        if diamond.canvas.prompt.question:
            diamond.canvas.prompt.take_focus()
            enter(rng.choice(["1 4", "2", "a"]))
            diamond.canvas.prompt.cancel()
        QTest.qWait(rng.choice([0, 0, 0, 35]))
        activate(diamond)
        shown = diamond.canvas.scene.overlay
        if shown.values and shown.values_label == "worst-case regret":
            true = true_regrets(diamond.document.problem, shown.tree)
            if diamond.player.active:  # the playback of a node's regret shows only that one
                true = {node: true[node] for node in shown.values}
            assert shown.values == pytest.approx(true)
            checked += 1
    assert checked
