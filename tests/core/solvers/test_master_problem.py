"""SCIP solves the master problems of `exact` and `vnd`.

Branching alone would still find the optimum of a small network, so these tests look at what SCIP contributes.
"""

import itertools
import time

import numpy as np
import pyscipopt
import pytest

from rspt_core import read, solve
from rspt_core.generators import generate
from rspt_core.model.errors import Stopped
from rspt_core.model.graph import Parents, get_graph, make_neighbourhood_row
from rspt_core.pricing.interface import PricingRequest
from rspt_core.solvers.branch_and_price import linear_program, search, simplex
from rspt_core.solvers.branch_and_price.caps import DualCaps
from rspt_core.solvers.branch_and_price.integer_master import solve_integer_master
from rspt_core.solvers.branch_and_price.lagrangian import compute_lagrangian_bound
from rspt_core.solvers.branch_and_price.linear_program import LinearProgram
from rspt_core.solvers.branch_and_price.master import Master, PathColumn
from rspt_core.solvers.context import SolveContext
from rspt_core.support.child_process import ChildProcess
from tests import oracle
from tests.core.solvers.networks import tangled_network


@pytest.mark.parametrize("algorithm", ["exact", "vnd"])
def test_scip_solves_the_linear_and_the_integer_master(cases, algorithm, monkeypatch):
    solved = set()

    class WatchedLP(pyscipopt.LP):
        def solve(self):
            super().solve()
            solved.add("linear" if self.isOptimal() else "failed")

    class WatchedModel(pyscipopt.Model):
        def optimizeNogil(self):
            solved.add("integer" if self.getNBinVars() else "not integer")
            super().optimizeNogil()

    monkeypatch.setattr(simplex, "LP", WatchedLP)
    monkeypatch.setattr("rspt_core.solvers.scip.Model", WatchedModel)
    network = read(cases / "branching-1.dat")
    assert solve(network, algorithm).cost == oracle.optimum(network)
    assert solved == {"linear", "integer"}


def test_scips_dual_values_prove_a_coupled_network_without_branching(cases, monkeypatch):
    network = read(cases / "coupled.dat")
    assert sum(oracle.least_regrets(network).values()) < 30
    monkeypatch.setattr(search._Search, "_split", lambda *_: pytest.fail("the search had to branch"))
    result = solve(network)
    assert (result.status, result.cost) == ("optimal", 30)


def test_too_many_paths_skip_the_integer_master_and_branching_finds_the_optimum(cases, monkeypatch):
    monkeypatch.setattr(search, "_MAX_INTEGER_PATHS", 1)
    monkeypatch.setattr(search, "solve_integer_master", lambda *_: pytest.fail("the integer master was solved"))
    network = read(cases / "branching-1.dat")
    result = solve(network)
    assert (result.status, result.cost) == ("optimal", oracle.optimum(network))


def test_vnd_takes_trees_from_the_integer_master():
    messages = []
    for seed in range(2, 8):
        network = generate("karasan", nodes=200, width=20, seed=seed)
        solve(network, "vnd", listener=lambda event: messages.append(event.message))
    assert any(message.startswith("SCIP's best tree over the paths") for message in messages)


def all_path_columns(network, graph):
    """Every path of every tree, at its regret by the oracle."""
    columns = {}
    for parent, _ in oracle.all_trees(network):
        tree = graph.convert_tree(parent)
        for target in range(1, graph.node_count):
            arcs = tuple(graph.path(tree, target))
            if arcs not in columns:
                regret = oracle.path_regret(oracle.digraph(network), oracle.path_to(parent, graph.names[target]))
                columns[arcs] = PathColumn(target, np.array(arcs), regret, list(arcs[::2]))
    return list(columns.values())


