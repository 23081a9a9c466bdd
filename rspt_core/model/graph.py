"""A network as arrays: the part that the root reaches, numbered for the kernels."""

import heapq
import weakref
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from rspt_core.model.arrays import Floats, GraphArrays, Ints
from rspt_core.model.errors import InputError
from rspt_core.model.network import Network, require_root
from rspt_core.model.problem import Problem
from rspt_core.support.wording import listing, tidy

# A tree is an array that gives each node its in-arc, with -1 for the root.
Tree = Ints


class Graph:
    """Node 0 is the root, and the numbering is topological if the network is acyclic. Arcs into the root are left out.

    Decimal costs are multiplied by `scale` into whole numbers where that is exact, so that ties are ties.
    """

    def __init__(self, problem: Problem) -> None:
        self.root = require_root(problem)
        place = {name: index for index, name in enumerate(problem.nodes)}
        tail = np.array([place[arc.tail] for arc in problem.arcs], dtype=np.int64)
        head = np.array([place[arc.head] for arc in problem.arcs], dtype=np.int64)
        costs = np.array([[arc.lower for arc in problem.arcs], [arc.upper for arc in problem.arcs]])
        self.scale, self.whole = _decimal_scale(costs, len(place))
        lower, upper = np.round(costs * self.scale) if self.whole else costs

        root = place[self.root]
        out: list[list[int]] = [[] for _ in place]
        for arc, (start, end) in enumerate(zip(tail.tolist(), head.tolist(), strict=True)):
            if end != root:
                out[start].append(arc)
        heads = head.tolist()
        order = _sweep_order(out, heads, list(_distances(out, heads, lower + upper, root)))
        rank = np.full(len(place), -1, dtype=np.int64)
        rank[order] = np.arange(len(order))
        kept = np.flatnonzero((rank[tail] >= 0) & (head != root))

        self.names = [problem.nodes[node] for node in order]
        self.index = {name: node for node, name in enumerate(self.names)}
        self.listed = [self.index[name] for name in problem.nodes if name in self.index and name != self.root]
        self.unreachable = tuple(name for name in problem.nodes if name not in self.index)
        self.network_arc = kept = kept[np.lexsort((rank[tail[kept]], rank[head[kept]]))]
        least, most = (_distances(out, heads, cost, root) for cost in (lower, upper))
        self.arrays = _arrays(
            rank[tail[kept]],
            rank[head[kept]],
            lower[kept],
            upper[kept],
            np.array([least[node] for node in order]),
            np.array([most[node] for node in order]),
        )
        self.node_count, self.arc_count = len(order), len(kept)
        self.acyclic = bool(np.all(self.arrays.tail < self.arrays.head))

    def unscaled(self, value: float) -> float:
        return tidy(value / self.scale)

    def arcs_into(self, node: int) -> range:
        return range(self.arrays.in_start[node], self.arrays.in_start[node + 1])

    def path(self, tree: Tree, node: int) -> list[int]:
        """The arcs from the root to `node`."""
        arcs = []
        while node:
            arcs.append(int(tree[node]))
            node = self._tails[arcs[-1]]
        return arcs[::-1]

    def names_along(self, path: list[int]) -> tuple[str, ...]:
        return (self.root, *(self.names[node] for node in self.arrays.head[path]))

    def cut_off(self, tree: Tree) -> Ints:
        """The nodes whose parents lead round a cycle and not to the root."""
        ancestor = np.concatenate(([0], self.arrays.tail[tree[1:]]))
        for _ in range(self.node_count.bit_length()):
            ancestor = ancestor[ancestor]
        return np.flatnonzero(ancestor)

    def tree_from(self, parent: Mapping[Any, Any]) -> Tree:
        """Check a table of parents and turn it into arcs."""
        named = {str(node): str(above) for node, above in parent.items() if above is not None}
        if self.root in named:
            raise InputError(f"the root {self.root!r} cannot have a parent")
        known = {*self.names, *self.unreachable}
        if strangers := [name for name in dict.fromkeys([*named, *named.values()]) if name not in known]:
            raise InputError(f"the tree names nodes that the network lacks: {listing(strangers)}")
        if orphans := [self.names[node] for node in self.listed if self.names[node] not in named]:
            raise InputError(f"the tree gives no parent to {listing(orphans)}")
        tree = np.full(self.node_count, -1, dtype=np.int64)
        for node in self.listed:
            name, arcs = self.names[node], self.arcs_into(node)
            if named[name] not in self.index:
                raise InputError(f"the root does not reach its parent {named[name]!r}", place=f"node {name}")
            try:
                tree[node] = self._tails.index(self.index[named[name]], arcs.start, arcs.stop)
            except ValueError:
                raise InputError(f"the network has no arc {named[name]} → {name}", place=f"node {name}") from None
        if (lost := self.cut_off(tree)).size:
            raise InputError(f"the parents form a cycle that cuts off {listing([self.names[node] for node in lost])}")
        return tree

    @cached_property
    def _tails(self) -> list[int]:
        return list(self.arrays.tail.tolist())


