import itertools
import random

import pytest

from rspt_core import ChoiceNeeded, InputError, Network, evaluate, solve
from rspt_core.generators import generate
from tests import oracle

TRIANGLE = Network([("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1), ("b", "a", 1, 1)], "s")


@pytest.mark.parametrize("cycles", [False, True])
def test_any_tree_gets_the_oracles_regrets(cycles):
    for seed in range(60):
        network = oracle.random_network(seed, cycles=cycles)
        trees = [tree for tree, _ in oracle.all_trees(network)]
        for tree in random.Random(seed).choices(trees, k=4):
            assert evaluate(network, tree).regret == oracle.regrets(network, tree)


def test_the_worst_case_is_the_worst_of_all_extreme_scenarios():
    for seed in range(6):
        network = oracle.random_network(seed, cycles=True, nodes=4)
        result = solve(network, "au")
        scenarios = itertools.product(*(arc[2:] for arc in network.arcs))
        regrets = [oracle.regrets_in_scenario(network, result.parent, costs) for costs in scenarios]
        assert result.regret == {node: max(each[node] for each in regrets) for node in result.parent}


def test_a_network_large_enough_for_threads_gets_the_oracles_regrets():
    network = generate("sensors", nodes=260, two_way=True)
    result = solve(network, "au")
    assert result.regret == pytest.approx(oracle.regrets(network, result.parent), abs=1e-9)


def test_decimal_costs_show_no_noise():
    network = Network([("s", "a", 0.1, 0.1), ("a", "b", 0.2, 0.2), ("s", "b", 0.1, 0.3)])
    assert evaluate(network, {"a": "s", "b": "a"}).regret == {"a": 0, "b": 0.2}


@pytest.mark.parametrize(
    ("parent", "named"),
    [
        ({"a": "s"}, "b"),
        ({"a": "b", "b": "a"}, "cycle"),
        ({"a": "s", "b": "x"}, "x"),
        ({"a": "s", "b": "s", "z": "s"}, "z"),
    ],
)
def test_what_is_no_tree_is_refused_with_the_node(parent, named):
    with pytest.raises(InputError, match=rf"\b{named}\b"):
        evaluate(TRIANGLE, parent)


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ([("s", "a", 5, 1)], "arc s → a: lower 5 is above upper 1"),
        ([("s", "a", -1, 1)], "negative"),
        ([("s", "a", 1, float("inf"))], "finite"),
        ([("s", "a", float("nan"), 1)], "finite"),
        ([("s", "s", 1, 1)], "itself"),
        ([("s", "a", 1, 1), ("s", "a", 1, 2)], "twice"),
        ([("s", "a", 1)], "two numbers"),
    ],
)
def test_a_bad_arc_is_refused(arcs, words):
    with pytest.raises(InputError, match=words):
        Network(arcs)


def test_an_unclear_root_is_asked_for():
    network = Network([("s", "a", 1, 2), ("t", "a", 1, 2)])
    with pytest.raises(ChoiceNeeded) as question:
        solve(network)
    assert (question.value.option, question.value.candidates) == ("root", ("s", "t"))
    assert solve(network, root="t").unreachable == ("s",)
