import random
import sys

import pytest
from pyscipopt import quicksum

from rspt_core import solve
from rspt_core.generators import generate
from rspt_core.solvers.registry import ALGORITHMS
from rspt_core.solvers.scip.lp_interrupt import interrupting
from rspt_core.solvers.scip.session import quiet_model
from tests import oracle
from tests.core.solvers.networks import assert_true_of, tangled_network


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("cycles", [False, True])
def test_a_stop_after_any_event_leaves_the_best_tree_and_a_true_bound(algorithm, cycles):
    network = tangled_network(5, cycles=cycles)
    optimum, whole = oracle.optimum(network), []
    options = {"gamma": 0.25} if algorithm in ("sba", "local", "vnd") else {}
    solve(network, algorithm, listener=whole.append, **options)
    for patience in range(len(whole)):
        events = []
        result = solve(
            network, algorithm, listener=events.append, stop=lambda e=events, p=patience: len(e) >= p, **options
        )
        assert_true_of(network, result, optimum)
        assert result.cost == min(event.cost for event in events if event.cost is not None)
        assert all(event.bound <= optimum for event in events)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize(
    ("limit", "status"), [({"time_limit": 0}, "time_limit"), ({"stop": lambda: True}, "cancelled")]
)
def test_the_status_says_why_a_run_ended(algorithm, limit, status):
    network = generate("karasan", nodes=100)
    result = solve(network, algorithm, **limit)
    assert result.status == status
    assert_true_of(network, result, solve(network).cost)


@pytest.mark.skipif(sys.platform == "win32", reason="SCIP's own functions are out of reach there")
def test_scip_is_stopped_where_it_calls_nothing_of_ours():
    rng = random.Random(0)
    with quiet_model() as model:
        # A market split problem, which would take SCIP hours.
        chosen = [model.addVar(vtype="B") for _ in range(50)]
        for weights in ([rng.randrange(100) for _ in chosen] for _ in range(6)):
            model.addCons(quicksum(w * x for w, x in zip(weights, chosen, strict=True)) == sum(weights) // 2)
        model.setParam("limits/time", 30)
        with interrupting(model, lambda: True):
            model.optimizeNogil()
        assert model.getStatus() == "userinterrupt"


def test_an_error_in_a_callback_of_scip_reaches_the_caller():
    def listener(event):
        if event.message.startswith("Branch and price shows"):
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        solve(generate("karasan", nodes=200), listener=listener)
