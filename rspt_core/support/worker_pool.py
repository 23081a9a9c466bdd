"""Many tasks on several cores, in child processes that are killed as soon as nobody waits for them.

The pools of `multiprocessing` would import the caller's main module again, and wait for their running tasks.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from typing import IO, Any, NamedTuple, TypeVar

from rspt_core.support.child_process import pipe_from_parent, start_child

Task = TypeVar("Task")
Answer = TypeVar("Answer")

WORKER_DIED = "a worker process died, probably for lack of memory"


class _Raised(NamedTuple):
    error: BaseException


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def answers_from_workers(
    work: Callable[[Task], Answer], tasks: Sequence[Task], workers: int, stop: Callable[[], bool] | None = None
) -> Generator[tuple[Task, Answer | None], None, None]:
    """Yield each task with `work(task)` as it finishes, or with None if its process died. Ends once `stop` says so.

    `work` is pickled once for each process, so large shared data belongs in it. What it raises is raised here.
    """
    pool = _Pool(work, tasks)
    try:
        for _ in range(min(workers, len(tasks))):
            threading.Thread(target=pool.serve, daemon=True).start()
        left = len(tasks)
        while left and not (stop and stop()):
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
    """Each thread that calls `serve` keeps one child process busy."""

    def __init__(self, work: Callable[[Any], Any], tasks: Sequence[Any]) -> None:
        self.finished: queue.SimpleQueue[tuple[int, Any]] = queue.SimpleQueue()
        self._work = pickle.dumps(work)
        self._waiting = list(enumerate(tasks))[::-1]
        self._children: list[subprocess.Popen[bytes]] = []
        self._lock = threading.Lock()

    def serve(self) -> None:
        try:
            while child := self._new_child():
                with suppress(OSError), child:
                    self._feed(child)
        except Exception as error:
            self.finished.put((0, _Raised(error)))

    def close(self) -> None:
        with self._lock:
            self._waiting.clear()
            for child in self._children:
                child.kill()

    def _new_child(self) -> subprocess.Popen[bytes] | None:
        with self._lock:
            if not self._waiting:
                return None
            self._children.append(start_child(__name__))
            return self._children[-1]

    def _next_task(self) -> tuple[int, Any] | None:
        with self._lock:
            return self._waiting.pop() if self._waiting else None

    def _feed(self, child: subprocess.Popen[bytes]) -> None:
        assert child.stdin and child.stdout
        greeting = self._work
        while item := self._next_task():
            try:
                child.stdin.write(greeting + pickle.dumps(item[1]))
                child.stdin.flush()
                self.finished.put((item[0], pickle.load(child.stdout)))
            except (OSError, EOFError, pickle.UnpicklingError):
                self.finished.put((item[0], None))
                return
            greeting = b""


def main() -> None:
    """A child: reads the function, then answers one task after another."""
    questions, answers = pipe_from_parent(), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the answers
    work = pickle.load(questions)
    tasks: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(questions, tasks), daemon=True).start()
    while True:
        try:
            answer = pickle.dumps(work(tasks.get()))
        except Exception as error:
            answer = pickle.dumps(_Raised(error))
        answers.write(answer)
        answers.flush()


def _listen(questions: IO[bytes], tasks: queue.SimpleQueue[Any]) -> None:
    """Ends the process as soon as the parent's pipe closes, even if the parent was killed."""
    try:
        while True:
            tasks.put(pickle.load(questions))
    finally:
        os._exit(0)
