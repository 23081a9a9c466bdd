"""The pricers against every simple path, on networks too large for every tree."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

from rspt_core import Network, solve
from rspt_core.generators import generate
from rspt_core.kernels.acyclic import prefixes, pricing
from rspt_core.model.graph import get_graph
from rspt_core.pricing import acyclic_pricer, cyclic_pricer
from rspt_core.pricing.interface import PricingRequest
from rspt_core.solvers.context import SolveContext
from tests import oracle


def lattice(seed, *, cycles):
    """Wide intervals and some free arcs, so that good paths and their rivals turn back and cross."""
    rng = random.Random(seed)
    rows, columns = rng.choice([(2, 7), (3, 4), (3, 4), (4, 3)])
    links = list(nx.grid_2d_graph(rows, columns).edges)
    links += [tuple(sorted(rng.sample(sorted(nx.grid_2d_graph(rows, columns)), 2))) for _ in range(2)]
    if cycles:
        links += [(head, tail) for tail, head in links if rng.random() < 0.8]
    arcs = []
    for tail, head in dict.fromkeys(links):
        lower = rng.choice([0, rng.randint(0, 5), rng.randint(0, 20)])
        arcs.append((str(tail), str(head), lower, lower + rng.choice([0, rng.randint(0, 8), rng.randint(0, 40)])))
    return Network(arcs, str((0, 0)))


def paths_and_regrets(network):
    """By target: each simple path as arcs of the graph, with its regret in the graph's units."""
    graph, drawn = get_graph(network), oracle.digraph(network)
    return {
        target: {
            tuple(graph.find_arc(*ends) for ends in itertools.pairwise(path)): oracle.path_regret(drawn, path)
            * graph.scale
            for path in nx.all_simple_paths(drawn, network.root, graph.names[target])
        }
        for target in range(1, graph.node_count)
    }


def check_pricer(seed, *, cycles, exact_bounds):
    """Returns whether a bound was below the truth."""
    network, rng = lattice(seed, cycles=cycles), random.Random(seed)
    graph, paths = get_graph(network), paths_and_regrets(network)
    pricer = SolveContext(graph).make_pricer()
    bounds = pricer.compute_path_bounds(graph.allowed)
    least = np.array([0, *(min(regrets.values()) for regrets in paths.values())])
    assert (bounds.node_bounds == least).all() if exact_bounds else (bounds.node_bounds <= least).all()
    for regrets in paths.values():
        assert all(bounds.arc_bounds[path[-1]] <= regret for path, regret in regrets.items())
    for _ in range(3 if bounds.can_price else 0):
        allowed = np.array([rng.random() < 0.93 for _ in range(graph.arc_count)])
        requests = [
            PricingRequest(
                target,
                least[target] + rng.choice([1, 10, 200]),
                {arc: float(rng.randint(0, 15)) for arc in rng.sample(range(graph.arc_count), rng.randint(0, 12))},
            )
            for target in paths
        ]
        for (target, limit, penalties), found in zip(requests, pricer.price(requests, allowed), strict=True):
            values = {
                path: regret + sum(penalties.get(arc, 0) for arc in path)
                for path, regret in paths[target].items()
                if allowed[list(path)].all()
            }
            best = min(values.values(), default=math.inf)
            assert found.lower_bound == min(best, limit)
            if best < limit:
                assert (values[found.path], found.regret) == (best, paths[target][found.path])
    return bool((bounds.node_bounds < least).any())


@pytest.mark.slow
@pytest.mark.parametrize("cycles", [False, True], ids=["acyclic", "cyclic"])
def test_bounds_and_priced_paths_are_those_of_enumeration(cycles):
    for seed in range(60):
        check_pricer(seed, cycles=cycles, exact_bounds=True)


@pytest.mark.slow
@pytest.mark.parametrize(("budget", "value"), [("LABELS_PER_NODE", 1), ("EFFORT_PER_NODE", 200), ("MEMORY", 12_000)])
def test_a_label_pass_beyond_its_budget_gives_weaker_bounds_that_are_true(budget, value, monkeypatch):
    monkeypatch.setattr(cyclic_pricer, budget, value)
    assert sum(check_pricer(seed, cycles=True, exact_bounds=False) for seed in range(25)) > 0


@pytest.mark.slow
@pytest.mark.parametrize("cache_values", [0, 25, 10_000], ids=["no cache", "a cache that overflows", "a large cache"])
def test_acyclic_pricing_is_exact_where_merged_labels_guide_it_badly(cache_values, monkeypatch):
    caches = []

    def new_cache(cones, _values):
        caches.append(prefixes.new_prefix_cache(cones, cache_values))
        return caches[-1]

    monkeypatch.setattr(acyclic_pricer, "LABELS_PER_NODE", 1)
    monkeypatch.setattr(pricing, "new_prefix_cache", new_cache)
    assert sum(check_pricer(seed, cycles=False, exact_bounds=False) for seed in range(60)) > 0
    assert any(cache.used[0] > 1 for cache in caches) == (cache_values > 0)


def test_a_label_pass_too_large_for_pricing_still_bounds_every_node_and_the_tree_improves(monkeypatch):
    network = generate("grid", rows=6, columns=12, two_way=True, seed=3)
    graph, best = get_graph(network), solve(network)
    whole = SolveContext(graph).make_pricer().compute_path_bounds(graph.allowed)
    monkeypatch.setattr(cyclic_pricer, "MEMORY", 400_000)
    limited = SolveContext(graph).make_pricer().compute_path_bounds(graph.allowed)
    assert (whole.can_price, limited.can_price) == (True, False)
    assert (limited.node_bounds == whole.node_bounds).all()

    events = []
    result = solve(
        network, listener=events.append, stop=lambda: "Branch and price" in events[-1].message if events else False
    )
    assert any("turns to the tree" in event.message for event in events)
    assert result.bound <= best.cost == result.cost
