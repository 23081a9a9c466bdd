"""Lets a pricer work in another unit than the master problem."""

from rspt_core.model.arrays import Flags
from rspt_core.pricing.interface import PathBounds, PricedPath, Pricer, PricingRequest


class ScaledPricer:
    """The pricer for values that are `factor` times those of another pricer."""

    def __init__(self, pricer: Pricer, factor: float) -> None:
        self._pricer, self._factor = pricer, factor

    def compute_path_bounds(self, allowed: Flags) -> PathBounds:
        """Scale the other pricer's bounds."""
        bounds = self._pricer.compute_path_bounds(allowed)
        return bounds._replace(
            node_bounds=bounds.node_bounds * self._factor, arc_bounds=bounds.arc_bounds * self._factor
        )

    def prepare(self, allowed: Flags) -> None:
        """Prepare the other pricer."""
        self._pricer.prepare(allowed)

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Convert the requests to the other pricer's unit, and its answers back."""
        factor = self._factor
        converted = [
            PricingRequest(target, limit / factor, {arc: penalty / factor for arc, penalty in penalties.items()})
            for target, limit, penalties in requests
        ]
        answers = []
        for request, asked, found in zip(requests, converted, self._pricer.price(converted, allowed), strict=True):
            # A bound just below the limit would say that the search gave up, so rounding must not put it there.
            lower_bound = request.limit if found.lower_bound >= asked.limit else found.lower_bound * factor
            answers.append(PricedPath(lower_bound, found.path, found.regret * factor))
        return answers
