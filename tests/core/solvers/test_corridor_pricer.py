"""The pricer that generates rivals for large networks, made to answer for small ones."""

import itertools
import math
import random

import numpy as np
import pytest

from rspt_core import solve
from rspt_core.generators import generate
from rspt_core.model.graph import Parents, get_graph
from rspt_core.model.rules import Rules
from rspt_core.pricing import corridor_pricer, cyclic_pricer
from rspt_core.pricing.corridor_pricer import CorridorPricer
from rspt_core.pricing.interface import PricingRequest
from rspt_core.solvers.bounds import apply_path_bound
from rspt_core.solvers.context import SolveContext
from rspt_core.solvers.heuristics import local_search
from rspt_core.solvers.heuristics.grafting import graft_paths
from rspt_core.solvers.heuristics.scenario_trees import try_scenario
from tests import oracle
from tests.core.solvers.networks import assert_true_of, tangled_network
from tests.core.solvers.test_pricing import check_pricer, lattice, paths_and_regrets

TINY_BUDGETS = pytest.mark.parametrize(
    "budgets",
    [
        {"FIRST_EFFORT": 1, "LAST_EFFORT": 1},
        {"FIRST_EFFORT": 300, "LAST_EFFORT": 2000},
        {"LABEL_MEMORY": 500},
        {"FIRST_EFFORT": 1000, "ROUND_EFFORT": 3000},
    ],
    ids=["no effort", "little effort", "few labels", "short rounds"],
)


def generate_rivals_only(monkeypatch, budgets=()):
    """Treat every network as large, and take the label pass away so that it cannot answer."""
    monkeypatch.setattr(cyclic_pricer, "LARGE_NODES", 0)
    monkeypatch.setattr(local_search, "_LARGE_NODES", 0)
    monkeypatch.setattr(cyclic_pricer, "compute_labels", None)
    monkeypatch.setattr(CorridorPricer, "finishes_most_searches", lambda _: True)
    for name in budgets:
        monkeypatch.setattr(corridor_pricer, name, budgets[name])


def test_bounds_and_priced_paths_are_those_of_enumeration(monkeypatch):
    generate_rivals_only(monkeypatch)
    for seed in range(40):
        check_pricer(seed, cycles=True, exact_bounds=True)


@TINY_BUDGETS
def test_searches_that_give_up_leave_true_bounds_from_round_to_round(budgets, monkeypatch):
    generate_rivals_only(monkeypatch, budgets)
    weaker = 0
    for seed in range(15):
        network, rng = lattice(seed, cycles=True), random.Random(seed)
        graph, paths = get_graph(network), paths_and_regrets(network)
        pricer = SolveContext(graph).make_pricer()
        least = {target: min(regrets.values()) for target, regrets in paths.items()}
        bounds = pricer.compute_path_bounds(graph.allowed).node_bounds
        assert all(bounds[target] <= least[target] for target in paths)
        for turn in range(8):
            allowed = np.array([turn % 4 != 1 or rng.random() < 0.8 for _ in range(graph.arc_count)])
            requests = [
                PricingRequest(
                    target,
                    least[target] + rng.choice([1, 10, 200]),
                    {arc: float(rng.randint(0, 15)) for arc in rng.sample(range(graph.arc_count), rng.choice([0, 9]))},
                )
                for target in rng.choices(list(paths), k=15)
            ]
            for (target, limit, penalties), found in zip(requests, pricer.price(requests, allowed), strict=True):
                values = {
                    path: regret + sum(penalties.get(arc, 0) for arc in path)
                    for path, regret in paths[target].items()
                    if allowed[list(path)].all()
                }
                best = min(limit, min(values.values(), default=math.inf))
                assert found.lower_bound <= best
                weaker += found.lower_bound < best
                if found.path:
                    assert values[found.path] < limit
                    assert found.regret == paths[target][found.path]
    assert weaker


@TINY_BUDGETS
def test_tiny_budgets_still_lead_to_a_proof(budgets, monkeypatch):
    generate_rivals_only(monkeypatch, budgets)
    for seed in range(6):
        network = tangled_network(seed, cycles=True, unit=[1, math.pi][seed % 2])
        result = solve(network)
        assert result.status == "optimal"
        assert_true_of(network, result, oracle.optimum(network))


