import random

import pytest

from rspt_core import Network, solve, write
from rspt_core.analysis.what_if import RANKINGS, list_cases, rank_rows, solve_cases
from rspt_core.generators import generate
from rspt_core.model.problem import Problem
from tests import oracle
from tests.core.solvers.networks import with_scenarios
from tests.exact_oracle import Oracle

RELAY = Network(
    [("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "c", 1, 2), ("b", "c", 1, 4), ("c", "d", 1, 1), ("c", "e", 1, 3)], "s"
)


def truth_of(network, case, keywords):
    if case.ranking != "links":
        return Oracle(network, **keywords, **{"off" if case.ranking == "failures" else "extra_root": [case.node]})
    place = [arc[:2] for arc in network.arcs].index((case.parent, case.node))
    arcs = [(*arc[:3], arc.lower if at == place else arc.upper) for at, arc in enumerate(network.arcs)]
    scenarios = None
    if network.scenarios:
        costs = network.scenarios.costs.copy()
        costs[:, place] = costs[:, place].min()
        arcs, scenarios = network.arcs, dict(zip(network.scenarios.names, costs.tolist(), strict=True))
    return Oracle(Network(arcs, network.root, scenarios=scenarios), **keywords)


@pytest.mark.slow
@pytest.mark.parametrize("scenarios", [False, True], ids=["intervals", "scenarios"])
def test_every_row_is_the_optimum_of_its_case(scenarios):
    cut_off = 0
    for seed in range(12):
        network, keywords = oracle.random_network(seed, cycles=seed % 2, nodes=6), {}
        if scenarios:
            network, keywords = with_scenarios(network, random.Random(seed)), {"uncertainty": "scenarios"}
        problem = Problem.of(network).with_keywords(**keywords).network
        base = solve(problem)
        cases = [case for ranking in RANKINGS for case in list_cases(problem, base, ranking)]
        assert len(cases) == 3 * len(base.parent)
        for row in solve_cases(problem, base, cases, workers=0):
            truth = truth_of(network, row.case, keywords)
            assert (row.proven, row.result.cost) == (True, pytest.approx(truth.optimum()))
            assert set(row.cut_off) == truth.unreachable
            served = [node for node in base.parent if node in truth.served or node in truth.roots]
            regrets = truth.regrets(row.result.parent)
            assert row.added_regret == pytest.approx(sum(regrets.get(node, 0) - base.regret[node] for node in served))
            before, after = base.mean_path_cost, row.result.mean_path_cost
            assert row.added_path_cost == pytest.approx(sum(after.get(node, 0) - before[node] for node in served))
            cut_off += len(row.cut_off)
    assert cut_off


def test_the_failure_that_cuts_off_most_ranks_first(rspt, tmp_path):
    write(RELAY, tmp_path / "n.rspt")
    found = rspt("whatif", tmp_path / "n.rspt", "--json").json
    assert (found["failures"][0]["node"], found["failures"][0]["cut_off"]) == ("c", ["d", "e"])
    assert (found["roots"][0]["node"], found["complete"]) == ("c", True)
    saved = [row["added_regret"] for row in found["links"]]
    assert saved == sorted(saved)
    assert saved[0] < 0
    assert "2 (d, e)" in rspt("whatif", tmp_path / "n.rspt", "--rank", "failures").out


@pytest.mark.slow
def test_workers_give_the_same_ranking_and_can_be_stopped():
    network = generate("sensors", nodes=12, two_way=True)
    base = solve(network)
    cases = list_cases(network, base, "failures")
    here, there = (rank_rows(solve_cases(network, base, cases, workers=workers)) for workers in (0, 2))
    assert [(row.case, row.added_regret) for row in here] == [(row.case, row.added_regret) for row in there]
    rows = []
    for row in solve_cases(network, base, cases * 100, workers=2, stop=lambda: len(rows) >= 3):
        rows.append(row)
    assert 3 <= len(rows) < len(cases) * 100


@pytest.mark.parametrize("rules", [[], ["--weight", "d", 0], ["--extra-root", "b"], ["--algorithm", "am"]])
def test_a_failure_that_cuts_off_the_target_ranks_first(rspt, tmp_path, rules):
    write(RELAY, tmp_path / "n.csv")
    found = rspt("whatif", tmp_path / "n.csv", "--target", "d", *rules, "--json").json
    first, *others = found["failures"]
    assert (first["node"], first["cut_off"], first["proven"]) == ("c", ["d", "e"], True)
    assert (first["status"], first["cost"], first["bound"], first["added_regret"]) == ("target_cut_off", None, None, 0)
    assert all(row["cost"] is not None for row in others)
    assert found["complete"] and found["links"] and found["roots"]
    assert "the target d and 1 more" in rspt("whatif", tmp_path / "n.csv", "--target", "d", *rules).out


def test_a_pin_can_make_a_failure_cut_off_the_target():
    problem = Problem.of(RELAY).with_keywords(target="d", pin=[("a", "c")]).network
    base = solve(problem)
    rows = solve_cases(problem, base, list_cases(problem, base, "failures"))
    assert {row.case.node for row in rows if row.loses_target} == {"a", "c"}
