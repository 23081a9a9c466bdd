"""The rows and columns of the path model that exist so far in SCIP.

    minimise  Σ regret(p) · x_p
    Σ x_p over the paths to k            = 1     for each node k
    Σ z_a over the arcs into k           ≤ 1     for each node k
    Σ x_p over the paths to k that use a ≤ z_a   a link

Paths, links and each z are added on demand. A path's last arc is always linked, which makes the z rows equations.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
from pyscipopt import Model, quicksum

from rspt_core.model.arrays import Flags, Floats
from rspt_core.model.graph import Tree
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.pricing.interface import PricingRequest

Path = tuple[int, ...]
EPSILON = 1e-5
# SCIP's tolerances are absolute. Regrets enter less their floors, and scaled so that the open gap is this.
_GAP = 1e4
_FIRST_LINKS = 8


class Master:
    def __init__(self, run: SolveContext, model: Model) -> None:
        self.model, self.graph = model, run.graph
        self.head: list[int] = run.graph.arrays.head.tolist()
        self.floor: list[float] = run.floor.tolist()
        self.base = float(run.floor.sum())
        self.scale = _GAP / (run.cost - self.base)
        self.z: dict[int, Any] = {}
        self.columns: dict[int, dict[Path, Any]] = defaultdict(dict)
        self.regret: dict[Path, float] = {}
        self.links: dict[int, dict[int, Any]] = defaultdict(dict)
        self._links_on: Counter[int] = Counter()
        self._solving = False
        self._one_path: dict[int, Any] = {}
        self._one_parent: dict[int, Any] = {}
        for node in range(1, self.graph.node_count):
            run.check()
            arc = int(run.best.tree[node])
            self.z[arc] = model.addVar(vtype="B")
            self._one_parent[node] = model.addCons(self.z[arc] <= 1, modifiable=True)
            # A slack too dear for any better tree keeps the row feasible.
            self._one_path[node] = model.addCons(model.addVar(obj=1.01 * _GAP) == 1, modifiable=True, propagate=False)
        for node in range(1, self.graph.node_count):
            run.check()
            self.add_path(tuple(self.graph.path(run.best.tree, node)), run.best.regret[node])

    def begin_solving(self) -> None:
        """SCIP solves a transformed copy of the model; only that has values and duals."""
        self._solving = True
        self.z = {arc: self.model.getTransformedVar(z) for arc, z in self.z.items()}
        for columns in self.columns.values():
            columns.update({path: self.model.getTransformedVar(x) for path, x in columns.items()})
        for rows in (self._one_path, self._one_parent, *self.links.values()):
            rows.update({key: self.model.getTransformedCons(row) for key, row in rows.items()})

    def add_path(self, path: Path, regret: float) -> None:
        model, target = self.model, self.head[path[-1]]
        x = model.addVar(obj=max(0.0, regret - self.floor[target]) * self.scale, pricedVar=self._solving)
        model.addConsCoeff(self._one_path[target], x, 1.0)
        links = self.links[target]
        for arc in links.keys() & path:
            model.addConsCoeff(links[arc], x, 1.0)
        self.columns[target][path], self.regret[path] = x, regret
        self.add_link(target, path[-1])
        for arc in path:
            # Where the path leaves the present tree, its link would be violated as soon as the path is used.
            if arc not in self.z or (self._solving and self.z[arc].getLPSol() < 0.5):
                self.add_link(target, arc)

    def restrict_to_neighbourhood(self, centre: Tree, changes: int) -> None:
        kept = quicksum(self.z[arc] for arc in centre[1:].tolist())
        self.model.addCons(kept == len(centre) - 1 - changes)

    def add_link(self, target: int, arc: int) -> None:
        if arc in self.links[target]:
            return
        if arc not in self.z:
            self.z[arc] = self.model.addVar(vtype="B", pricedVar=self._solving)
            self.model.addConsCoeff(self._one_parent[self.head[arc]], self.z[arc], 1.0)
        using = quicksum(x for path, x in self.columns[target].items() if arc in path)
        self.links[target][arc] = self.model.addCons(using - self.z[arc] <= 0, modifiable=True, propagate=False)
        self._links_on[arc] += 1

    def requests(self) -> Iterable[PricingRequest]:
        """For each node, what a path must beat to improve the present linear program."""
        dual = self.model.getDualsolLinear
        for target, row in self._one_path.items():
            if (room := dual(row) - EPSILON) > 0:
                tolls = {
                    arc: -toll / self.scale for arc, link in self.links[target].items() if (toll := dual(link)) < 0
                }
                yield PricingRequest(target, self.floor[target] + room / self.scale, tolls)

    def z_values(self) -> Floats:
        values = np.zeros(len(self.head))
        values[list(self.z)] = [z.getLPSol() for z in self.z.values()]
        return values

    def open_arcs(self, allowed: Flags) -> Flags:
        """The allowed arcs that branching has not ruled out in SCIP's present node."""
        result = allowed.copy()
        for arc, z in self.z.items():
            if z.getUbLocal() < 0.5:
                result[arc] = False
            elif z.getLbLocal() > 0.5:
                siblings = self.graph.arcs_into(self.head[arc])
                result[siblings.start : arc] = result[arc + 1 : siblings.stop] = False
        return result

    def violated_links(self, z: Floats) -> list[tuple[int, int]]:
        """The worst missing links of each arc. A few are often enough; an arc that needs more gets twice as many."""
        value = z.tolist()
        short = {arc for arc in self.z if value[arc] < 1 - EPSILON}
        violated: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for target, columns in self.columns.items():
            flow: dict[int, float] = defaultdict(float)
            for path, x in columns.items():
                if (share := x.getLPSol()) > 0:
                    for arc in short.intersection(path):
                        flow[arc] += share
            for arc, share in flow.items():
                if share > value[arc] + EPSILON and arc not in self.links[target]:
                    violated[arc].append((value[arc] - share, target))
        worst = {arc: sorted(found)[: _FIRST_LINKS + self._links_on[arc]] for arc, found in violated.items()}
        return [(target, arc) for arc, found in worst.items() for _, target in found]
