"""Work off the window's thread. The thread touches no Qt object: the window fetches what it has left in a queue."""

import threading
from collections import deque
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

_POLL_MS = 15
_LONGEST_WAIT = 10.0
_THREAD_NAME = "rspt-worker"


class Channel:
    """All that the work and the window share."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self.reports: deque[Any] = deque()
        self.outcome: Any = None
        self.error: Exception | None = None


Work = Callable[[Channel], Any]


class Worker(QObject):
    """Does one piece of work at a time. New work stops the old, waits for it, and drops whatever it sends."""

    reported = Signal(list)
    succeeded = Signal(object)
    failed = Signal(Exception)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = threading.Thread()
        self._channel: Channel | None = None
        self._waiting: Work | None = None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return self._channel is not None

    def start(self, work: Work) -> None:
        self.abandon()
        self._channel, self._waiting = Channel(), work
        self._start_waiting()
        self._timer.start()

    def stop(self) -> None:
        """Ask the work to end early. Its outcome still arrives."""
        if self._channel:
            self._channel.stop.set()

    def abandon(self) -> None:
        """Stop the work, and hear no more of it."""
        self.stop()
        self._channel = self._waiting = None
        self._timer.stop()

    def close(self) -> None:
        """Abandon the work and wait for its thread, so that none is left running when the program ends."""
        self.abandon()
        if self._thread.is_alive():
            self._thread.join(_LONGEST_WAIT)

    def _start_waiting(self) -> None:
        if self._waiting and not self._thread.is_alive():
            self._thread = threading.Thread(None, _do, _THREAD_NAME, (self._waiting, self._channel), daemon=True)
            self._waiting = None
            self._thread.start()

    def _poll(self) -> None:
        self._start_waiting()
        channel = self._channel
        if channel is None or self._waiting:
            return
        ended = not self._thread.is_alive()
        if reports := [channel.reports.popleft() for _ in range(len(channel.reports))]:
            self.reported.emit(reports)
        if ended and channel is self._channel:
            self.abandon()
            if channel.error is None:
                self.succeeded.emit(channel.outcome)
            else:
                self.failed.emit(channel.error)


def any_work_running() -> bool:
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())


def _do(work: Work, channel: Channel) -> None:
    try:
        channel.outcome = work(channel)
    except Exception as error:
        channel.error = error
