"""Branch and price on the path model, in SCIP.

SCIP is never handed a solution: trees go to the run, and an objective limit asks for a better one.
"""

import math
from collections import defaultdict
from typing import Any

from pyscipopt import SCIP_PARAMSETTING, SCIP_RESULT, Conshdlr, Model
from pyscipopt import Pricer as ScipPricer

from rspt_core.model.arrays import Flags, Floats
from rspt_core.model.errors import RsptError
from rspt_core.solvers.branch_and_price.master import EPSILON, Master, Path
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics.local_search import descend
from rspt_core.solvers.heuristics.rounding import heaviest_tree
from rspt_core.solvers.pricing.interface import PricedPath, Pricer, PricingRequest
from rspt_core.solvers.scip.lp_interrupt import interrupting
from rspt_core.solvers.scip.session import CallbackGuard, quiet_model

_SETTINGS: dict[str, bool | float | str] = {
    # These reason from the columns that exist, and so could cut off ones that are still to come.
    "conflict/enable": False,
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "misc/usesymmetry": 0,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
    # So would strong branching.
    "branching/pscost/priority": 1_000_000,
    "pricing/maxvars": 1_000_000,
    "pricing/maxvarsroot": 1_000_000,
    "lp/pricing": "q",
}


class _Leave(Exception):
    """Ends a solve early: the tree is proven, pricing ran out of memory, or the solve's own time is up."""


class PathModel:
    """Keeps the paths that one solve found for the next."""

    def __init__(self, run: SolveContext, pricer: Pricer, allowed: Flags) -> None:
        self.run, self.pricer, self.allowed = run, pricer, allowed
        self._paths: dict[Path, float] = {}

    def improve(self, changes: int | None = None, seconds: float = math.inf) -> bool:
        """Offer the run the best tree, or the best with exactly `changes` other arcs. False if unfinished."""
        with quiet_model() as model:
            search = _Search(self, model, changes, self.run.seconds + seconds)
            for path, regret in self._paths.items():
                if path not in search.master.regret:
                    search.master.add_path(path, regret)
            self._paths = search.master.regret
            try:
                search.optimize()
            except _Leave:
                return self.run.proven
            return model.getStatus() in ("optimal", "infeasible")


