"""A binary heap in two arrays. The caller keeps the size and skips outdated entries."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Floats, GraphArrays, Ints


class Heap(NamedTuple):
    key: Floats
    node: Ints


def new_heap(g: GraphArrays) -> Heap:
    room = len(g.tail) + len(g.in_start)
    return Heap(np.empty(room), np.empty(room, dtype=np.int64))


@helper
def push(heap: Heap, size: int, key: float, node: int) -> int:
    """Add an entry and return the new size."""
    at = size
    while at > 0 and heap.key[(at - 1) >> 1] > key:
        above = (at - 1) >> 1
        heap.key[at], heap.node[at] = heap.key[above], heap.node[above]
        at = above
    heap.key[at], heap.node[at] = key, node
    return size + 1


@helper
def drop_top(heap: Heap, size: int) -> int:
    """Remove entry 0, the least, and return the new size."""
    size -= 1
    key, node = heap.key[size], heap.node[size]
    at = 0
    while 2 * at + 1 < size:
        below = 2 * at + 1
        below += int(heap.key[below + 1] < heap.key[below])  # entry `size` still holds `key`, so it is safe to read
        if heap.key[below] >= key:
            break
        heap.key[at], heap.node[at] = heap.key[below], heap.node[below]
        at = below
    heap.key[at], heap.node[at] = key, node
    return size
