import networkx as nx
import pytest

from rspt_core import InputError, read
from rspt_core.generators import GENERATORS, generate
from rspt_core.model.dodag import build_dodag
from tests import oracle


@pytest.mark.parametrize("kind", GENERATORS)
def test_a_seed_gives_one_dodag_in_python_and_from_the_command(kind, rspt, tmp_path):
    network = generate(kind, seed=7)
    assert rspt("generate", kind, "--seed", 7, "-o", tmp_path / "made.rspt").code == 0
    assert read(tmp_path / "made.rspt") == network != generate(kind, seed=8)
    assert nx.is_directed_acyclic_graph(oracle.digraph(network))
    assert set(network.positions) == set(network.nodes)


def test_layers_are_fully_linked_within_the_bounds_of_a_and_b():
    network = generate("karasan", nodes=60, width=6, a=10, b=0.5)
    assert (len(network.nodes), len(network.arcs)) == (62, 6 + 9 * 36 + 6)
    assert all(0.5 <= arc.lower <= arc.upper <= min(15, 3 * arc.lower) for arc in network.arcs)


def test_a_two_way_grid_has_every_link_both_ways():
    graph = oracle.digraph(generate("grid", rows=3, columns=4, two_way=True))
    assert nx.is_isomorphic(graph, nx.grid_2d_graph(3, 4).to_directed())


@pytest.mark.parametrize("seed", range(20))
def test_the_root_of_a_sparse_field_reaches_every_sensor(seed):
    network = generate("sensors", nodes=60, neighbours=6, seed=seed)
    assert len(nx.descendants(oracle.digraph(network), network.root)) == 59
    assert min(arc.lower for arc in network.arcs) >= 1


@pytest.mark.parametrize("options", [{"nodes": 7}, {"b": 2}, {"nodes": 100_000, "width": 1000}, {"rows": 2}])
def test_impossible_options_are_refused(options):
    with pytest.raises(InputError):
        generate("karasan", **options)


@pytest.mark.parametrize("by", ["hops", "rank"])
def test_a_dodag_has_no_cycle_and_keeps_every_distance(by):
    def weight(tail, head, arc):
        return 1 if by == "hops" else arc["lower"] + arc["upper"]

    for seed in range(60):
        network = oracle.random_network(seed, cycles=True)
        dodag = build_dodag(network, network.root, by)
        before, after = (
            nx.single_source_dijkstra_path_length(oracle.digraph(each), network.root, weight=weight)
            for each in (network, dodag)
        )
        assert before == after
        assert set(dodag.arcs) <= set(network.arcs)
        assert nx.is_directed_acyclic_graph(oracle.digraph(dodag))


def test_a_sensor_field_s_scenarios_stay_within_the_same_intervals():
    plain, field = generate("sensors", seed=3), generate("sensors", seed=3, scenarios=30)
    assert (field.arcs, len(field.scenarios), plain.scenarios) == (plain.arcs, 30, None)
    for arc, costs in zip(field.arcs, field.scenarios.costs.T, strict=True):
        assert arc.lower <= costs.min() <= costs.max() <= arc.upper
    assert field == generate("sensors", seed=3, scenarios=30)
    assert len({costs.tobytes() for costs in field.scenarios.values()}) == 30
