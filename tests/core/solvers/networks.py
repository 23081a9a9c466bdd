"""Small networks on which the easy steps of the exact method are not enough."""

import random
from pathlib import Path

import networkx as nx
import pytest

from rspt_core import Network, read
from tests import oracle

CASES = Path(__file__).parents[2] / "cases"


def tangled_network(seed, *, cycles=False, unit=1):
    """A known hard case with its costs shaken, and with a few arcs turned two-way if cycles are wanted."""
    rng = random.Random(seed)
    case = read(CASES / rng.choice(["coupled.dat", *(f"branching-{number}.dat" for number in range(1, 5))]))
    arcs = []
    for tail, head, lower, upper in case.arcs:
        ends = sorted(max(0, 3 * cost + rng.randint(-2, 2)) for cost in (lower, upper))
        arcs.append((tail, head, ends[0] * unit, ends[1] * unit))
    for tail, head, _, _ in rng.sample([arc for arc in arcs if arc[0] != case.root], 2 * cycles):
        lower = rng.choice([0, rng.randint(0, 30)])
        arcs.append((head, tail, lower * unit, (lower + rng.choice([0, rng.randint(0, 30)])) * unit))
    rng.shuffle(arcs)
    return Network(arcs, case.root)


def assert_true_of(network, result, optimum):
    """The regrets are the tree's own, the bound is true, and "optimal" is."""
    assert result.regret == pytest.approx(oracle.regrets(network, result.parent), rel=1e-9, abs=1e-9 * result.cost)
    assert set(result.parent) == nx.descendants(oracle.digraph(network), network.root)
    assert result.cost == pytest.approx(sum(result.regret.values()), rel=1e-9)
    assert result.bound <= optimum * (1 + 1e-9)
    if result.status == "optimal":
        assert result.cost == result.bound == pytest.approx(optimum, rel=1e-8, abs=0)


def with_scenarios(network, rng):
    """The same arcs with a few scenarios, in which each cost is often at an end of its interval."""
    scenarios = {
        f"day {day}": [
            rng.choice([arc.lower, arc.upper, arc.lower + (arc.upper - arc.lower) // 3]) for arc in network.arcs
        ]
        for day in range(rng.choice([1, 2, 3, 5, 9]))
    }
    return Network(network.arcs, network.root, scenarios=scenarios)
