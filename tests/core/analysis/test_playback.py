import networkx as nx
import pytest

from rspt_core import solve
from rspt_core.analysis.playback import Recording
from rspt_core.model.events import Event
from tests import oracle


def record(network, algorithm):
    recording = Recording(len(network.nodes))
    result = solve(network, algorithm, listener=recording)
    return [recording.frame(index) for index in range(len(recording.steps))], result


@pytest.mark.parametrize("seed", range(8))
def test_dijkstra_grows_its_tree_nearest_node_first(seed):
    network = oracle.random_network(seed, cycles=True)
    frames, result = record(network, "au")
    growing = [frame for frame in frames if frame.distance is not None]
    shortest = nx.shortest_path_length(oracle.digraph(network), network.root, weight="upper")
    assert [len(frame.tree) for frame in growing] == list(range(len(network.nodes)))
    assert {frame.step.share for frame in growing} == {1}
    assert [0, *growing[-1].distance.values()] == sorted(shortest.values())
    assert {network.root: 0, **growing[-1].distance} == shortest
    assert growing[-1].tree == result.parent


@pytest.mark.parametrize("seed", range(8))
def test_a_sweep_is_folded_without_losing_a_scenario(seed):
    network = oracle.random_network(seed, nodes=8)
    frames, result = record(network, "sba")
    scenarios = [frame for frame in frames if frame.step.event.kind == "scenario"]
    assert sum(max(frame.step.repeats, 1) for frame in scenarios) == 101
    assert len(scenarios) < 25
    for frame in scenarios:
        assert frame.step.event.tree_cost == sum(oracle.regrets(network, frame.tree).values())
    assert frames[-1].step.event.cost == result.cost


def test_a_step_names_the_parents_that_it_replaced_and_others_show_the_best_tree():
    recording = Recording(3)
    recording(Event("improved", "", 0, tree={"a": "s", "b": "s"}))
    recording(Event("neighbourhood", "", 0, value=1))
    recording(Event("move", "", 0, tree={"a": "s", "b": "a"}))
    assert (recording.frame(1).tree, recording.frame(1).dropped) == ({"a": "s", "b": "s"}, {})
    assert recording.frame(2).dropped == {"b": "s"}


@pytest.mark.parametrize("node_count", [10, 100_000])
def test_memory_is_bounded_and_milestones_outlast_routine_steps(node_count):
    recording = Recording(node_count)
    for index in range(20_000):
        kind = "improved" if index % 4000 == 0 else "bound"
        recording(Event(kind, str(index), index, tree={"a": "s"} if kind == "improved" else None))
        assert len(recording.steps) <= min(2000, 5_000_000 // node_count)
    assert len(recording.steps) + recording.left_out == 20_000
    assert sum(step.event.kind == "improved" for step in recording.steps) == 5
    assert (recording.steps[0].caption, recording.steps[-1].caption) == ("0", "19999")
