"""What a chart is made of, in the units of its data."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rspt_core.formats.pipeline.cells import exact
from rspt_core.formats.pipeline.raw_table import StoredNumber
from rspt_core.model.arrays import Floats

Values = Sequence[float] | Floats


class Axis(NamedTuple):
    """Without `ticks`, round values are chosen. With `label` they are whole, and it gives their words."""

    title: str
    least: float
    most: float
    ticks: Mapping[float, str] | None = None
    label: Callable[[int], str] | None = None


class Bars(NamedTuple):
    x: Values
    heights: Values
    colours: Sequence[str]
    width: float = 0.7
    outline: str = ""


class Curve(NamedTuple):
    x: Values
    y: Values
    colour: str
    width: float = 2.0
    dashed: bool = False


class Dots(NamedTuple):
    x: Values
    y: Values
    colour: str


class Stripe(NamedTuple):
    """A pale stripe across the chart, upright or level. One with no width is a line."""

    start: float
    end: float
    colour: str
    upright: bool = True


class Callout(NamedTuple):
    """Words above a point. They go below it, or are left out, where earlier ones are in the way."""

    text: str
    x: float
    y: float
    colour: str


Mark = Bars | Curve | Dots | Stripe


@dataclass(frozen=True)
class Chart:
    x: Axis
    y: Axis
    marks: Sequence[Mark]  # from back to front
    rows: Callable[[], Iterable[Sequence[str | float]]]  # a header, and then all the data
    callouts: Sequence[Callout] = ()
    key: Mapping[str, str] = field(default_factory=dict)  # the colour of each name

    def table(self) -> Iterator[list[str]]:
        """The data with all their digits, for a file or a spreadsheet."""
        for row in self.rows():
            yield [cell if isinstance(cell, str) else StoredNumber(exact(float(cell))) for cell in row]
