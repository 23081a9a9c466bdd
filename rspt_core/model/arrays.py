"""The arrays that every kernel reads."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


class GraphArrays(NamedTuple):
    """Arcs are sorted by head, then tail. Each `*_start` array cuts a list of arcs into one slice per node."""

    tail: Ints
    head: Ints
    lower: Floats
    upper: Floats
    in_start: Ints
    out_start: Ints
    out_arc: Ints
    rival_in_start: Ints
    rival_in: Ints  # only the arcs that a rival might use
    rival_out_start: Ints
    rival_out: Ints
    lower_distance: Floats  # from the root, with every arc at its lower cost
    upper_distance: Floats


def ints(size: int, fill: int = 0) -> Ints:
    return np.full(size, fill, dtype=np.int64)