@pytest.mark.parametrize("caution", [100, 40])
def test_both_pricers_prove_the_same_optimum_with_weights_and_a_caution(caution, monkeypatch):
    networks = []
    for seed in range(12):
        network, rng = lattice(seed, cycles=True), random.Random(seed)
        weights = {node: rng.choice([0, 0, 1, 3]) for node in get_graph(network).names[2:]}
        networks.append(network.with_rules(Rules(caution=caution, weights=weights)))
    expected = [solve(network).cost for network in networks]
    generate_rivals_only(monkeypatch)
    results = [solve(network) for network in networks]
    assert {result.status for result in results} == {"optimal"}
    assert [result.cost for result in results] == pytest.approx(expected, rel=1e-9)


def test_the_answers_do_not_depend_on_the_number_of_threads(monkeypatch):
    generate_rivals_only(monkeypatch, {"FIRST_EFFORT": 3000})
    graph, answers = get_graph(generate("grid", rows=6, columns=12, two_way=True, seed=3)), []
    for threads in (1, 3):
        monkeypatch.setattr(corridor_pricer, "THREADS", threads)
        pricer = SolveContext(graph).make_pricer()
        bounds = pricer.compute_path_bounds(graph.allowed).node_bounds
        requests = [PricingRequest(node, 2 * bounds[node], {node: 5.0}) for node in range(1, graph.node_count)]
        answers.append((bounds.tolist(), [pricer.price(2 * requests, graph.allowed) for _ in range(2)]))
    assert answers[0] == answers[1]


@pytest.mark.parametrize(("effort", "label_passes"), [(1, 1), (10**8, 0)])
def test_a_large_network_gets_the_label_pass_only_if_the_sampled_searches_give_up(effort, label_passes, monkeypatch):
    calls, compute_labels = [], cyclic_pricer.compute_labels
    monkeypatch.setattr(cyclic_pricer, "compute_labels", lambda *args: calls.append(1) or compute_labels(*args))
    monkeypatch.setattr(cyclic_pricer, "LARGE_NODES", 10)
    monkeypatch.setattr(corridor_pricer, "FIRST_EFFORT", effort)
    graph = get_graph(generate("grid", rows=6, columns=12, two_way=True, seed=3))
    SolveContext(graph).make_pricer().compute_path_bounds(graph.allowed)
    assert len(calls) == label_passes


def test_searches_that_gave_up_go_on_until_the_path_bound_is_exact(monkeypatch):
    generate_rivals_only(monkeypatch, {"FIRST_EFFORT": 300, "_MIN_ROUND_GAIN": -1})
    for seed in range(10):
        network = lattice(seed, cycles=True)
        graph, paths = get_graph(network), paths_and_regrets(network)
        pricer = SolveContext(graph).make_pricer()
        bounds = pricer.compute_path_bounds(graph.allowed)
        assert bounds.can_rise
        while bounds.can_rise:
            bounds = pricer.compute_path_bounds(graph.allowed)
        for target, regrets in paths.items():
            assert bounds.node_bounds[target] == regrets[tuple(bounds.paths[target])] == min(regrets.values())


def test_grafting_the_best_paths_leads_out_of_local_optima(monkeypatch):
    generate_rivals_only(monkeypatch)
    improved = 0
    for seed in range(30):
        network = generate("grid", rows=4, columns=8, two_way=True, seed=seed)
        run = SolveContext(get_graph(network))
        try_scenario(run, 0.5)
        local_search.descend(run, run.best, thorough=True)
        before = run.cost
        graft_paths(run, apply_path_bound(run, run.make_pricer(), run.graph.allowed).paths)
        improved += run.cost < before
        regrets = oracle.regrets(network, dict(Parents(run.graph, run.best.tree)))
        assert run.graph.unscale_total(run.cost) == pytest.approx(sum(regrets.values()))
    assert improved


def test_a_stop_among_the_searches_keeps_the_bounds_so_far(monkeypatch):
    generate_rivals_only(monkeypatch)
    graph = get_graph(generate("grid", rows=4, columns=8, two_way=True, seed=1))
    whole = SolveContext(graph).make_pricer().compute_path_bounds(graph.allowed).node_bounds
    run, calls, search = SolveContext(graph), itertools.count(), corridor_pricer.generate_rivals

    def search_until_stopped(*arguments):
        if next(calls) == 15:
            run.cancel()
        return search(*arguments)

    monkeypatch.setattr(corridor_pricer, "generate_rivals", search_until_stopped)
    bounds = run.make_pricer().compute_path_bounds(graph.allowed).node_bounds
    assert (bounds <= whole).all()
    assert 0 < bounds.sum() < whole.sum()
