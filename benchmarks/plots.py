"""Times the plots in the real window, on a display. Run it alone: python -m benchmarks.plots FOLDER [PART ...]"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from benchmarks.common import in_new_process, main, table
from benchmarks.side_by_side import measure_side_by_side, run_python
from benchmarks.window import new_window, wait_until
from rspt_core import Network
from rspt_core.formats import Project
from rspt_core.generators import generate
from rspt_core.kernels.runtime import require
from rspt_core.model.scenario import list_cost_limits
from rspt_core.model.scenario_set import ScenarioSet
from rspt_gui.plots.plot import Plot
from rspt_gui.plots.regret_plot import RegretPlot
from rspt_gui.plots.scenario_plot import ScenarioPlot

_FRAMES = 120
_SOLVES = 3
_LEFT, _PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier

# Prints the window's longest stall from the moment when a long solve is about to open its progress plot.
_STALL = """
import os, sys, time
from itertools import pairwise
from benchmarks.window import new_window, wait_until
from rspt_core.formats import Project
from rspt_core.generators import generate
from rspt_core.kernels.runtime import require

require("cyclic")
window = new_window()
window.files.open_project(Project(generate("grid", rows=30, columns=30, two_way=True)), "Grid")
wait_until(lambda: not window.tasks.busy and window.canvas.settled)
window.solve_bar.solve()
started = time.perf_counter()
wait_until(lambda: time.perf_counter() > started + 1.9)
ticks = wait_until(lambda: time.perf_counter() > started + 5)
if not window.progress_plot.drawn:
    sys.exit("The solve was too short to open the progress plot")
print(max(later - earlier for earlier, later in pairwise(ticks)), flush=True)
os._exit(0)
"""


def _many_nodes() -> Network:
    """Build a network that is quick to solve, in which each node may have two random earlier nodes as parents."""
    random = np.random.default_rng(1)
    ends = sorted({(int(tail), head) for head in range(1, 10_000) for tail in random.integers(head, size=2)})
    lowers = random.integers(1, 50, len(ends)).tolist()
    return Network([(str(tail), str(head), low, 4 * low) for (tail, head), low in zip(ends, lowers, strict=True)], "0")


def _many_scenarios() -> Network:
    network = generate("sensors", nodes=100, seed=1)
    costs = np.random.default_rng(1).uniform(*list_cost_limits(network), size=(500, len(network.arcs)))
    return network.with_scenarios(ScenarioSet([f"day {day}" for day in range(500)], costs))


def _frames_per_second(widget: QWidget, frame: Callable[[int], object]) -> str:
    """Time frames of one input event, a repaint, and whatever else the event loop then has to do."""
    started = time.perf_counter()
    for step in range(_FRAMES):
        frame(step)
        widget.repaint()
        QApplication.processEvents()
    return f"{_FRAMES / (time.perf_counter() - started):.0f}"


def _turn_wheel(widget: QWidget, angle: int) -> None:
    at, phase = QPointF(widget.rect().center()), Qt.ScrollPhase.NoScrollPhase
    on_screen = widget.mapToGlobal(at)
    event = QWheelEvent(at, on_screen, QPoint(), QPoint(0, angle), Qt.MouseButton.NoButton, _PLAIN, phase, False)
    QApplication.sendEvent(widget, event)


def _panning_row(label: str, build: Callable[[], Network], kind: type[Plot]) -> list[str]:
    window = new_window()
    window.files.open_project(Project(build()), label)
    wait_until(lambda: not window.tasks.busy)
    window.solve_bar.choose("am")
    window.solve_bar.solve()
    wait_until(lambda: not window.solver.running)
    (plot,) = window.findChildren(kind)
    window.reveal(plot)
    wait_until(lambda: plot.drawn and window.canvas.settled)
    assert plot.view is not None
    view, surface = plot.view, plot.view.viewport()
    _turn_wheel(surface, 120)  # one notch: there is room to pan, and most of the bars are still in view
    start, lefts = view.map_to_pixel(0.4 * view.chart.x.maximum), set()

    def pan(step: int) -> None:
        QTest.mouseMove(surface, start + QPoint(10 + 2 * abs(step % 40 - 20), 0))
        lefts.add(view.x_range.minimum)

    QTest.mousePress(surface, _LEFT, _PLAIN, start)
    panning = _frames_per_second(surface, pan)
    QTest.mouseRelease(surface, _LEFT, _PLAIN, start)
    assert len(lefts) > 10, "the plot did not pan"
    zooming = _frames_per_second(surface, lambda step: _turn_wheel(surface, 60 if step < _FRAMES / 2 else -60))
    return [label, panning, zooming]


def panning(_: Path) -> None:
    """Print the frame rates of the two plots that grow with the network."""
    cases = ("10,000 nodes", _many_nodes, RegretPlot), ("500 scenarios", _many_scenarios, ScenarioPlot)
    table(["Plot", "Pan, frames/s", "Zoom"], (in_new_process(_panning_row, *case) for case in cases))


def stall(_: Path) -> None:
    """Print the window's longest stall while a long solve opens the first plot, and so loads pyqtgraph."""
    figures = measure_side_by_side(lambda code: float(run_python(code, "-c", _STALL)), _SOLVES)
    table(["Longest stall, ms: median (range)", "Baseline"], [figures])


if __name__ == "__main__":
    require("cyclic")
    with tempfile.TemporaryDirectory() as os.environ["RSPT_HOME"]:
        main(__doc__, {"panning": panning, "stall": stall})
