"""What an algorithm or the evaluator hands back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from rspt_core.model.errors import InputError
from rspt_core.model.frozen import Frozen, freeze
from rspt_core.model.measure import FULL_CAUTION, Measure
from rspt_core.support.wording import format_gap

Status = Literal["optimal", "feasible", "time_limit", "cancelled"]
Penalty = tuple[str, str, str, float]  # a node, the ends of an arc, and what the node's path pays for using the arc
# The figures that a result has for each node besides its regret. Each is a field, a JSON key and a column in files.
PATH_FIGURES = ("mean_path_cost", "worst_path_cost", "hops", "load")


def compute_gap(cost: float, bound: float) -> float:
    """Return the relative gap (cost − bound) / cost, or 0 if the cost is 0."""
    return (cost - bound) / cost if cost > 0 else 0.0


@dataclass(frozen=True)
class Result(Frozen):
    """A tree with its regrets, and how good it is known to be.

    Attributes
    ----------
    algorithm, seconds
        What found the tree, and how long that took.
    status
        `optimal` only when proven; otherwise `feasible`, `time_limit` or `cancelled`.
    root, roots
        The first root, and all of them.
    cost
        The sum of the nodes' values, each times its weight.
    bound
        No tree costs less. None for a tree that was only evaluated.
    parent, regret
        By node, for all that a root reaches, without the roots. Regrets are not weighted, and are worst-case regrets
        whatever the criterion.
    criterion, caution
        What the tree was scored by, as the keywords of `solve` give it.
    value
        By node: its score under the criterion and the caution. By default that is its regret.
    mean_path_cost, worst_path_cost
        By node: what its path costs at the midpoints and at upper costs. Over scenarios, the mean and the largest of
        what it costs in them.
    hops, load
        By node: the number of arcs on its path, and the number of other nodes that send through it.
    backup
        By node: its best other parent of lower rank, if it has one. Those that avoid its own parent come first.
    unreachable
        The nodes that no root reaches. Nodes that are switched off are not among them.
    notes
        Sentences that say which rule cut a node off, or why there is no proof.
    changes
        With a current tree: the nodes that have another parent than in it. Otherwise None.
    violation
        Always empty from `solve` and `evaluate`. The window also scores trees that break a rule, and says here how.
    offered
        For your own algorithm: the first trees that it gave, in order, each like `parent`.
    hints
        Internal: they speed up a run that gets this result as its `start`. Their form may change in any release.

    Examples
    --------
    >>> from rspt_core import Network, solve
    >>> result = solve(Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1)]))
    >>> result.path("b"), result.regret["b"], result.backup["b"]
    (('s', 'b'), 1, 'a')
    """

    algorithm: str
    status: Status
    root: str
    cost: float
    bound: float | None
    seconds: float
    parent: Mapping[str, str]
    regret: Mapping[str, float]
    unreachable: tuple[str, ...] = ()
    roots: tuple[str, ...] = ()
    backup: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    offered: tuple[Mapping[str, str], ...] = field(default=(), compare=False, repr=False)
    mean_path_cost: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    worst_path_cost: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    hops: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)
    load: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)
    criterion: str = "regret"
    caution: float = FULL_CAUTION
    value: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    changes: tuple[str, ...] | None = field(default=None, compare=False, repr=False)
    violation: str = field(default="", compare=False, repr=False)
    hints: tuple[Penalty, ...] | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        self._set_fields(offered=tuple(map(freeze, self.offered)))
        if self.root not in self.roots:
            self._set_fields(roots=(self.root,))
        if self.measure.is_plain_regret:
            self._set_fields(value=self.regret)

    @property
    def measure(self) -> Measure:
        """The criterion and the caution together, which give the words for `value` and `cost`."""
        return Measure(self.criterion, self.caution)

    @property
    def gap(self) -> float | None:
        """The relative gap (cost − bound) / cost, or None without a bound."""
        return None if self.bound is None else compute_gap(self.cost, self.bound)

    def path(self, node: str) -> tuple[str, ...]:
        """Return the nodes from its root to `node`. Raises `InputError` if the tree does not reach it."""
        if node not in self.roots and node not in self.parent:
            raise InputError(f"node {node!r} is not in the tree")
        path, roots = [node], set(self.roots)
        while path[-1] not in roots:
            path.append(self.parent[path[-1]])
        return tuple(reversed(path))

    def to_dict(self) -> dict[str, Any]:
        """Return the object that `rspt solve --json` prints."""
        return {
            "algorithm": self.algorithm,
            "status": self.status,
            "root": self.root,
            "cost": self.cost,
            "bound": self.bound,
            "seconds": self.seconds,
            "parent": dict(self.parent),
            "regret": dict(self.regret),
            "criterion": self.criterion,
            "caution": self.caution,
            "value": dict(self.value),
            "unreachable": list(self.unreachable),
            "roots": list(self.roots),
            "backup": dict(self.backup),
            "notes": list(self.notes),
            **{key: dict(getattr(self, key)) for key in PATH_FIGURES},
            **({} if self.changes is None else {"changes": list(self.changes)}),
        }


def describe_quality(result: Result) -> str:
    """Return a phrase for how good the tree is known to be: "proven optimal", or the gap."""
    if result.violation:
        return f"breaks a rule, since {result.violation}"
    if result.status == "optimal":
        return "proven optimal"
    quality = "no bound known" if result.gap is None else f"gap {format_gap(result.gap)}"
    if result.status == "time_limit":
        return f"time limit reached, {quality}"
    return f"stopped, {quality}" if result.status == "cancelled" else quality
