"""A run that starts from an earlier result's hints must be as true as a fresh one, and do less work."""

import gc
import math
import pickle
import random
import weakref
from collections import Counter
from dataclasses import replace

import pytest

from rspt_core import InputError, Network, solve
from rspt_core.analysis.what_if import list_cases, solve_cases
from rspt_core.analysis.what_if.trees import repair_result, repair_tree
from rspt_core.generators import generate
from rspt_core.model.graph import get_graph
from rspt_core.model.problem import Problem
from rspt_core.solvers import exact
from rspt_core.solvers.branch_and_price import search, warm_start
from rspt_core.solvers.branch_and_price.master import Master
from rspt_core.solvers.branch_and_price.partial_master import PartialMaster
from tests.core.solvers.networks import tangled_network
from tests.exact_oracle import Oracle


class Sketch:
    """A network and the keywords of `solve`, which random edits change."""

    def __init__(self, network, seed, keywords, unit=1):
        self.arcs = {arc[:2]: (arc.lower * unit, arc.upper * unit) for arc in network.arcs}
        self.root, self.keywords, self.rng, self.unit = network.root, dict(keywords), random.Random(seed), unit
        self.cycles = not get_graph(network).acyclic

    def build_network(self):
        """Each arc's scenarios depend only on its own ends and interval, so that an edit leaves the others alone."""
        draws = [random.Random(repr(ends)).choices(limits, k=4) for ends, limits in self.arcs.items()]
        scenarios = dict(enumerate(zip(*draws, strict=True))) if "uncertainty" in self.keywords else None
        return Network([(*ends, *limits) for ends, limits in self.arcs.items()], self.root, scenarios=scenarios)

    def build_problem(self):
        return Problem.of(self.build_network()).with_keywords(**self.keywords)

    def edit(self, parent):
        """Make one edit that leaves a valid problem, and return its kind."""
        while True:
            before = dict(self.arcs), self.root, dict(self.keywords)
            kind = self._edit(parent)
            try:
                if 2 * len(get_graph(self.build_problem()).reported_nodes) > len(parent):
                    return kind
            except InputError:
                pass
            self.arcs, self.root, self.keywords = before

    def _edit(self, parent):
        rng, arcs = self.rng, self.arcs
        node = rng.choice(sorted(parent))
        tail, head = ends = rng.choice([(parent[node], node), rng.choice(sorted(arcs))])
        lower, upper = arcs[ends]
        kind = rng.choice(EDITS)
        if kind in ("raise", "lower"):
            step = rng.randint(1, 1 + int(upper / self.unit) // 3) * self.unit * (1 if kind == "raise" else -1)
            limits = rng.choice([(lower + step, upper), (lower, upper + step), (lower + step, upper + step)])
            arcs[ends] = tuple(sorted(max(self.unit, limit) for limit in limits))
        elif kind == "add arc":
            onward = [end for start, end in arcs if start == head and end != tail]
            arcs[(tail, rng.choice(onward)) if onward else (head, tail) if self.cycles else ends] = lower, 2 * upper
        elif kind == "add node":
            arcs[tail, f"{head}+"] = arcs[f"{head}+", head] = lower, upper
        elif kind == "remove arc":
            del arcs[ends]
        elif kind == "remove node":
            self.arcs = {others: limits for others, limits in arcs.items() if node not in others}
        elif kind == "root":
            self.root = node
        elif kind == "weights":
            self.keywords["weights"] = {name: rng.choice([0, 2, 5, 0.5]) for name in (node, head)}
        elif self.keywords.pop(kind, None) is None:
            self.keywords[kind] = [ends if kind in ("pin", "forbid") else node]
        return kind


EDITS = ["raise", "lower"] * 3 + ["add arc", "add node", "remove arc", "remove node", "root", "weights"]
EDITS += ["off", "pin", "forbid", "leaf", "extra_root"]


@pytest.fixture
def work(monkeypatch):
    """Counts the rounds of pricing and the targets in them, by the kind of master problem."""
    counts, compute = Counter(), search.compute_lagrangian_bound

    def count(run, master, answers, *others):
        counts[type(master)] += 1
        counts["targets"] += len(answers) - len(master.list_fixed_answers())
        return compute(run, master, answers, *others)

    monkeypatch.setattr(search, "compute_lagrangian_bound", count)
    return counts


@pytest.fixture
def no_local_search(monkeypatch):
    """A false bound shows only while the best tree is not optimal, so leave it to the master problem to improve."""
    for module in (exact, search, warm_start):
        monkeypatch.setattr(module, "descend", lambda *_: None)
    monkeypatch.setattr(warm_start, "_MAX_GAP_SHARE", math.inf)


def solve_after(earlier, problem):
    bounds = []
    start = repair_result(problem, earlier)
    result = solve(problem.network, start=start, listener=lambda event: bounds.append(event.bound))
    assert result.status == "optimal"
    return result, max(bounds)


@pytest.mark.parametrize("keywords", [{}, {"uncertainty": "scenarios"}], ids=["intervals", "scenarios"])
@pytest.mark.parametrize("cycles", [False, True], ids=["acyclic", "cycles"])
def test_edits_agree_with_enumeration(cycles, keywords, work, no_local_search):
    for seed in range(8):
        sketch = Sketch(tangled_network(seed, cycles=cycles), seed, keywords)
        result = solve(sketch.build_problem().network)
        for _ in range(4):
            sketch.edit(result.parent)
            result, bound = solve_after(result, sketch.build_problem())
            optimum = Oracle(sketch.build_network(), **sketch.keywords).optimum()
            assert result.cost == pytest.approx(optimum) and bound <= optimum + 1e-9
    assert work[PartialMaster]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("two_way", "keywords", "unit"),
    [
        (False, {}, 1),
        (True, {}, 1),
        (False, {}, math.pi),
        (False, {"caution": 70}, 0.25),
        (False, {"criterion": "relative"}, 1),
        (False, {"max_children": 4}, 1),
        (True, {"uncertainty": "scenarios"}, 1),
    ],
)
def test_edits_agree_with_fresh_solves(two_way, keywords, unit, work, no_local_search):
    kinds = set()
    for seed in range(4):
        sketch = Sketch(generate("sensors", nodes=45, two_way=two_way, seed=seed), seed, keywords, unit)
        result = solve(sketch.build_problem().network)
        for _ in range(15):
            kinds.add(sketch.edit(result.parent))
            problem = sketch.build_problem()
            result, bound = solve_after(result, problem)
            optimum = solve(problem.network).cost
            assert result.cost == pytest.approx(optimum, rel=1e-10) and bound <= optimum * (1 + 1e-10)
    assert work[PartialMaster] and len(kinds) > 9


