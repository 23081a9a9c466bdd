"""The runs behind `rspt bench`, in this process or in several."""

import copy
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from functools import lru_cache
from typing import Any, NamedTuple

from rspt_core.formats import ImportOptions, load
from rspt_core.model.errors import InputError, RsptError
from rspt_core.model.network import Network
from rspt_core.model.result import Result
from rspt_core.solvers import solve
from rspt_core.solvers.warm_up import warm_up


class BenchTask(NamedTuple):
    file: str
    reading: ImportOptions
    algorithm: str
    settings: dict[str, Any]


class BenchRow(NamedTuple):
    job: BenchTask
    result: Result | None
    error: str = ""
    notes: tuple[str, ...] = ()


def run_jobs(jobs: Sequence[BenchTask], processes: int) -> Iterator[BenchRow]:
    """Rows come as they finish."""
    warm_up()
    if processes == 1:
        yield from map(_run, jobs)
        _network.cache_clear()
        return
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _begin_worker) as pool:
        try:
            futures = {pool.submit(_run, job): job for job in jobs}
            for future in as_completed(futures):
                try:
                    yield future.result()
                except BrokenProcessPool:
                    yield BenchRow(futures[future], None, "a worker process died, probably for lack of memory")
        finally:
            # After Ctrl-C the pool would wait for runs that may take hours.
            for worker in multiprocessing.active_children():
                worker.kill()


def _begin_worker() -> None:
    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
    warm_up()


def _run(job: BenchTask) -> BenchRow:
    try:
        network = _network(job.file, job.reading)
        # A copy, so that each algorithm's time includes turning the network into arrays.
        return BenchRow(job, solve(copy.copy(network), job.algorithm, **job.settings), notes=network.notes)
    except RsptError as error:
        if isinstance(error, InputError):
            error.file = ""
        return BenchRow(job, None, str(error))
    except MemoryError:
        return BenchRow(job, None, "there is not enough memory")


@lru_cache(maxsize=1)
def _network(file: str, reading: ImportOptions) -> Network:
    return load(file, reading).network
