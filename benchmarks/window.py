"""Drives the real window on a display. Run it alone: python -m benchmarks.window FOLDER [PART ...]"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil
from PySide6.QtCore import QEvent, QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.baseline import PROJECT, baseline_folder
from benchmarks.common import files, in_new_process, main, table, write_field
from benchmarks.side_by_side import measure_side_by_side, measure_window, run_python
from rspt_core import write
from rspt_core.formats import Project
from rspt_core.generators import generate
from rspt_core.kernels.runtime import require
from rspt_gui.app.startup import set_up
from rspt_gui.drawing.compose import compose
from rspt_gui.drawing.primitives.painter import paint
from rspt_gui.shell.window import Window

_FILES = ("K-200-*-a-5.dat", "K-200-*-a-50.dat", "K-1500-*-a-100.dat")
_FRAMES = 60
_ROUNDS = 100
_STARTS = 11
_LEFT, _MIDDLE, _PLAIN = Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton, Qt.KeyboardModifier.NoModifier

# The program as users start it. This prints when its window is painted, and with a file to solve, when the tree is.
_START = """
import os, sys, time
from PySide6.QtWidgets import QApplication
from rspt_gui import app

def paint_and_exit(_application):
    QApplication.processEvents()
    [window] = [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]
    window.repaint()
    print(time.time(), flush=True)
    while len(sys.argv) > 1 and not window.document.run:
        time.sleep(0.001)
        QApplication.processEvents()
    window.repaint()
    print(time.time(), flush=True)
    import psutil
    for child in psutil.Process().children():
        child.kill()  # the compiler of the kernels
    os._exit(0)

QApplication.exec = paint_and_exit
app.main(sys.argv[1:])
"""


def new_window() -> Window:
    """Open a window of 1280 × 720 pixels, and wait until it is on the screen."""
    if QApplication.instance() is None:
        set_up(QApplication([]))
    window = Window.opened()
    window.resize(1280, 720)
    QTest.qWaitForWindowExposed(window)
    return window


def wait_until(condition: Callable[[], object]) -> list[float]:
    """Run the event loop until the condition holds. Return the times at which a 2 ms timer fired meanwhile."""
    loop, timer, ticks = QEventLoop(), QTimer(interval=2), [time.perf_counter()]

    def tick() -> None:
        ticks.append(time.perf_counter())
        if condition():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    loop.exec()
    timer.timeout.disconnect()
    return ticks


def open_file(window: Window, path: Path) -> float:
    """Open a file, and return the seconds until every arc is on the screen."""
    started = time.perf_counter()
    window.files.open(path)
    return wait_until(lambda: not window.tasks.busy and window.canvas.settled)[-1] - started


def measure_frame_rate(window: Window, frame: Callable[[int], object]) -> str:
    """Return the frames per second, where a frame is an input event, a repaint and any pending events."""
    started = time.perf_counter()
    for step in range(_FRAMES):
        frame(step)
        window.canvas.repaint()
        QApplication.processEvents()
    return f"{_FRAMES / (time.perf_counter() - started):.0f}"


def measure_dragging(window: Window, button: Qt.MouseButton) -> str:
    """Return the frame rate while a mouse button drags from a node."""
    canvas = window.canvas
    canvas.fit()
    wait_until(lambda: canvas.settled)
    start = QPoint(*canvas.shapes.viewport.xy[len(window.document.sketch.xy) // 2].round().astype(int).tolist())
    QTest.mousePress(canvas, button, _PLAIN, start)
    figure = measure_frame_rate(window, lambda step: QTest.mouseMove(canvas, start + QPoint(8 + 2 * step, step)))
    assert canvas.gesture is not None
    QTest.mouseRelease(canvas, button, _PLAIN, start)
    return figure


def measure_zooming(window: Window) -> str:
    """Return the frame rate while zooming in by a factor of fifteen, and out again."""
    canvas, at = window.canvas, QPointF(window.canvas.rect().center())
    canvas.fit()

    def turn(step: int) -> None:
        angle = QPoint(0, 60 if step < _FRAMES / 2 else -60)
        phase = Qt.ScrollPhase.NoScrollPhase
        QApplication.sendEvent(
            canvas, QWheelEvent(at, at, QPoint(), angle, Qt.MouseButton.NoButton, _PLAIN, phase, False)
        )

    return measure_frame_rate(window, turn)


def _drawing_row(path: Path) -> list[str]:
    window = new_window()
    seconds = open_file(window, path)
    window.solve_bar.solve()
    wait_until(lambda: not window.solver.running and window.canvas.settled)
    image, started = QImage(window.canvas.size(), QImage.Format.Format_ARGB32_Premultiplied), time.perf_counter()
    with QPainter(image) as painter:
        paint(painter, compose(window.canvas.scene, window.canvas.camera))
    whole = f"{1 / (time.perf_counter() - started):.1f}"
    return [
        path.stem,
        f"{seconds:.2f}",
        measure_dragging(window, _MIDDLE),
        measure_zooming(window),
        measure_dragging(window, _LEFT),
        whole,
    ]


def report_drawing(folder: Path) -> None:
    """Print the time to open each file, and the frame rates of panning, zooming and dragging."""
    header = ["Instance", "Open, seconds", "Pan, frames/s", "Zoom", "Drag a node", "Baseline: all drawn each frame"]
    table(header, (in_new_process(_drawing_row, path) for path in files(folder, *_FILES)))


def _solving_row(path: Path, algorithm: str) -> list[str]:
    today, baseline = (measure_window(code, "solving", path, algorithm) for code in (PROJECT, baseline_folder()))
    nodes_show = f"{today['nodes show']:.0f}" if "nodes show" in today else "no tree"
    stalls, stops = (f"{today['stall']:.0f}", f"{baseline['stall']:.0f}"), (today["stop"], baseline["stop"])
    return [path.stem, algorithm, *stalls, nodes_show, *(f"{seconds:.2f}" for seconds in stops)]


def report_solving(folder: Path) -> None:
    """Print the window's longest stall during each algorithm and on changing Nodes show, and how long Stop takes."""
    header = ["Instance", "Algorithm", "Longest stall, ms", "Baseline", "Nodes show, ms", "Stop, seconds", "Baseline"]
    with tempfile.TemporaryDirectory() as fields:
        runs = [(path, name) for path in files(folder, *_FILES[1:]) for name in ("exact", "sba", "vnd", "milp")]
        runs += [(write_field(fields, 1000, 33), "local"), (write_field(fields, 10_000, 34), "am")]
        table(header, (_solving_row(*run) for run in runs))


