"""The table of algorithms. The command line and the toolbar are built from it."""

import importlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from rspt_core.model.errors import InputError
from rspt_core.model.option import Option
from rspt_core.support.wording import listing


@dataclass(frozen=True)
class Algorithm:
    name: str
    label: str
    summary: str
    entry: str  # "module.function" in this package, imported on first use so that SCIP never delays the window
    options: tuple[Option, ...] = ()
    takes_start: bool = False

    def load(self) -> Callable[..., None]:
        module, function = self.entry.rsplit(".", 1)
        return getattr(importlib.import_module(f"{__package__}.{module}"), function)

    def settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Every option's value, checked."""
        names = [option.name for option in self.options]
        for name in given.keys() - names:
            raise InputError(f"{self.name} has no option {name!r}; it has {listing(names) or 'none'}")
        return {option.name: option.checked(given.get(option.name, option.default)) for option in self.options}


_SWEEP = (
    Option("alpha", "First scenario α", "where the sweep starts: 0 is all lower costs, 1 all upper", 0.0, most=1),
    Option("beta", "Last scenario β", "where the sweep ends", 1.0, most=1),
    Option("gamma", "Step γ", "the step between two scenarios", 0.01, least=1e-6, most=1),
)
_VND = (
    Option("sigma", "Most arcs changed σ", "the largest neighbourhood", 4, least=1, most=100),
    Option("model", "Model", "how a neighbourhood is searched", "path", choices=("path", "flow")),
    Option("step_limit", "Seconds per neighbourhood", "the time limit of each neighbourhood", 10.0, 0.01, 1e6),
)
_PLAIN = Option("plain", "As printed in the thesis", "no starting tree, and no variable left out", False)

ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        Algorithm(
            "exact",
            "Exact",
            "Finds the tree of least total regret and proves it, by branch and price.",
            "exact.exact",
            takes_start=True,
        ),
        Algorithm(
            "am",
            "Midpoint tree (AM)",
            "Shortest paths with every arc at its midpoint; at most twice the optimum.",
            "heuristics.scenario_trees.midpoint",
        ),
        Algorithm(
            "au",
            "Upper-cost tree (AU)",
            "Shortest paths with every arc at its upper cost; no promise on regret.",
            "heuristics.scenario_trees.upper",
        ),
        Algorithm(
            "amu",
            "Better of the two (AMU)",
            "The better of the midpoint tree and the upper-cost tree.",
            "heuristics.scenario_trees.midpoint_or_upper",
        ),
        Algorithm(
            "sba",
            "Scenario sweep (SBA)",
            "The best shortest-path tree over scenarios from lower to upper costs.",
            "heuristics.scenario_trees.sweep",
            _SWEEP,
        ),
        Algorithm(
            "local",
            "Local search",
            "Starts from the sweep and changes one parent at a time while that helps.",
            "heuristics.local_search.local",
            _SWEEP,
            takes_start=True,
        ),
        Algorithm(
            "vnd",
            "Neighbourhood descent (VND)",
            "Starts from the sweep and finds the best change of 1, 2, … σ arcs.",
            "vnd.vnd",
            _VND + _SWEEP,
            takes_start=True,
        ),
        Algorithm(
            "milp",
            "Flow model (MILP)",
            "The thesis's integer program on SCIP; optimal, but slow beyond 100 nodes.",
            "milp.milp",
            (_PLAIN,),
            takes_start=True,
        ),
    )
}