class Parents(Mapping[str, str]):
    """A tree by node names, looked up on demand, since most trees in events are never read."""

    def __init__(self, graph: Graph, tree: Tree) -> None:
        self._graph = graph
        self._parent = graph.arrays.tail[tree[1:]].astype(np.int32)

    def __getitem__(self, name: str) -> str:
        node = self._graph.index[name]
        if node == 0:
            raise KeyError(name)
        return self._graph.names[self._parent[node - 1]]

    def __iter__(self) -> Iterator[str]:
        return (self._graph.names[node] for node in self._graph.listed)

    def __len__(self) -> int:
        return len(self._parent)


_graphs: dict[int, Graph] = {}


def graph_of(network: Network) -> Graph:
    """The graph of the problem that a network poses, built once and dropped with the problem."""
    problem = Problem.of(network)
    key = id(problem)
    if key not in _graphs:
        _graphs[key] = Graph(problem)
        weakref.finalize(problem, _graphs.pop, key, None)
    return _graphs[key]


def _decimal_scale(costs: Floats, node_count: int) -> tuple[float, bool]:
    for digits in range(16):
        scale = 10.0**digits
        if costs.max(initial=0) * scale * node_count > 2**52:
            break
        if np.all(np.abs(np.round(costs * scale) / scale - costs) <= 4e-16 * costs):
            return scale, True
    return 1.0, False


def _distances(out: list[list[int]], head: list[int], costs: Floats, root: int) -> dict[int, float]:
    """Dijkstra in plain Python, so that a graph can be built before any kernel is compiled. Nearest node first."""
    cost = costs.tolist()
    settled: dict[int, float] = {}
    reached = [np.inf] * len(out)
    heap = [(0.0, root)]
    while heap:
        distance, node = heapq.heappop(heap)
        if node not in settled:
            settled[node] = distance
            for arc in out[node]:
                if distance + cost[arc] < reached[head[arc]]:
                    reached[head[arc]] = distance + cost[arc]
                    heapq.heappush(heap, (distance + cost[arc], head[arc]))
    return settled


def _sweep_order(out: list[list[int]], head: list[int], nearest_first: list[int]) -> list[int]:
    """Topological where possible; a cycle is entered at the node nearest to the root."""
    nearness = {node: place for place, node in enumerate(nearest_first)}
    waiting = [0] * len(out)
    for node in nearest_first:
        for arc in out[node]:
            waiting[head[arc]] += 1
    placed: dict[int, None] = {}
    for forced in nearest_first:
        ready = [nearness[forced]]
        while ready:
            node = nearest_first[heapq.heappop(ready)]
            if node in placed:
                continue
            placed[node] = None
            for arc in out[node]:
                waiting[head[arc]] -= 1
                if waiting[head[arc]] == 0:
                    heapq.heappush(ready, nearness[head[arc]])
    return list(placed)


def _arrays(tail: Ints, head: Ints, lower: Floats, upper: Floats, least: Floats, most: Floats) -> GraphArrays:
    nodes = np.arange(len(least) + 1)
    out_arc = np.argsort(tail, kind="stable")
    # No scenario puts any other arc on a shortest path. The margin covers rounding.
    useful = least[tail] + lower <= most[head] * (1 + 1e-12)
    rival_in, rival_out = np.flatnonzero(useful), out_arc[useful[out_arc]]
    return GraphArrays(
        tail=tail,
        head=head,
        lower=lower,
        upper=upper,
        in_start=np.searchsorted(head, nodes),
        out_start=np.searchsorted(tail[out_arc], nodes),
        out_arc=out_arc,
        rival_in_start=np.searchsorted(head[rival_in], nodes),
        rival_in=rival_in,
        rival_out_start=np.searchsorted(tail[rival_out], nodes),
        rival_out=rival_out,
        lower_distance=least,
        upper_distance=most,
    )
