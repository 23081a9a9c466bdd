"""Everything that a file can hold: a network, and what people keep beside it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rspt_core.model.network import Network
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result

Ends = tuple[str, str]


class Annotation(NamedTuple):
    """Free text on the canvas."""

    text: str
    x: float
    y: float


@dataclass(frozen=True)
class StoredRun:
    """A result that the user keeps, with the problem as it was when the run was made."""

    name: str
    result: Result
    problem: Problem

    def is_current(self, network: Network) -> bool:
        """Whether the result is true of this network too."""
        return Problem.of(self.problem).same_as(Problem.of(network))


@dataclass(frozen=True)
class Observations:
    """Each measured arc's (time, cost) pairs, earliest first, with the settings that made a network of them."""

    series: Mapping[Ends, tuple[tuple[float, float], ...]] = field(repr=False)
    percentiles: tuple[float, float] = (0, 100)
    dodag: str = "none"


class FileReading(NamedTuple):
    """How a file was understood, as phrases for the summary."""

    format: str
    direction: str
    costs: str


@dataclass(frozen=True)
class Project:
    """What a reader merged, dropped or repaired is in `network.notes`."""

    network: Network
    annotations: tuple[Annotation, ...] = ()
    runs: tuple[StoredRun, ...] = ()
    observations: Observations | None = None
    reading: FileReading | None = field(default=None, compare=False)
