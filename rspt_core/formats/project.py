"""Everything that a file can hold: a network, and what people keep beside it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rspt_core.network import Network
from rspt_core.result import Result

Ends = tuple[str, str]


class Annotation(NamedTuple):
    """Free text on the canvas."""

    text: str
    x: float
    y: float


@dataclass(frozen=True)
class KeptRun:
    """`result` is true of `network`, the network as it was when the run was made, and perhaps of no other."""

    name: str
    result: Result
    network: Network

    def is_current(self, network: Network) -> bool:
        """Whether the result is true of this network too. Positions and order do not matter."""
        found_on = self.network
        return found_on is network or (
            found_on.root == network.root
            and set(found_on.nodes) == set(network.nodes)
            and set(found_on.arcs) == set(network.arcs)
        )


@dataclass(frozen=True)
class Observations:
    """Each measured arc's (time, cost) pairs, earliest first, with the settings that made a network of them."""

    series: Mapping[Ends, tuple[tuple[float, float], ...]] = field(repr=False)
    percentiles: tuple[float, float] = (0, 100)
    dodag: str = "none"


@dataclass(frozen=True)
class Project:
    """What a reader merged, dropped or repaired is in `network.notes`."""

    network: Network
    annotations: tuple[Annotation, ...] = ()
    runs: tuple[KeptRun, ...] = ()
    observations: Observations | None = None
