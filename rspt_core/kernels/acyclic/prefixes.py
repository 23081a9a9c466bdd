"""A cache of labels without penalties, by path. The searches for different targets extend mostly the same paths."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.acyclic.cones import Cones
from rspt_core.kernels.acyclic.labels import ExtensionScratch, extend, new_extension_scratch, propagate_label
from rspt_core.kernels.runtime import helper
from rspt_core.model.arrays import Floats, GraphArrays, Ints, ints


class PrefixCache(NamedTuple):
    """A trie of paths from the root, or prefixes, each with its whole label. Prefix 0 is the empty path."""

    first_child: Ints  # by prefix; -1 for none
    next_sibling: Ints
    arc: Ints  # the prefix's last arc
    offset: Ints  # into `value`
    value: Floats
    used: Ints  # how many prefixes and how many values are in use
    scratch: ExtensionScratch


def new_prefix_cache(cones: Cones, values: int) -> PrefixCache:
    """Allocate an empty cache with room for this many numbers in its labels."""
    nodes = len(cones.start)
    capacity = 1 + values // max(4, len(cones.entry) // (2 * nodes))
    first_child, next_sibling, arc, offset = (np.empty(capacity, dtype=np.int64) for _ in range(4))
    value = np.empty(1 + values)
    first_child[0], offset[0], value[0] = -1, 0, 0.0
    return PrefixCache(first_child, next_sibling, arc, offset, value, ints(2, 1), new_extension_scratch(nodes))


@helper
def make_room(cache: PrefixCache) -> None:
    """Empty the cache if it is nearly full."""
    if cache.used[0] > 0.9 * len(cache.offset) or cache.used[1] > 0.9 * len(cache.value):
        cache.first_child[0], cache.used[0], cache.used[1] = -1, 1, 1


@helper
def extend_prefix(g: GraphArrays, cones: Cones, cache: PrefixCache, prefix: int, arc: int, toll: float) -> int:
    """Return the prefix that continues `prefix` by `arc`, and add it if it is new. Return -1 if it does not fit."""
    child = cache.first_child[prefix]
    while child >= 0 and cache.arc[child] != arc:
        child = cache.next_sibling[child]
    if child >= 0:
        return int(child)
    head = g.head[arc]
    child, offset, size = cache.used[0], cache.used[1], cones.size[head]
    if child == len(cache.offset) or offset + size > len(cache.value):
        return -1
    last_entry = cones.entry[cones.start[head] + size - 1]
    propagate_label(g, cones, cache.scratch, g.tail[arc], cache.value[cache.offset[prefix] :], last_entry)
    extend(g, cones, cache.scratch, arc, toll, size)
    for place in range(size):
        cache.value[offset + place] = cache.scratch.extended[place]
    cache.first_child[child], cache.arc[child], cache.offset[child] = -1, arc, offset
    cache.next_sibling[child], cache.first_child[prefix] = cache.first_child[prefix], child
    cache.used[0], cache.used[1] = child + 1, offset + size
    return int(child)
