"""When kernels run as plain Python and when compiled, and that both give the same."""

import itertools
import json
import os
import subprocess
import sys
from types import SimpleNamespace

import psutil
import pytest

from rspt_core import Network, solve, write
from rspt_core.generators import generate
from rspt_core.kernels import runtime
from rspt_core.solvers.warm_up import warm_up


@pytest.fixture
def empty_cache(monkeypatch, tmp_path):
    """As if another program were compiling. The kernels that get enabled stay plain, and are listed."""
    called = []
    monkeypatch.setattr(runtime, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(runtime, "_enabled", set())
    monkeypatch.setattr(runtime, "_requested", set())
    monkeypatch.setattr(runtime, "_deferred", set())
    monkeypatch.setattr(runtime, "_plain_seconds_left", 1000)
    monkeypatch.setattr(runtime, "_compiled", lambda function: called.append(function.__name__) or function)
    monkeypatch.setattr(runtime, "_compiler", runtime.cache(lambda: pytest.fail("a second compiler was started")))
    (tmp_path / "compiler").write_text(f"{os.getpid()} {psutil.Process().create_time()}")
    return called


@pytest.fixture
def full_cache(empty_cache):
    for group in runtime.groups_to_compile():
        runtime.marker(group).touch()
    return empty_cache


def test_a_small_network_does_not_load_the_kernels_but_a_larger_one_does(full_cache):
    solve(generate("karasan", nodes=100, width=5), time_limit=100)
    assert full_cache == []
    assert not runtime.is_running_plain()  # which would blame the compiler
    solve(generate("karasan", nodes=180, width=60), "am")
    assert "fill_values" in full_cache


def test_small_networks_load_the_kernels_once_plain_python_has_cost_as_much(full_cache, monkeypatch):
    monkeypatch.setattr(runtime, "time", SimpleNamespace(thread_time=itertools.count().__next__))  # a second a call
    monkeypatch.setattr(runtime, "_plain_seconds_left", 30)
    network = generate("karasan", nodes=30, width=5)
    solve(network, "am")
    assert full_cache == []
    for _ in range(30):
        solve(network, "am")
    assert "fill_values" in full_cache


def test_a_program_that_stays_open_loads_the_kernels_at_once(full_cache):
    runtime.stop_deferring()
    solve(generate("karasan", nodes=30, width=5), "am")
    assert "fill_values" in full_cache


@pytest.mark.parametrize(
    ("shape", "rules"),
    [
        ({"nodes": 60}, {}),
        ({"nodes": 30, "two_way": True}, {}),
        ({"nodes": 30}, {"criterion": "relative"}),
        ({"nodes": 30, "scenarios": 5}, {"uncertainty": "scenarios"}),
    ],
)
def test_plain_and_compiled_kernels_give_the_same_run(monkeypatch, shape, rules):
    def list_steps():
        events = []
        result = solve(generate("sensors", seed=3, **shape), listener=events.append, **rules)
        return result.parent, result.cost, result.bound, {event.cost for event in events if event.tree}

    warm_up()
    compiled = list_steps()
    monkeypatch.setattr(runtime, "_compiled", lambda function: function)
    assert list_steps() == compiled


def test_loading_cached_kernels_does_not_set_up_the_compiler():
    warm_up()
    script = "import sys; from rspt_core.solvers.warm_up import warm_up; warm_up(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "numba" in modules
    assert "numba.np.linalg" not in modules


def test_a_network_of_the_thesis_size_is_proven_without_waiting(empty_cache):
    events = []
    result = solve(generate("karasan", nodes=100, width=5), listener=events.append)
    assert result.status == "optimal"
    assert "compiling" not in {event.kind for event in events}
    assert empty_cache == []


def test_a_run_switches_to_kernels_that_become_ready(empty_cache):
    runtime.stop_deferring()
    solve(generate("karasan", nodes=60, width=5), listener=lambda event: runtime.marker("acyclic").touch())
    assert "find_fronts" in empty_cache
    assert "fill_values" not in empty_cache


def test_the_kernels_that_a_run_needs_are_compiled_first(empty_cache):
    solve(generate("grid", rows=4, columns=6, two_way=True))
    order = []
    for group in runtime.groups_to_compile():
        order.append(group)
        runtime.marker(group).touch()
    assert order == ["paths", "cyclic", "acyclic", "scenarios"]


def test_a_time_limit_holds_while_a_large_network_waits_and_the_result_says_where_the_time_went(empty_cache):
    network = generate("grid", rows=17, columns=18, two_way=True)
    events = []

    def run_out_of_time(event):
        events.append(event.kind)
        if event.kind == "compiling":
            patch.setattr("rspt_core.solvers.context.SolveContext.seconds_left", 0)

    with pytest.MonkeyPatch.context() as patch:
        result = solve(network, time_limit=1000, listener=run_out_of_time)
    assert (result.status, events[-1]) == ("time_limit", "compiling")
    assert "went into compiling" in result.notes[-1]


@pytest.mark.parametrize("command", ["bench", "solve", "evaluate", "whatif"])
def test_every_command_that_waits_for_the_compiler_says_so_once(empty_cache, monkeypatch, rspt, tmp_path, command):
    def finish_compiling(_seconds):
        for wanted in tmp_path.glob("*.wanted"):
            wanted.with_suffix(".ready").touch()

    monkeypatch.setattr(runtime, "time", SimpleNamespace(sleep=finish_compiling))
    write(Network([(0, leaf, 1, 2) for leaf in range(1, 402)]), tmp_path / "star.csv")
    (tmp_path / "tree.json").write_text(json.dumps(dict.fromkeys(range(1, 402), 0)))
    words = {"evaluate": [tmp_path / "tree.json"], "whatif": ["--rank", "links"], "bench": ["--algorithms", "am"]}
    if command == "whatif":
        monkeypatch.setattr("rspt_core.cli.commands.whatif.list_cases", lambda *_: [])
    printed = rspt(command, tmp_path / "star.csv", *words.get(command, []))
    assert (printed.code, printed.err.count(runtime.COMPILING)) == (0, 1)
    assert runtime.COMPILING not in rspt(command, tmp_path / "star.csv", *words.get(command, [])).err
