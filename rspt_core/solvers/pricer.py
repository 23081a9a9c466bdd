"""What the path model asks of a method that finds paths of least regret."""

from typing import NamedTuple, Protocol

from rspt_core.kernels.arrays import Flags, Floats
from rspt_core.solvers.run import Run


class Survey(NamedTuple):
    """Lower bounds on the regret of paths over the allowed arcs; exact unless labels had to be merged or left out."""

    least: Floats  # by node
    through: Floats  # by arc: of the paths that end with it
    can_price: bool


class Request(NamedTuple):
    target: int
    limit: float  # finite; only a path whose regret plus tolls is below it is wanted
    tolls: dict[int, float]


class Offer(NamedTuple):
    least: float  # no path has less regret plus tolls. Below the limit and without a path: the search gave up
    path: tuple[int, ...]
    regret: float


class Pricer(Protocol):
    def survey(self, allowed: Flags) -> Survey:
        """Look at all nodes at once, without tolls. A stopped survey returns what it has."""

    def price(self, requests: list[Request], allowed: Flags) -> list[Offer]:
        """Needs a survey first, of these arcs or more."""


def pricer_for(run: Run, *, patient: bool = True) -> Pricer:
    from rspt_core.solvers.acyclic_pricer import AcyclicPricer
    from rspt_core.solvers.cyclic_pricer import CyclicPricer

    run.need_kernels("acyclic" if run.graph.acyclic else "cyclic")
    return AcyclicPricer(run) if run.graph.acyclic else CyclicPricer(run, patient)
