"""The problem of the open document as arrays, so that 140,000 arcs are edited and drawn at once."""

import copy
import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.network import Arc, Network
from rspt_core.model.problem import Problem
from rspt_core.model.topology import Topology, topology_of

Pair = tuple[str, str]


def numbers(values: Iterable[int] = ()) -> Ints:
    return np.fromiter(values, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Structure:
    """A `Problem` in array form. It is immutable, so a job may read it. Nodes and arcs are known by their rows.

    A new part of the problem is added here alone: as a field, which `of` reads and `problem` passes on.
    Edits, the out-of-date check, solving and saving then carry it along.
    """

    names: tuple[str, ...] = ()
    ends: Ints = field(default_factory=lambda: np.empty((0, 2), dtype=np.int64))  # rows of (tail, head)
    costs: Floats = field(default_factory=lambda: np.empty((0, 2)))  # rows of (lower, upper)
    chosen_root: str | None = None

    @classmethod
    def of(cls, network: Network) -> "Structure":
        index = {name: node for node, name in enumerate(network.nodes)}
        ends = numbers(index[name] for arc in network.arcs for name in arc[:2])
        costs = np.fromiter((cost for arc in network.arcs for cost in arc[2:]), dtype=float)
        structure = cls(network.nodes, ends.reshape(-1, 2), costs.reshape(-1, 2), network.root)
        vars(structure)["problem"] = Problem.of(network)
        return structure

    @cached_property
    def problem(self) -> Problem:
        """The frozen problem, with the arcs in the same order. It is slow to build, so jobs ask for it."""
        return Problem(self.arcs(np.arange(len(self.ends))), self.chosen_root, nodes=self.names)

    def placed(self, positions: Mapping[str, tuple[float, float]]) -> Problem:
        """The problem with these positions and no notes, as it is saved."""
        problem = copy.copy(self.problem)
        vars(problem).update(positions=positions, notes=())
        return problem

    @cached_property
    def revision(self) -> str:
        """A fingerprint of the problem, so that undoing an edit brings a result back up to date.

        It covers every field, so one that is no array needs a `repr` that shows its whole value.
        """
        parts = {part.name: getattr(self, part.name) for part in fields(self)} | {"chosen_root": self.root}
        digest = hashlib.sha256()
        for value in parts.values():
            digest.update(value.tobytes() if isinstance(value, np.ndarray) else repr(value).encode())
        return digest.hexdigest()

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: node for node, name in enumerate(self.names)}

    @cached_property
    def root(self) -> int | None:
        """The chosen root, or else the only node with no in-arc."""
        if self.chosen_root is not None:
            return self.index[self.chosen_root]
        return int(self.sources[0]) if len(self.sources) == 1 else None

    @cached_property
    def sources(self) -> Ints:
        return np.setdiff1d(*self.ends.T) if len(self.ends) else np.arange(len(self.names))

    @cached_property
    def topology(self) -> Topology:
        return topology_of(len(self.names), self.ends, self.root)

    def prepare(self) -> None:
        """Fill the slow caches in a job, so that the window need not wait for them."""
        for cached in ("revision", "topology", "_sorted_keys"):
            getattr(self, cached)

    def arc(self, row: int) -> Arc:
        (tail, head), (lower, upper) = self.ends[row].tolist(), self.costs[row].tolist()
        return Arc(self.names[tail], self.names[head], lower, upper)

    def arcs(self, rows: Ints) -> Iterable[Arc]:
        names = np.array(self.names, dtype=object)
        return map(Arc, *names[self.ends[rows].T].tolist(), *self.costs[rows].T.tolist())

    def nodes_named(self, names: Iterable[str]) -> Ints:
        """The rows of these nodes. Names that the network lacks are skipped."""
        return numbers(self.index[name] for name in names if name in self.index)

    def arcs_named(self, pairs: Iterable[Pair]) -> Ints:
        """The rows of these arcs (tail, head). Pairs that are no arc are skipped."""
        index = self.index
        ends = numbers(index[name] for pair in pairs if pair[0] in index and pair[1] in index for name in pair)
        rows = self.find(ends.reshape(-1, 2))
        return rows[rows >= 0]

    def find(self, ends: Ints) -> Ints:
        """The row of each arc (tail, head), or -1."""
        if not len(self.ends):
            return np.full(len(ends), -1)
        keys, rows = self._sorted_keys
        wanted = ends[:, 0] * len(self.names) + ends[:, 1]
        place = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[place] == wanted, rows[place], -1)

    def arcs_at(self, nodes: Ints, *, both_ends: bool = False) -> Ints:
        """The arcs with one end, or both, among these nodes."""
        among = np.zeros(len(self.names), dtype=bool)
        among[nodes] = True
        tail, head = among[self.ends[:, 0]], among[self.ends[:, 1]]
        return np.flatnonzero(tail & head if both_ends else tail | head)

    @cached_property
    def _sorted_keys(self) -> tuple[Ints, Ints]:
        keys = self.ends[:, 0] * len(self.names) + self.ends[:, 1]
        rows = np.argsort(keys, kind="stable")
        return keys[rows], rows
