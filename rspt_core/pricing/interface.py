"""The interface of a pricer, which solves the pricing problem of branch and price."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from rspt_core.kernels.runtime import KernelGroup
from rspt_core.model.arrays import Flags, Floats, Ints
from rspt_core.model.graph import Graph


class PricingContext(Protocol):
    """What a pricer may use of a `SolveContext`."""

    graph: Graph
    stop_flag: Flags

    def check(self) -> None:
        """Raise `Stopped` if the run should end."""

    def require_kernels(self, group: KernelGroup) -> None:
        """Make a group of kernels ready to run."""


class PathBounds(NamedTuple):
    """Lower bounds on the regret of paths over the allowed arcs; exact unless labels had to be merged or left out."""

    node_bounds: Floats  # by node
    arc_bounds: Floats  # by arc: of the paths that end with it
    can_price: bool  # false if the labels that `price` needs did not fit in memory
    paths: Mapping[int, Ints] | None = None  # by node: the best path found, if the pricer keeps them
    can_rise: bool = False  # whether another call on the same arcs would be worth its time


class PricingRequest(NamedTuple):
    """A request for the path to one target with the least regret plus penalties."""

    target: int
    limit: float  # finite; only a path whose regret plus penalties is below it is wanted
    penalties: dict[int, float]  # by arc: what a path pays for using it, from the master problem's link duals


class PricedPath(NamedTuple):
    """The answer to a request. A bound below the limit together with no path means that the search gave up."""

    lower_bound: float  # on the regret plus penalties of every path
    path: tuple[int, ...]  # empty if none was found below the limit
    regret: float


class Pricer(Protocol):
    """Finds paths of least regret. A path is a sequence of arcs from node 0, and costs are in the graph's units."""

    def compute_path_bounds(self, allowed: Flags) -> PathBounds:
        """Bound the regrets of all nodes, without penalties. If the run stops, the bounds are weaker.

        Parameters
        ----------
        allowed
            By arc: whether paths may use it. Rivals may use all arcs.
        """

    def prepare(self, allowed: Flags) -> None:
        """Build the tables that `price` needs. Call this only if `compute_path_bounds` was not called."""

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Answer each request, in order. `compute_path_bounds` or `prepare` must have run on these arcs or more.

        Parameters
        ----------
        requests
            The targets, each with its limit and penalties.
        allowed
            By arc: whether paths may use it.
        """
