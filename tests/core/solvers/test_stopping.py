import signal
import subprocess
import sys

import pytest

from rspt_core import solve
from rspt_core.generators import generate
from rspt_core.solvers.registry import ALGORITHMS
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


def test_an_error_in_a_listener_reaches_the_caller():
    def listener(event):
        if event.message.startswith("Branch and price shows"):
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        solve(generate("karasan", nodes=200), listener=listener)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="sends a signal")
def test_ctrl_c_ends_a_program_that_is_solving():
    program = """if True:
        from rspt_core import solve
        from rspt_core.generators import generate
        network = generate("grid", rows=40, columns=40, two_way=True)
        solve(network, listener=lambda event: print(event.kind, flush=True))
    """
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline()
            process.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in process.communicate(timeout=30)[1]
        finally:
            process.kill()
