"""The interface of an evaluator, which scores trees and paths for the solvers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rspt_core.kernels import runtime
from rspt_core.kernels.local_search import LocalSearchState
from rspt_core.model.arrays import Flags, Floats
from rspt_core.model.graph import Graph, Tree
from rspt_core.model.measure import Measure

NEVER_STOP = np.zeros(1, dtype=np.bool_)
# Up to these sizes, running a kernel once as plain Python is quicker than compiling it.
_PLAIN_NODES = 400
_PLAIN_SIZE = (4_000_000, 300_000)  # nodes × arcs, for the kernels without and with cycles
# Up to these sizes, a whole solve as plain Python is often quicker than loading the compiled kernels.
_DEFERRED_NODES = 160
_DEFERRED_CYCLIC_SIZE = 20_000  # nodes × arcs


@dataclass(frozen=True)
class ScoredTree:
    """A tree with each node's regret and their weighted sum, in the graph's numbering and units.

    Here and in the solvers, "regret" stands for the node's value under whichever criterion and caution are in use.
    """

    tree: Tree
    regret: Floats
    cost: float


@dataclass(frozen=True)
class WorstCase:
    """A node's path and its rival, with what they cost in the scenario that is worst for it.

    With intervals, that scenario has the arcs `raised` at upper costs and all others at lower costs. They are the whole
    path, or for relative regret the part that the rival does not share.

    `worst` and `typical` are the path's scores under the criterion of `measure`, and `value` is their blend. Over a
    list of scenarios, `worst` is the mean over `scenarios`: the worst ones, worst first, each with the score in it.
    """

    path: tuple[str, ...]
    rival: tuple[str, ...]
    path_cost: float
    rival_cost: float
    measure: Measure
    worst: float
    typical: float
    value: float
    raised: tuple[tuple[str, str], ...] = ()
    scenarios: tuple[tuple[str, float], ...] = ()

    @property
    def has_rival(self) -> bool:
        """Whether a shorter path is the reason for the worst score. Absolute cost has no rivals."""
        return self.worst > 0 and self.measure.criterion != "absolute"


class Evaluator(ABC):
    """Scores the trees and paths of one graph. Paths are lists of arcs from node 0. Not for two threads at once."""

    def __init__(self, graph: Graph, measure: Measure) -> None:
        self.graph, self.measure = graph, measure

    @abstractmethod
    def score(self, tree: Tree, known: ScoredTree | None = None, stop_flag: Flags = NEVER_STOP) -> ScoredTree:
        """Compute each node's regret in a tree, and their weighted sum.

        Parameters
        ----------
        tree
            Each node's in-arc.
        known
            Another scored tree, which may save work where the paths agree.
        stop_flag
            Once another thread sets it, the method may raise `Stopped`.
        """

    @abstractmethod
    def score_path(self, path: list[int]) -> tuple[float, list[int]]:
        """Return the regret of one simple path, and the arcs of its rival."""

    @abstractmethod
    def find_worst_case(self, path: list[int]) -> WorstCase:
        """Explain why the path has its regret, in the user's names and units."""

    @abstractmethod
    def make_move(
        self, state: LocalSearchState, first: int, min_improvement: float, samples: int, stop_flag: Flags
    ) -> int:
        """Give one node a parent that lowers the cost. Return that node, or 0 if there is none.

        Parameters
        ----------
        state
            The tree and its regrets, which are changed in place.
        first
            The node to try first.
        min_improvement
            The smallest decrease in cost that counts.
        samples
            A move may be abandoned if this many nodes of its subtree predict a loss.
        stop_flag
            The search ends early once another thread sets it.
        """

    @abstractmethod
    def choose_last_arcs(self, scored: ScoredTree, candidates: Flags) -> Tree:
        """Return, for each node, the candidate in-arc that gives it the least regret, or -1 for none.

        The arc's tail keeps its path in the tree `scored`.
        """


def prepare_kernels(graph: Graph, group: runtime.KernelGroup, while_waiting: Callable[[], None] = lambda: None) -> None:
    """Have the kernels compiled if that pays, but wait for the compiler only where plain Python would take longer."""
    if (graph.node_count <= 12 or graph.arc_count <= 60) and graph.scenario_costs.size <= 1000:
        return  # plain Python solves this in less time than importing numba takes
    size = graph.node_count * graph.arc_count
    modest = graph.node_count <= _PLAIN_NODES and size <= _PLAIN_SIZE[group == "cyclic"]
    small = graph.node_count <= _DEFERRED_NODES and (graph.acyclic or size <= _DEFERRED_CYCLIC_SIZE)
    groups: list[runtime.KernelGroup] = [group, "scenarios"] if graph.scenario_names else [group]
    for needed in groups:
        if not runtime.request(needed, defer=small) and not modest:
            runtime.require(needed, while_waiting)