class _Search:
    def __init__(self, owner: PathModel, model: Model, changes: int | None, deadline: float) -> None:
        self._run, self._pricer, self._allowed = owner.run, owner.pricer, owner.allowed
        self._model, self._changes, self._deadline = model, changes, deadline
        self._centre = owner.run.best.tree
        self._scip_node, self._open = -1, owner.allowed
        self._answered: dict[int, PricingRequest] = {}
        self._newly_linked: dict[int, list[int]] = defaultdict(list)
        self._rounded: set[int] = set()
        for switch_off in (model.setPresolve, model.setHeuristics, model.setSeparating):
            switch_off(SCIP_PARAMSETTING.OFF)
        model.setParams(_SETTINGS)
        self.guard, self.master = CallbackGuard(model), Master(owner.run, model)
        if changes is not None:
            self.master.restrict_to_neighbourhood(self._centre, changes)
        model.includePricer(_Columns(self), "paths", "paths of least regret plus tolls")
        model.includeConshdlr(_Links(self), "links", "x <= z", enfopriority=1, chckpriority=-1, needscons=False)
        self._ask_for_better()

    def optimize(self) -> None:
        try:
            with interrupting(self._model, lambda: bool(self._run.halt[0]) or self._run.seconds > self._deadline):
                self.guard.optimize()
        except RsptError:
            self._check()  # SCIP may take an interrupted linear program for a failure
            raise
        self._check()

    def price(self) -> dict:
        run, model, master = self._run, self._model, self.master
        self._check()
        if (scip_node := model.getNTotalNodes()) != self._scip_node:
            self._scip_node, self._answered, self._open = scip_node, {}, master.open_arcs(self._allowed)
        requests = [request for request in master.requests() if self._answered.get(request.target) != request]
        offers = self._pricer.price(requests + self._detours(), self._open)
        # The Lagrangian bound holds even while columns are missing.
        bound, unanswered = model.getLPObjVal() - EPSILON * run.graph.node_count, False
        for request, offer in zip(requests, offers, strict=False):
            bound += (offer.least - request.limit) * master.scale
            if offer.least >= request.limit:
                self._answered[request.target] = request
            elif not offer.path:
                unanswered = True
        if self._changes is None:
            least = bound if model.getDepth() == 0 else model.getDualbound() - EPSILON * run.graph.node_count
            run.raise_bound(master.base + least / master.scale, "Branch and price")
        if not self._add_paths(offers) and unanswered:
            raise _Leave
        return {"result": SCIP_RESULT.SUCCESS, "lowerbound": bound}

    def enforce(self) -> dict:
        self._check()
        z = self.master.z_values()
        violated = self.master.violated_links(z)
        for target, arc in violated:
            self.master.add_link(target, arc)
            self._newly_linked[target].append(arc)
        self._round(z)
        return {"result": SCIP_RESULT.CONSADDED if violated else SCIP_RESULT.FEASIBLE}

    def _detours(self) -> list[PricingRequest]:
        """Ask for paths that avoid newly linked arcs. Degenerate duals would ask for one node's in each round."""
        linked, self._newly_linked = self._newly_linked, defaultdict(list)
        gap = self._run.cost - self.master.base
        return [
            PricingRequest(node, self.master.floor[node] + gap, dict.fromkeys(arcs, gap))
            for node, arcs in linked.items()
        ]

    def _add_paths(self, offers: list[PricedPath]) -> bool:
        known = len(self.master.regret)
        for offer in offers:
            if offer.path and offer.path not in self.master.regret:
                self._run.check()
                self.master.add_path(offer.path, offer.regret)
        return len(self.master.regret) > known

    def _round(self, weight: Floats) -> None:
        run = self._run
        weight[run.best.tree[1:]] += 0.01
        tree = heaviest_tree(run.graph, weight)
        if (key := hash(tree.tobytes())) in self._rounded or self._changes not in (None, (tree != self._centre).sum()):
            return
        self._rounded.add(key)
        if run.offer(run.score(tree), "The tree nearest to the linear program's answer"):
            if self._changes is None:
                descend(run, run.best, self._allowed)
            self._ask_for_better()

    def _ask_for_better(self) -> None:
        limit = (self._run.cost - self.master.base - self._run.least_gain) * self.master.scale
        limit += min(0.01, self._run.least_gain * self.master.scale / 2)
        if limit < self._model.getObjlimit():
            self._model.setObjlimit(limit)

    def _check(self) -> None:
        if self._run.proven or self._run.seconds > self._deadline:
            raise _Leave
        self._run.check()


class _Columns(ScipPricer):
    def __init__(self, owner: _Search) -> None:
        self.owner = owner

    def pricerinit(self) -> None:
        self.owner.master.begin_solving()

    def pricerredcost(self) -> dict:
        return self.owner.guard.call(self.owner.price, {"result": SCIP_RESULT.DIDNOTRUN})

    def pricerfarkas(self) -> dict:
        # The slacks satisfy every row that holds a path, so no path can mend an infeasible node.
        return {"result": SCIP_RESULT.SUCCESS}


class _Links(Conshdlr):
    def __init__(self, owner: _Search) -> None:
        self.owner = owner

    def consenfolp(self, *_: Any) -> dict:
        return self.owner.guard.call(self.owner.enforce, {"result": SCIP_RESULT.CUTOFF})

    def consenfops(self, *_: Any) -> dict:
        return {"result": SCIP_RESULT.SOLVELP}

    def conscheck(self, *_: Any) -> dict:
        return {"result": SCIP_RESULT.INFEASIBLE}

    def conslock(self, *_: Any) -> None:
        """Dual reductions are off, so no variable needs a lock."""
