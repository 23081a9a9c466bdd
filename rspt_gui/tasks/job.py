"""The one way to run work off the window's thread, with progress, Stop and errors.

The thread touches no Qt object: it leaves its reports in a queue, which the window polls.
"""

import threading
from collections import deque
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from rspt_core.model.errors import RsptError, Stopped, TooLarge

_FIRST_POLL_MS, _SLOWEST_POLL_MS = 1, 15  # polling starts fast for short work, and then slows down
_POLLS_PER_STEP = 20  # at each interval; so an outcome waits for a small share of the time that it took
_UNHURRIED_MS = 100
_MAX_WAIT_SECONDS = 10.0
_THREAD_NAME = "rspt-worker"

T = TypeVar("T")


class JobControl:
    """The link between a job and its work, through which the work reports progress and sees whether to stop."""

    def __init__(self) -> None:
        self._stop = threading.Event()
        self._reports: deque[Any] = deque()
        self.outcome: Any = None
        self.error: Exception | None = None

    def stopped(self) -> bool:
        """Return whether the work has been asked to end early."""
        return self._stop.is_set()

    def report(self, progress: Any) -> None:
        """Send anything to the job's `progressed` signal."""
        self._reports.append(progress)

    def request_stop(self) -> None:
        """Ask the work to end early."""
        self._stop.set()

    def take_reports(self) -> list[Any]:
        """Remove and return the reports that have arrived."""
        return [self._reports.popleft() for _ in range(len(self._reports))]

    def execute(self, work: Callable[["JobControl"], Any]) -> None:
        """Do the work in the calling thread, and keep its outcome or its exception."""
        try:
            self.outcome = work(self)
        except Exception as error:
            self.error = error


class Job(QObject):
    """Runs one piece of work at a time. Its signals and callbacks all arrive on the window's thread."""

    progressed = Signal(list)  # the work's reports, in order, in batches
    failed = Signal(RsptError)  # an error that the user can act on
    crashed = Signal()  # any other exception, which is raised next, for the error handler

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = threading.Thread()
        self._control: JobControl | None = None
        self._waiting: Callable[[JobControl], Any] | None = None
        self._then: Callable[[Any], None] | None = None
        self._polls = 0
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        """Whether work is running, or its outcome has yet to be delivered."""
        return self._control is not None

    def run(
        self,
        work: Callable[[JobControl], T],
        then: Callable[[T], None] | None = None,
        *,
        at_once: bool = False,
        unhurried: bool = False,
    ) -> None:
        """Start `work`, and later call `then` with its outcome. Earlier work is abandoned.

        `at_once` does the work in this thread, for work too short to be worth a wait.
        `unhurried` work, such as a remark on a new tree, starts a moment later, so that it does not slow the painting.
        """
        self.abandon()
        if at_once:
            try:
                outcome = work(JobControl())
            except RsptError as error:
                self.failed.emit(error)
            else:
                if then:
                    then(outcome)
            return
        self._control, self._waiting, self._then = JobControl(), work, then
        self._polls = 0
        if not unhurried:
            self._start_waiting()
        self._timer.start(_UNHURRIED_MS if unhurried else _FIRST_POLL_MS)

    def stop(self) -> None:
        """Ask the work to end early. Its outcome still arrives."""
        if self._control:
            self._control.request_stop()

    def abandon(self) -> None:
        """Stop the work and discard its outcome."""
        self.stop()
        self._control = self._waiting = self._then = None
        self._timer.stop()

    def wait(self) -> None:
        """Block until the work has ended and its outcome has been delivered."""
        while self.busy:
            self._start_waiting()
            self._thread.join()
            self._poll()

    def close(self) -> None:
        """Abandon the work and wait for its thread, so that none is left running when the program ends."""
        self.abandon()
        if self._thread.is_alive():
            self._thread.join(_MAX_WAIT_SECONDS)

    def _start_waiting(self) -> None:
        if self._waiting and self._control and not self._thread.is_alive():
            self._thread = threading.Thread(
                target=self._control.execute, args=(self._waiting,), name=_THREAD_NAME, daemon=True
            )
            self._waiting = None
            self._thread.start()

    def _poll(self) -> None:
        self._start_waiting()
        control, then = self._control, self._then
        if control is None or self._waiting:
            return
        self._polls += 1
        self._timer.setInterval(min(_FIRST_POLL_MS + self._polls // _POLLS_PER_STEP, _SLOWEST_POLL_MS))
        ended = not self._thread.is_alive()
        if reports := control.take_reports():
            self.progressed.emit(reports)
        if ended and control is self._control:
            self.abandon()
            if control.error is not None:
                self._fail(control.error)
            elif then:
                then(control.outcome)

    def _fail(self, error: Exception) -> None:
        if isinstance(error, RsptError):
            self.failed.emit(error)
        elif isinstance(error, MemoryError):
            self.failed.emit(OutOfMemory("there is not enough memory"))
        elif isinstance(error, Stopped):
            self.failed.emit(RsptError("stopped"))
        else:
            self.crashed.emit()
            raise error


class OutOfMemory(TooLarge):
    """The work raised `MemoryError`."""


def is_any_job_running() -> bool:
    """Return whether the thread of any job is alive, even of an abandoned one."""
    return any(thread.name == _THREAD_NAME for thread in threading.enumerate())
