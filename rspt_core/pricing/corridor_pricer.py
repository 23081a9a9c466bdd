"""Prices one target after another by generating its rivals, which needs no table of the whole network."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import new_heap
from rspt_core.kernels.rivals.game import MAX_RIVALS
from rspt_core.kernels.rivals.generation import REGRET, generate_rivals, new_generation
from rspt_core.kernels.shortest_paths import fill_shortest_tree
from rspt_core.model.arrays import Flags, Floats, Ints, ints
from rspt_core.pricing.interface import PathBounds, PricedPath, PricingContext, PricingRequest
from rspt_core.pricing.target_pricer import share_among_threads
from rspt_core.support.threads import THREADS

LABEL_MEMORY = 200_000_000  # bytes for each thread; untouched pages cost no memory
_MEMORY_PER_ARC = 100_000  # so that a small network reserves little
# A unit of effort is about one comparison of two distances.
FIRST_EFFORT = 5_000_000  # for one search
LAST_EFFORT = 320_000_000
ROUND_EFFORT = 2_000_000_000  # for all searches of one round of pricing, unless they find no path
_GROWTH = 4  # of a target's effort, each time that its search gives up
_SAMPLES = 16
_NODES_PER_FAILURE = 3000  # one more sample may give up for this many, since the label pass weakens with size
_MIN_ROUND_GAIN = 2e-4  # the path bound gets further rounds while each raises it by this share


class _Found(NamedTuple):
    """The result of one search."""

    lower_bound: float
    regret: float  # of the path, with its tolls; infinite if unknown
    path: Ints  # empty if none was below the limit
    finished: bool
    effort: int = 0  # that it took
    rivals: tuple[Ints, Ints] = ints(1), ints(0)  # `start` and `arcs` of `Rivals`, kept if the search gave up


class CorridorPricer:
    """The pricer for regret over intervals in a large network, where few rivals matter to any one target.

    Paths also pay each arc's `toll`. Searches that run side by side never see each other's results, so that the
    answers do not depend on the threads.
    """

    def __init__(self, run: PricingContext, toll: Floats) -> None:
        self._run, self._g, self._toll = run, run.graph.arrays, toll
        memory = min(LABEL_MEMORY, _MEMORY_PER_ARC * run.graph.arc_count)
        self._scratch = [new_generation(self._g, memory) for _ in range(THREADS)]
        self._start_afresh(run.graph.allowed)

    def _start_afresh(self, allowed: Flags) -> None:
        """Forget all searches, and take up the paths over these arcs."""
        g, nodes = self._g, self._run.graph.node_count
        costs = np.where(allowed, g.lower / 2 + g.upper / 2, np.inf)
        self._tree = ints(nodes)  # of the shortest paths at midpoints
        fill_shortest_tree(g.out_start, g.out_arc, g.head, costs, new_heap(g), self._tree, np.zeros(nodes), ints(nodes))
        self._allowed = self._priced_arcs = allowed.copy()
        self._node_bounds = np.zeros(nodes)
        self._best = {0: _Found(0.0, 0.0, ints(0), finished=True)}  # by target: its search without penalties
        self._latest: dict[int, _Found] = {}  # by target
        self._priced: dict[int, tuple[dict[int, float], float]] = {}  # by target: its last penalties, and their bound

    def finishes_most_searches(self) -> bool:
        """Return whether the first effort is enough for nearly all of a sample of the targets."""
        nodes = self._run.graph.node_count
        charge, failures = np.where(self._allowed, self._toll, np.inf), 0
        for target in np.linspace(nodes - 1, 1, _SAMPLES).astype(int).tolist():
            failures += not self._search(0, self._get_first_path(target), charge, np.inf).finished
            if failures > min(nodes // _NODES_PER_FAILURE, _SAMPLES // 2):
                return False
        return True

    def compute_path_bounds(self, allowed: Flags) -> PathBounds:
        """Bound each node's regret by a search of its own. A further call goes on with the searches that gave up."""
        g, graph = self._g, self._run.graph
        if len(self._best) < graph.node_count or (allowed & ~self._allowed).any():
            self._start_afresh(allowed)
            self._search_all()
            pays = True
        else:
            before = graph.sum_weighted(self._node_bounds)
            self._continue_unfinished()
            pays = graph.sum_weighted(self._node_bounds) > before * (1 + _MIN_ROUND_GAIN)
        arc_bounds = np.where(allowed, np.maximum(self._node_bounds[g.tail], self._node_bounds[g.head]), np.inf)
        paths = {node: found.path for node, found in sorted(self._best.items())}
        return PathBounds(self._node_bounds.copy(), arc_bounds, True, paths, pays and bool(self._list_unfinished()))

    def _search_all(self) -> None:
        """Search for each node without penalties, layer by layer of the midpoint tree."""
        charge, parent = np.where(self._allowed, self._toll, np.inf), self._g.tail[self._tree[1:]]

        def search(thread: int, node: int) -> None:
            self._best[node] = self._search_from_parent(thread, node, charge)

        layer = [0]
        while layer and not self._run.stop_flag[0]:
            layer = (np.flatnonzero(np.isin(parent, layer)) + 1).tolist()
            share_among_threads(layer, search, THREADS, self._run.stop_flag)
            for node in self._best.keys() & layer:
                self._node_bounds[node], self._latest[node] = self._best[node].lower_bound, self._best[node]

    def _list_unfinished(self) -> list[int]:
        weight = self._run.graph.weight
        return sorted(node for node, found in self._best.items() if not found.finished and weight[node] > 0)

    def _continue_unfinished(self) -> None:
        """Spend one round's effort on the searches without penalties that gave up."""
        nodes = self._list_unfinished()
        requests = [PricingRequest(node, self._best[node].regret, {}) for node in nodes]
        answers = [self._best[node] for node in nodes]
        self._open_only(self._allowed)
        self._answer(requests, answers, self._choose_searches(requests, answers, list(range(len(nodes)))))
        for node, found in zip(nodes, answers, strict=True):
            better = found if found.path.size else self._best[node]
            self._best[node] = found._replace(regret=better.regret, path=better.path)

    def _search_from_parent(self, thread: int, node: int, charge: Floats) -> _Found:
        """Search without penalties, starting from the best path to the node's parent in the midpoint tree."""
        g, arc, weight = self._g, self._tree[node], self._run.graph.weight
        parent = self._best[g.tail[arc]]
        path = np.append(parent.path, arc)
        path = path[: np.argmax(g.head[path] == node) + 1]
        if g.in_start[node + 1] - g.in_start[node] == 1 and parent.regret < np.inf:
            toll = float(self._toll[arc])  # rivals must take the only arc too, so it adds no regret
            return _Found(parent.lower_bound + toll, parent.regret + toll, path, parent.finished, parent.effort)
        if weight[node] == 0:
            return _Found(0.0, np.inf, path, finished=False)
        return self._search(thread, path, charge, np.inf)

    def price(self, requests: list[PricingRequest], allowed: Flags) -> list[PricedPath]:
        """Answer the requests that promise most for their effort. Go on to the others only while none has a path."""
        self._open_only(allowed)
        answers = [self._recall(request, allowed) for request in requests]
        waiting = [index for index, found in enumerate(answers) if not found.finished]
        while waiting:
            chosen = self._choose_searches(requests, answers, waiting)
            self._answer(requests, answers, chosen)
            self._run.check()
            if any(found.path.size for found in answers):
                break
            exhausted = {index for index in chosen if answers[index].finished or answers[index].effort >= LAST_EFFORT}
            waiting = [index for index in waiting if index not in exhausted]
        return [PricedPath(found.lower_bound, tuple(found.path.tolist()), found.regret) for found in answers]

    def _open_only(self, allowed: Flags) -> None:
        """Keep the next searches to these arcs. What was proven for fewer arcs no longer holds."""
        if (allowed & ~self._priced_arcs).any():
            self._priced = {}
        self._priced_arcs = allowed.copy()

    def _recall(self, request: PricingRequest, allowed: Flags) -> _Found:
        """Answer a request as far as the earlier searches do."""
        target, limit, penalties = request
        old_penalties, old_bound = self._priced.get(target, ({}, 0.0))
        relief = sum(max(0.0, penalty - penalties.get(arc, 0.0)) for arc, penalty in old_penalties.items())
        lower_bound = float(min(limit, max(self._node_bounds[target], old_bound - relief)))
        best = self._best.get(target)
        wanted = best is not None and best.finished and best.regret < limit and allowed[best.path].all()
        if best and wanted and not any(penalties.get(arc) for arc in best.path.tolist()):
            return best
        return _Found(lower_bound, np.inf, ints(0), finished=lower_bound >= limit)

    def _choose_searches(self, requests: list[PricingRequest], answers: list[_Found], waiting: list[int]) -> list[int]:
        """Return the waiting requests whose weighted gaps are largest for their effort, as many as one round allows."""
        targets = [requests[index].target for index in waiting]
        gaps = self._run.graph.weight[targets] * [
            requests[index].limit - answers[index].lower_bound for index in waiting
        ]
        latest = [self._latest.get(target) for target in targets]
        efforts = np.array([found.effort + 1 if found and found.finished else _plan_effort(found) for found in latest])
        order = np.argsort(-gaps / efforts, kind="stable")
        fitting = max(1, int(np.searchsorted(np.cumsum(efforts[order]), ROUND_EFFORT)))
        return [waiting[place] for place in order[:fitting].tolist()]

    def _answer(self, requests: list[PricingRequest], answers: list[_Found], chosen: list[int]) -> None:
        """Search for the chosen requests, update their answers, and remember what the searches prove."""
        tolls = np.where(self._priced_arcs, self._toll, np.inf)

        def search(thread: int, index: int) -> None:
            target, limit, penalties = requests[index]
            charge = tolls.copy()
            charge[list(penalties)] += list(penalties.values())
            found = self._search(thread, self._get_first_path(target), charge, limit)
            answers[index] = found._replace(lower_bound=max(found.lower_bound, answers[index].lower_bound))

        share_among_threads(chosen, search, THREADS, self._run.stop_flag)
        holds_for_all_paths = not (self._allowed & ~self._priced_arcs).any()
        for index in sorted(chosen, reverse=True):  # so that a target's first request is the one remembered
            (target, _, penalties), found = requests[index], answers[index]
            self._latest[target], self._priced[target] = found, (penalties, found.lower_bound)
            if holds_for_all_paths:
                self._node_bounds[target] = max(self._node_bounds[target], found.lower_bound - sum(penalties.values()))

    def _get_first_path(self, target: int) -> Ints:
        return self._best[target].path if target in self._best else np.array(self._run.graph.path(self._tree, target))

    def _search(self, thread: int, first_path: Ints, charge: Floats, limit: float) -> _Found:
        """Search for the best path to the end of `first_path`. After a search that gave up, keep its rivals."""
        work, latest = self._scratch[thread], self._latest.get(int(self._g.head[first_path[-1]]))
        rivals, effort = work.game.rivals, _plan_effort(latest)
        start, arcs = latest.rivals if latest else (ints(1), ints(0))
        rivals.size[0], rivals.start[: len(start)], rivals.arcs[: len(arcs)] = len(start) - 1, start, arcs
        lower_bound, finished = generate_rivals(
            self._g, work, charge, self._node_bounds, first_path, float(limit), effort, self._run.stop_flag
        )
        path = work.best_path[: work.best_length[0]].copy()
        regret = float(work.values[REGRET] + self._toll[path].sum()) if path.size else np.inf
        if finished:
            return _Found(float(lower_bound), regret, path, True, effort - int(work.corridor.effort[0]))
        start = rivals.start[: rivals.size[0] % MAX_RIVALS + 1].copy()  # a full list would have no room for more
        return _Found(float(lower_bound), regret, path, False, effort, (start, rivals.arcs[: start[-1]].copy()))


def _plan_effort(latest: _Found | None) -> int:
    """Return the budget of a target's next search, given its latest one."""
    return min(LAST_EFFORT, max(FIRST_EFFORT, _GROWTH * latest.effort if latest else 0))
