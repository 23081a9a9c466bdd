"""What an algorithm or the evaluator hands back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from rspt_core.model.errors import InputError
from rspt_core.support.wording import percent

Status = Literal["optimal", "feasible", "time_limit", "cancelled"]


def gap_between(cost: float, bound: float) -> float:
    return (cost - bound) / cost if cost > 0 else 0.0


@dataclass(frozen=True)
class Result:
    """A tree with its worst-case regrets. `parent` and `regret` cover the nodes that the root reaches, not the root."""

    algorithm: str
    status: Status
    root: str
    cost: float
    bound: float | None
    seconds: float
    parent: Mapping[str, str]
    regret: Mapping[str, float]
    unreachable: tuple[str, ...] = ()

    @property
    def gap(self) -> float | None:
        """(cost − bound) / cost, or None without a bound."""
        return None if self.bound is None else gap_between(self.cost, self.bound)

    def path(self, node: str) -> tuple[str, ...]:
        """The nodes from the root to `node` in the tree."""
        if node != self.root and node not in self.parent:
            raise InputError(f"node {node!r} is not in the tree")
        path = [node]
        while path[-1] != self.root:
            path.append(self.parent[path[-1]])
        return tuple(reversed(path))

    def to_dict(self) -> dict[str, Any]:
        """The object that `rspt solve --json` prints."""
        return {
            "algorithm": self.algorithm,
            "status": self.status,
            "root": self.root,
            "cost": self.cost,
            "bound": self.bound,
            "seconds": self.seconds,
            "parent": dict(self.parent),
            "regret": dict(self.regret),
            "unreachable": list(self.unreachable),
        }


def verdict(result: Result) -> str:
    """How good the tree is known to be: "proven optimal", or the gap."""
    if result.status == "optimal":
        return "proven optimal"
    quality = "no bound known" if result.gap is None else f"gap {percent(result.gap)}"
    return {"time_limit": f"time limit reached, {quality}", "cancelled": f"stopped, {quality}"}.get(
        result.status, quality
    )