@pytest.mark.parametrize("changes", [None, 1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_the_integer_master_over_all_paths_agrees_with_enumeration(seed, changes):
    network = tangled_network(seed, cycles=seed % 2 == 1)
    graph, trees = get_graph(network), list(oracle.all_trees(network))
    worst = max(trees, key=lambda pair: pair[1])[0]
    best = min(
        total for parent, total in trees if changes in (None, sum(parent[node] != worst[node] for node in parent))
    )
    centre, columns = graph.convert_tree(worst), all_path_columns(network, graph)
    neighbourhood = [make_neighbourhood_row(centre, changes)] if changes else []

    z = solve_integer_master(graph, columns, centre, neighbourhood, best + 1000, lambda: None)
    tree = np.full(graph.node_count, -1)
    tree[graph.arrays.head[z == 1]] = np.flatnonzero(z)
    assert z.sum() == graph.node_count - 1
    assert sum(oracle.regrets(network, dict(Parents(graph, tree))).values()) == best
    assert solve_integer_master(graph, columns, centre, neighbourhood, best - 0.5, lambda: None) is None


def test_stop_reaches_scip_while_it_solves_the_integer_master(cases):
    network = read(cases / "branching-1.dat")
    graph = get_graph(network)
    arguments = graph, all_path_columns(network, graph), graph.convert_tree(solve(network).parent), [], 1e6
    checks = itertools.count()
    solve_integer_master(*arguments, lambda: next(checks))
    countdown = iter(range(next(checks) - 1))

    def stop_at_the_last_check():
        if next(countdown, None) is None:
            raise Stopped

    with pytest.raises(Stopped):
        solve_integer_master(*arguments, stop_at_the_last_check)


def assignment_program(size):
    """Each row i is best given the column i + 1, at no cost."""
    program = LinearProgram()
    rows = [program.add_row(1, 1, {}) for _ in range(2 * size)]
    for i, j in itertools.product(range(size), repeat=2):
        program.add_column((j - i - 1) % size, {rows[i]: 1, rows[size + j]: 1})
    return program


def test_a_long_solve_goes_on_from_slice_to_slice(monkeypatch):
    monkeypatch.setattr(linear_program, "_ITERATIONS_PER_SLICE", 2)
    program, checks = assignment_program(12), []
    assert program.solve(lambda: checks.append(1))
    assert len(checks) > 2
    assert program.solution.cost == 0


def test_a_disabled_column_stays_at_zero_until_it_is_enabled_again():
    program, costs = assignment_program(2), []
    for enabled in ([False, True], [True, True], [False, False], [True, True]):
        program.enable_columns(np.array([1, 0]), np.array(enabled))
        costs.append(program.solution.cost if program.solve(lambda: None) else None)
    assert costs == [2, 0, None, 0]


@pytest.fixture
def children(monkeypatch):
    """The child processes that linear programs start, which they do from 20 rows and columns on."""
    started = []

    def start(function):
        started.append(ChildProcess(function))
        return started[-1]

    monkeypatch.setattr(linear_program, "_LARGEST_IN_PROCESS", 20)
    monkeypatch.setattr(linear_program, "ChildProcess", start)
    return started


def test_a_child_process_solves_a_large_program_and_ends_with_the_search(cases, children, caplog):
    network = read(cases / "branching-1.dat")
    with caplog.at_level("INFO", linear_program.__name__):
        result = solve(network)
    assert (result.status, result.cost) == ("optimal", oracle.optimum(network))
    assert "its own process failed" not in caplog.text
    assert children
    deadline = time.monotonic() + 20
    while any(child.is_alive for child in children):
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_program_keeps_its_changes_when_a_child_takes_over_and_when_that_dies(children):
    program = assignment_program(3)
    program.enable_columns(np.array([1]), np.array([False]))
    program.set_cost(0, 1.5)
    assert program.solve(lambda: None)
    assert (program.solution.cost, children) == (2.5, [])

    for _ in range(6):
        program.add_column(9, {0: 1})
    program.set_cost(2, 0.75)
    assert program.solve(lambda: None)
    assert (program.solution.cost, len(children)) == (2.5, 1)

    children[0].kill()
    program.set_cost(2, 0.25)
    assert program.solve(lambda: None)
    assert (program.solution.cost, len(children)) == (2.25, 1)


@pytest.mark.parametrize("name", ["coupled.dat", "branching-1.dat"])
def test_caps_that_start_far_too_low_rise_until_the_optimum_is_proven(cases, name, monkeypatch):
    monkeypatch.setattr("rspt_core.solvers.branch_and_price.master._FIRST_CAP_STEP", 1e-3)
    if name == "coupled.dat":
        monkeypatch.setattr(search._Search, "_split", lambda *_: pytest.fail("the search had to branch"))
    network = read(cases / name)
    result = solve(network)
    assert (result.status, result.cost) == ("optimal", oracle.optimum(network))


def test_a_cap_rises_while_it_binds_unless_its_target_is_skipped():
    program = LinearProgram()
    row, caps = program.add_row(1, 1, {}), DualCaps(program, first_step=1, highest=100)
    caps.add(7, row, first_path_cost=0)
    program.add_column(5, {row: 1})
    assert program.solve(lambda: None)
    assert not caps.raise_binding(skipped={7})
    costs = [program.solution.cost]
    while caps.raise_binding(skipped=()):
        assert program.solve(lambda: None)
        costs.append(program.solution.cost)
    assert (costs, caps.get(7)) == ([1, 2, 4, 5], 8)


def test_caps_save_rounds_of_pricing(monkeypatch):
    def count_rounds(network):
        rounds, price = [], search._Search._price
        with monkeypatch.context() as patch:
            patch.setattr(search._Search, "_price", lambda *given: rounds.append(1) or price(*given))
            return solve(network).cost, len(rounds)

    networks = [generate("sensors", nodes=1000, seed=seed) for seed in (1, 2, 3)]
    costs, rounds = zip(*map(count_rounds, networks), strict=True)
    monkeypatch.setattr("rspt_core.solvers.branch_and_price.master._FIRST_CAP_STEP", 1e9)
    costs_without, rounds_without = zip(*map(count_rounds, networks), strict=True)
    assert costs == costs_without
    assert sum(rounds) < 0.8 * sum(rounds_without)


def test_pricing_that_gives_up_far_below_its_limit_does_not_lower_the_bound(cases):
    network = read(cases / "coupled.dat")
    run = SolveContext(get_graph(network))
    run.offer(run.score(run.graph.convert_tree(solve(network).parent)), "The best tree")
    master, target = Master(run, run.graph.allowed, []), run.graph.node_count - 1
    gave_up = PricingRequest(target, 1000.0, {int(run.best.tree[target]): 1000.0}), 1.0
    bound = compute_lagrangian_bound(run, master, [gave_up], run.graph.allowed, [])
    assert bound.value == pytest.approx(master.base_cost)
