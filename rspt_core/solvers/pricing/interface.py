"""What the path model asks of a method that finds paths of least regret."""

from typing import NamedTuple, Protocol

from rspt_core.model.arrays import Flags, Floats


class PathBounds(NamedTuple):
    """Lower bounds on the regret of paths over the allowed arcs; exact unless labels had to be merged or left out."""

    least: Floats  # by node
    through: Floats  # by arc: of the paths that end with it
    can_price: bool


class PricingRequest(NamedTuple):
    target: int
    limit: float  # finite; only a path whose regret plus tolls is below it is wanted
    tolls: dict[int, float]


class PricedPath(NamedTuple):
    least: float  # no path has less regret plus tolls. Below the limit and without a path: the search gave up
    path: tuple[int, ...]
    regret: float


class Pricer(Protocol):
    def path_bounds(self, allowed: Flags) -> PathBounds:
        """Look at all nodes at once, without tolls. If stopped, it returns what it has."""

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Needs `path_bounds` first, of these arcs or more."""
