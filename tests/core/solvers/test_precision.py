"""No algorithm claims more than is true, whatever the size of the costs."""

import random

import networkx as nx
import pytest

from rspt_core import Network, read, solve
from rspt_core.solvers.registry import ALGORITHMS
from tests import oracle
from tests.core.solvers.networks import tangled_network, with_scenarios
from tests.exact_oracle import Oracle, exactly

RUNS = [
    *((name, {"gamma": 0.25} if name in ("sba", "local", "vnd") else {}) for name in ALGORITHMS),
    ("milp", {"plain": True}),
    ("vnd", {"model": "flow"}),
]


def recosted(network, cost):
    return Network([(tail, head, *sorted(map(cost, ends))) for tail, head, *ends in network.arcs], network.root)


def one_magnitude(rng, network):
    power = rng.randint(-9, 12)
    return recosted(network, lambda cost: float(f"{int(cost)}e{power}"))


def mixed_magnitudes(rng, network):
    return recosted(network, lambda cost: float(f"{int(cost)}e{rng.choice([-9, -3, 0, 0, 6, 12])}"))


def near_ties(rng, network):
    size = 10 ** rng.randint(6, 12)
    return recosted(network, lambda cost: cost * size + rng.randint(0, 9))


def all_digits(rng, network):
    size = 10 ** rng.uniform(-9, 12)
    return recosted(network, lambda cost: cost * size * (1 + rng.random() * 1e-7))


def long_paths(rng, network):
    """Paths are dear and regrets small, since each arc pays for the height that it gains."""
    size, order = 10 ** rng.randint(5, 13), {}
    for depth, layer in enumerate(nx.bfs_layers(oracle.digraph(network), network.root)):
        order |= dict.fromkeys(layer, depth * size)
    rises = [max(0, order[arc.head] - order[arc.tail]) for arc in network.arcs]
    arcs = [(*arc[:2], arc.lower + rise, arc.upper + rise) for arc, rise in zip(network.arcs, rises, strict=True)]
    return Network(arcs, network.root)


@pytest.mark.slow
@pytest.mark.parametrize("costs", [one_magnitude, mixed_magnitudes, near_ties, all_digits, long_paths])
def test_bounds_and_proofs_are_true(costs):
    proven = 0
    for seed in range(24):
        rng, rules = random.Random(seed), {}
        network = costs(rng, (tangled_network if seed % 3 == 0 else oracle.random_network)(seed, cycles=seed % 2 == 1))
        if seed % 4 == 2:
            network, rules = with_scenarios(network, rng), {"uncertainty": "scenarios", "worst_share": 30}
        truth = Oracle(network, **rules)
        optimum = truth.optimum()
        # Whole numbers are proven to the last digit, and others to nine digits.
        slack = 0 if all(cost % 1 == 0 for arc in network.arcs for cost in arc[2:]) else optimum / 10**9
        for name, options in RUNS if seed < 8 else RUNS[:1]:
            result = solve(network, name, **options, **rules)
            assert exactly(result.bound) <= optimum + max(slack, optimum / 10**15), (seed, name)
            if result.status == "optimal":
                assert truth.cost(result.parent) <= optimum + slack, (seed, name)
                assert result.cost == pytest.approx(float(optimum), rel=2e-9, abs=0), (seed, name)
                proven += name == "exact"
            elif name in ("exact", "milp"):
                assert any("rounding" in note or "digits" in note for note in result.notes), (seed, name)
    assert proven >= 16


@pytest.mark.parametrize(
    ("name", "algorithm", "options", "optimum"),
    [
        ("near-tie", "exact", {}, 3090000000569),
        ("large-costs", "exact", {}, 197),
        ("large-costs", "milp", {}, 197),
        ("large-costs", "milp", {"plain": True}, 197),
    ],
)
def test_cases_that_a_solvers_tolerance_gets_wrong(cases, name, algorithm, options, optimum):
    result = solve(read(cases / f"{name}.csv"), algorithm, **options)
    assert (result.status, result.cost, result.bound) == ("optimal", optimum, optimum)


def test_costs_with_too_many_digits_get_a_gap_and_its_reason():
    network = Network(
        [("s", "a", 1e14, 1e14), ("a", "b", 0.001, 0.007), ("a", "c", 0, 0.002), ("c", "b", 0.002, 0.003)]
    )
    result = solve(network)
    assert result.status == "feasible"
    assert result.bound <= Oracle(network).optimum()
    assert "more digits than the computer keeps" in result.notes[0]
