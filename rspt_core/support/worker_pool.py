"""Many tasks on several cores, in child processes that are killed as soon as nobody waits for them.

The pools of `multiprocessing` would import the caller's main module again, and wait for their running tasks.
"""

import os
import queue
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from typing import Any, NamedTuple, TypeVar

from rspt_core.support.child_process import ChildDied, ChildProcess

Task = TypeVar("Task")
Answer = TypeVar("Answer")


class _Raised(NamedTuple):
    error: BaseException


def count_usable_cores() -> int:
    """Count the cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_in_workers(
    work: Callable[[Task], Answer],
    tasks: Sequence[Task],
    workers: int,
    stop: Callable[[], bool] | None = None,
    work_here: Callable[[Task], Answer] | None = None,
) -> Generator[tuple[Task, Answer | ChildDied], None, None]:
    """Yield each task with `work(task)` as it finishes, or with a `ChildDied`. End early once `stop` returns true.

    `work` is pickled once for each process, so large shared data belongs in it. What it raises is raised here.
    With `work_here`, this process takes tasks too, so no time is lost while the workers start.
    """
    pool = _Pool(work, tasks)
    try:
        for _ in range(min(workers, len(tasks))):
            threading.Thread(target=pool.serve, daemon=True).start()
        left = len(tasks)
        while left and not (stop and stop()):
            if work_here and pool.finished.empty() and (item := pool.take_next_task()):
                pool.finished.put((item[0], work_here(item[1])))
                continue  # the answer does not count if `stop` cut it short
            try:
                index, answer = pool.finished.get(timeout=0.02)
            except queue.Empty:
                continue
            if isinstance(answer, _Raised):
                raise answer.error
            left -= 1
            yield tasks[index], answer
    finally:
        pool.close()


class _Pool:
    """The waiting tasks and the child processes that work on them."""

    def __init__(self, work: Callable[[Any], Any], tasks: Sequence[Any]) -> None:
        self.finished: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        self._work = work
        self._waiting = list(enumerate(tasks))[::-1]
        self._children: list[ChildProcess] = []
        self._lock = threading.Lock()

    def serve(self) -> None:
        """Keep one child process busy until no task is left, and replace it if it dies."""
        try:
            while child := self._start_child():
                with child:
                    self._feed(child)
        except Exception as error:
            self.finished.put((0, _Raised(error)))

    def close(self) -> None:
        """Drop the waiting tasks and kill the children."""
        with self._lock:
            self._waiting.clear()
            for child in self._children:
                child.kill()

    def take_next_task(self) -> tuple[int, Any] | None:
        """Remove the next waiting task and return it with its index, or return None if none is left."""
        with self._lock:
            return self._waiting.pop() if self._waiting else None

    def _start_child(self) -> ChildProcess | None:
        with self._lock:
            if not self._waiting:
                return None
            self._children.append(ChildProcess(self._work))
            return self._children[-1]

    def _feed(self, child: ChildProcess) -> None:
        while item := self.take_next_task():
            index, task = item
            try:
                self.finished.put((index, child.call(task)))
            except ChildDied as death:
                self.finished.put((index, death))
                return