def _memory_by_round() -> list[float]:
    sizes = []
    for seed in range(_ROUNDS):
        window = new_window()
        window.files.open_project(Project(generate("sensors", nodes=150, seed=seed)), "Field")
        QTest.mouseDClick(window.canvas, _LEFT, _PLAIN, QPoint(6, 6))
        assert window.document.modified
        for stop_early in (False, True):
            window.solve_bar.solve()
            if stop_early:
                window.solver.stop()
            wait_until(lambda solver=window.solver: not solver.running)  # type: ignore[misc]
        window.solve_bar.solve()
        window.document.history.setClean()
        window.close()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        sizes.append(psutil.Process().memory_info().rss / 1e6)
    return sizes


def report_memory(_: Path) -> None:
    """Print the memory over many rounds of opening, editing, solving and closing."""
    sizes = np.reshape(in_new_process(_memory_by_round), (5, -1))
    last = [f"to {len(sizes[0]) * part}" for part in range(1, 6)]
    table(["Rounds", *last], [["Median MB", *np.median(sizes, axis=1).round().astype(int)]])


def report_start(_: Path) -> None:
    """Print the time until the start page is painted, and until the first tree of ten nodes is."""

    def time_start(code: Path, *arguments: object, **environment: str) -> float:
        started = time.time()
        printed = run_python(code, "-c", _START, *arguments, **environment).split()
        return float(printed[-1 if arguments else 0]) - started

    def time_first_tree(code: Path) -> float:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            write(generate("karasan", nodes=8, width=4), Path(folder) / "ten.dat")
            return time_start(code, Path(folder) / "ten.dat", "--solve", "exact", NUMBA_CACHE_DIR=folder)

    for code in (PROJECT, baseline_folder()):
        run_python(code, "-c", "from rspt_core.solvers.warm_up import warm_up; warm_up()")
    cases = {"The window appears": time_start, "Ten nodes are solved, with an empty cache of kernels": time_first_tree}
    rows = ([label, *measure_side_by_side(measure, _STARTS)] for label, measure in cases.items())
    table(["From the start until", "Milliseconds: median (range)", "Baseline"], rows)


if __name__ == "__main__":
    require("cyclic")
    with tempfile.TemporaryDirectory() as os.environ["RSPT_HOME"]:
        main(
            __doc__,
            {"start": report_start, "drawing": report_drawing, "solving": report_solving, "rounds": report_memory},
        )
