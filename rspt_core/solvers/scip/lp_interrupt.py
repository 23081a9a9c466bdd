"""Stops SCIP inside a linear program, where it calls nothing of ours and may spend many seconds.

PySCIPOpt does not wrap SCIPinterruptLP, so it is called through ctypes. Where the system does not find the function
through the extension module, as on Windows, a stop waits for the linear program to end.
"""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyscipopt import SCIP_STAGE, Model, scip

_POLL_SECONDS = 0.05
_interrupt_lp = getattr(ctypes.CDLL(scip.__file__), "SCIPinterruptLP", None)
_capsule_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


@contextmanager
def interrupting(model: Model, wanted: Callable[[], bool]) -> Iterator[None]:
    """Once `wanted` has been true, SCIP's status means nothing."""
    pointer, ended = ctypes.c_void_p(_capsule_pointer(model.to_ptr(False), b"scip")), threading.Event()

    def watch() -> None:
        while _interrupt_lp and not ended.wait(_POLL_SECONDS):
            if wanted() and model.getStage() == SCIP_STAGE.SOLVING:
                _interrupt_lp(pointer, 1)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        ended.set()
        watcher.join()  # before the model is freed
