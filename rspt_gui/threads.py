"""Lets the window and the worker threads share one interpreter."""

import gc
import sys

from PySide6.QtCore import QObject, QTimer

from rspt_gui.worker import any_work_running

# Qt gives up the interpreter lock in many calls, and by default waits 5 ms each time to get it back.
_SWITCH_SECONDS = 0.0002
_COLLECT_MS = 200


def share_interpreter(owner: QObject) -> None:
    """Garbage is collected only in this thread from now on: a Qt object finalised in a worker crashes the process."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    gc.disable()
    gc.freeze()
    timer = QTimer(owner, interval=_COLLECT_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """A full collection can take longer than a frame, so it waits until the workers rest."""
    (young, middle, old), limits = gc.get_count(), gc.get_threshold()
    if young > limits[0]:
        gc.collect(0 if middle < limits[1] else 1 if old < 1 or any_work_running() else 2)
