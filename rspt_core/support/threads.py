"""Spreads kernel calls over the cores. numba's own `parallel=True` is unsafe when two threads solve at once."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

THREADS = min(os.cpu_count() or 1, 4)


def in_parallel(work: Callable[[int], object], threads: int) -> None:
    """Call `work(0)` … `work(threads − 1)` side by side."""
    if threads == 1:
        work(0)
        return
    with ThreadPoolExecutor(threads - 1) as pool:
        others = [pool.submit(work, thread) for thread in range(1, threads)]
        work(0)
        for other in others:
            other.result()
