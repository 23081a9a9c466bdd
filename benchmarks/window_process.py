"""Takes one measurement of the window and prints it as JSON: window_process.py MEASUREMENT FILE [ARGUMENT]

`run_python` runs this file on today's code or on the baseline's, which has no slider and no "Nodes show".
"""

import json
import math
import os
import random
import sys
import time
from itertools import pairwise
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from benchmarks.window import new_window, open_file, wait_until
from rspt_core.kernels.runtime import require
from rspt_core.model.arrays import Ints
from rspt_gui.document.editing import edits
from rspt_gui.document.selection import Selection
from rspt_gui.shell.window import Window

_TIME_LIMIT = 3  # long enough for the progress plot to open
_DRAG_SECONDS, _MOVES_PER_SECOND = 2, 60


def _wait(seconds: float) -> list[float]:
    due = time.perf_counter() + seconds
    return wait_until(lambda: time.perf_counter() > due)


def _wait_for_tree(window: Window) -> list[float]:
    return wait_until(lambda: not window.solver.running and window.canvas.settled)


def _find_longest_stall(started: float, ticks: list[float]) -> float:
    return 1000 * max(later - earlier for earlier, later in pairwise([started, *ticks]))


def measure_solving(window: Window, algorithm: str) -> dict[str, float]:
    """Measure the longest stall of a process's first solve, which loads numba and SCIP, and the time to stop."""
    _wait(0.3)
    window.solve_bar.choose(algorithm)
    window.solve_bar.options.time_limit.setValue(_TIME_LIMIT)
    started = time.perf_counter()
    window.solve_bar.solve()
    figures = {"stall": _find_longest_stall(started, _wait_for_tree(window) + _wait(0.3))}
    if hasattr(window.display, "choose_measure") and window.document.run:
        started = time.perf_counter()
        window.display.choose_measure("hops")
        figures["nodes show"] = _find_longest_stall(started, _wait_for_tree(window))
    answers = []
    for delay in (0.02, 0.5):
        window.solve_bar.solve()
        due = time.perf_counter() + delay
        _wait(delay)
        window.solver.stop()
        answers.append(wait_until(lambda: not window.solver.running)[-1] - due)
    return figures | {"stop": max(answers)}


def measure_live(window: Window, amount: str) -> dict[str, object]:
    """Time this many edits with Live on, and then count the trees that are painted during a drag."""
    window.solve_bar.solve()
    _wait_for_tree(window)
    window.solve_bar.set_live(True)
    _wait(0.2)
    _wait_for_tree(window)
    rng = random.Random(1)
    timings = [_time_edit(window, rng) for _ in range(int(amount))]
    return {"edits": timings, "drag": _count_dragged_trees(window, rng) if hasattr(window.canvas, "slider") else None}


def _choose_tree_arc(window: Window, rng: random.Random) -> Ints:
    assert window.document.run
    node, parent = rng.choice(sorted(window.document.run.result.parent.items()))
    structure = window.document.structure
    return structure.find(np.array([[structure.index[parent], structure.index[node]]]))


def _time_edit(window: Window, rng: random.Random) -> tuple[float, ...]:
    """Time one edit of the hardest kind, which scales the interval of a tree arc by 0.5 to 2.

    Returns the milliseconds until a tree and until the proven tree are painted, the processor's milliseconds in the
    window's thread, and by how many percent the first tree is worse.
    """
    document, rows = window.document, _choose_tree_arc(window, rng)
    decimals = 2 if (document.structure.costs % 1).any() else 0
    interval = np.round(document.structure.costs[rows] * rng.choice([0.5, 0.75, 1.5, 2]), decimals)
    started, spent = time.perf_counter(), time.thread_time()
    document.do(edits.set_intervals(document.sketch, rows, interval))
    wait_until(lambda: document.current_run and window.canvas.settled)
    assert document.run
    first, first_cost = time.perf_counter(), document.run.result.cost
    if window.solver.running:
        _wait_for_tree(window)
    last, spent, result = time.perf_counter(), time.thread_time() - spent, document.run.result
    assert result.status == "optimal"
    return 1000 * (first - started), 1000 * (last - started), 1000 * spent, 100 * (first_cost / result.cost - 1)


def _count_dragged_trees(window: Window, rng: random.Random) -> float:
    """Return how many up-to-date trees a second are painted while an upper cost is dragged steadily to and fro."""
    document, slider, rows = window.document, window.canvas.slider, _choose_tree_arc(window, rng)
    document.select(Selection(arcs=rows))
    _wait(0.3)
    knob = QPoint(round(slider.locate(float(document.structure.costs[rows[0], 1]))), 40)
    seen, at_first = set(), document.run
    QTest.mousePress(slider, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, knob)
    started, moves = time.perf_counter(), 0

    def move() -> bool:
        nonlocal moves
        if document.current_run and window.canvas.settled:
            seen.add(document.run)
        seconds = time.perf_counter() - started
        if moves < (moves := math.ceil(seconds * _MOVES_PER_SECOND)):
            QTest.mouseMove(slider, knob + QPoint(3 * (abs((moves + 30) % 40 - 20) - 10), 0))
        return seconds > _DRAG_SECONDS

    wait_until(move)
    return len(seen - {at_first}) / _DRAG_SECONDS


if __name__ == "__main__":
    for group in ("paths", "acyclic", "cyclic"):
        require(group)  # which waits for the compiler, but loads nothing yet
    opened = new_window()
    open_file(opened, Path(sys.argv[2]))
    print(json.dumps({"solving": measure_solving, "live": measure_live}[sys.argv[1]](opened, sys.argv[3])), flush=True)
    os._exit(0)  # the window would ask about its unsaved edits