def test_wrong_hints_only_cost_time(work, no_local_search):
    for seed in range(25):
        network, rng = tangled_network(seed, cycles=seed % 2 == 1), random.Random(seed)
        sizes = [1e-9, 0.3, 2, 7, 1e12]
        hints = [(node, *arc[:2], rng.choice(sizes)) for node in network.nodes for arc in rng.sample(network.arcs, 2)]
        start = replace(solve(network, "au"), hints=(*hints, ("gone", "lost", network.root, 1.0)))
        result = solve(network, start=start)
        assert (result.status, result.cost) == ("optimal", Oracle(network).optimum())
    assert work[PartialMaster]


FIELD = generate("sensors", nodes=200, seed=3)


def test_hints_save_most_of_the_work_of_what_if(work):
    base = solve(FIELD)
    cases, priced, costs = list_cases(FIELD, base, "failures")[::8], [], []
    for start in (base, replace(base, hints=None)):
        work.clear()
        costs.append([row.result.cost for row in solve_cases(FIELD, start, cases, workers=0)])
        priced.append(work["targets"])
    assert costs[0] == costs[1]
    assert priced[0] < priced[1] / 3


def test_an_unchanged_problem_needs_no_search_and_hints_survive_pickling(work):
    base = solve(FIELD)
    assert work.pop(Master)
    assert solve(FIELD, start=pickle.loads(pickle.dumps(base))).status == "optimal"
    assert not work[Master] and not work[PartialMaster]


def test_a_chain_of_results_repeats_and_keeps_no_earlier_problem_alive():
    def follow_edits():
        sketch, graphs, seen = Sketch(FIELD, 1, {}), [], []
        result = solve(FIELD)
        for _ in range(12):
            sketch.edit(result.parent)
            problem = sketch.build_problem()
            result = solve_after(result, problem)[0]
            graphs.append(weakref.ref(get_graph(problem)))
            seen.append((result.parent, result.hints))
        gc.collect()
        assert not any(graph() for graph in graphs[:-1])
        return seen

    assert follow_edits() == follow_edits()


def test_a_run_that_is_stopped_at_once_hands_the_hints_on():
    base = solve(FIELD)
    assert base.hints and solve(FIELD, start=base, time_limit=0).hints == base.hints


def test_repair_keeps_intact_paths_and_reroutes_the_others():
    arcs = [("s", "a", 1, 1), ("s", "b", 9, 9), ("a", "b", 1, 1), ("b", "c", 9, 9), ("a", "c", 1, 1), ("s", "d", 9, 9)]
    problem = Problem(Network([*arcs, ("c", "d", 1, 1), ("d", "c", 9, 9), ("b", "d", 1, 1)], "s"))
    assert repair_tree(problem, {"a": "s", "b": "s", "c": "gone", "d": "s"}) == {"a": "s", "b": "s", "c": "a", "d": "s"}
    assert repair_tree(problem, {"b": "s", "c": "d", "d": "c", "s": "a"}) == {"a": "s", "b": "s", "c": "a", "d": "c"}
    forbidden = problem.with_keywords(forbid=[("s", "b")], off=["d"])
    assert repair_tree(forbidden, {"a": "s", "b": "s", "c": "b", "d": "s"}) == {"a": "s", "b": "a", "c": "a"}
    assert repair_tree(Problem(Network([], "s", nodes=["s"])), {"a": "s"}) == {}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("unit", "weight"), [(1, 1e-320), (1, 1e-200), (1, 1e30), (1e-200, 1), (1e90, 1)])
def test_hints_fit_costs_and_weights_of_any_other_size(unit, weight):
    base = solve(FIELD)
    scaled = Network([(*arc[:2], arc.lower * unit, arc.upper * unit) for arc in FIELD.arcs], FIELD.root)
    weights = {node: weight for node, *_ in base.hints[::3]}
    again, fresh = (solve(scaled, start=start, weights=weights) for start in (base, None))
    assert (again.status, again.cost) == (fresh.status, pytest.approx(fresh.cost, rel=1e-10, abs=0))
