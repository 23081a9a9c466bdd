"""A packet's way between two nodes of a tree: up to their common ancestor, then down (RPL's storing mode)."""

import math
from dataclasses import dataclass
from itertools import pairwise

from rspt_core.model.network import Network
from rspt_core.model.result import Result
from rspt_core.support.wording import tidy


@dataclass(frozen=True)
class Route:
    """`up` ends and `down` begins at the common ancestor. A link costs the same in both directions."""

    up: tuple[str, ...]
    down: tuple[str, ...]
    lower: float
    upper: float

    @property
    def ancestor(self) -> str:
        return self.down[0]

    @property
    def nodes(self) -> tuple[str, ...]:
        return self.up + self.down[1:]


def packet_route(network: Network, tree: Result, sender: str, receiver: str) -> Route:
    to_sender, to_receiver = tree.path(sender), tree.path(receiver)
    fork = sum(one == other for one, other in zip(to_sender, to_receiver, strict=False)) - 1
    branches = to_sender[fork:], to_receiver[fork:]
    arcs = [arc for branch in branches for ends in pairwise(branch) if (arc := network.arc(*ends))]
    lower, upper = math.fsum(arc.lower for arc in arcs), math.fsum(arc.upper for arc in arcs)
    return Route(branches[0][::-1], branches[1], tidy(lower), tidy(upper))
