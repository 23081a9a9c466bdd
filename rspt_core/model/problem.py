"""The problem: everything that decides which tree is best, as one frozen value."""

import weakref
from dataclasses import dataclass, fields

from rspt_core.model.network import Network


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Problem(Network):
    """A network as a question to be solved.

    Solvers, the evaluator, stored runs and the out-of-date check take it whole, so a new rule is added here alone.
    """

    @staticmethod
    def of(network: Network) -> "Problem":
        """The problem that a network poses. Asking again gives the same object, whose arrays are built only once."""
        if isinstance(network, Problem):
            return network
        key = id(network)
        if key not in _posed:
            problem = object.__new__(Problem)
            vars(problem).update({field.name: getattr(network, field.name) for field in fields(Network)})
            _posed[key] = problem
            weakref.finalize(network, _posed.pop, key, None)
        return _posed[key]

    def same_as(self, other: "Problem") -> bool:
        """Whether a result of one is true of the other. Positions, notes and the order of arcs do not matter."""
        return self is other or (
            self.root == other.root and set(self.nodes) == set(other.nodes) and set(self.arcs) == set(other.arcs)
        )


_posed: dict[int, Problem] = {}
