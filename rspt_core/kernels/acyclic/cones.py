"""Cones and entries of an acyclic network. A node's cone is the node and its descendants."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, GraphArrays, Ints


class Cones(NamedTuple):
    """A cone's entries are its own node, then in rising order each node that a rival can enter it by."""

    bits: NDArray[np.uint8]  # one row per node
    start: Ints  # by node: where its entries begin
    size: Ints
    entry: Ints


@helper
def in_cone(cones: Cones, apex: int, node: int) -> bool:
    return (cones.bits[apex, node >> 3] >> (node & 7)) & 1 != 0


@kernel("acyclic")
def find_cones(g: GraphArrays, cones: Cones, candidate: Flags, halt: Flags) -> int:
    """Returns the number of entries, or -1 if they do not fit."""
    nodes, used = len(cones.start), 0
    for apex in range(nodes - 1, -1, -1):
        if halt[0] or used + nodes - apex > len(cones.entry):
            return -1
        row = cones.bits[apex]
        row[apex >> 3] = 1 << (apex & 7)
        for at in range(g.out_start[apex], g.out_start[apex + 1]):
            head = g.head[g.out_arc[at]]
            below = cones.bits[head]
            for byte in range(len(row)):
                row[byte] |= below[byte]
            for place in range(cones.start[head], cones.start[head] + cones.size[head]):
                candidate[cones.entry[place]] = True
        cones.start[apex], cones.entry[used] = used, apex
        used += 1
        for node in range(apex + 1, nodes):
            if candidate[node]:
                candidate[node] = False
                for at in range(g.rival_in_start[node], g.rival_in_start[node + 1]):
                    if not in_cone(cones, apex, g.tail[g.rival_in[at]]):
                        cones.entry[used] = node
                        used += 1
                        break
        cones.size[apex] = used - cones.start[apex]
    return used
