import networkx as nx
import pytest

from rspt_core import ChoiceNeeded, Network, from_networkx, read, to_networkx, write

NETWORK = Network(
    [("s", "Café", 0.001, 5), ("Café", "R&D", 2, 3)], "s", positions={"s": (0, 0), "Café": (90, 40), "R&D": (200, -8)}
)


def test_a_yed_drawing_keeps_its_labels_arrows_groups_and_positions(samples):
    network = read(samples / "drawing.graphml")
    arcs = {("Portão", "R&D", 1, 5), ("Portão", "Hall", 2, 4), ("R&D", "Hall", 3, 3), ("Hall", "R&D", 3, 3)}
    assert set(network.arcs) == arcs
    assert network.positions["Portão"] == (40, 35)


def test_gephis_timed_weights_make_an_interval_and_equal_labels_stay_apart(samples):
    network = read(samples / "timed.gexf", default_cost="1-2")
    assert (len(network.nodes), len(network.arcs), network.root) == (3, 3, "Gate")
    assert network.arcs[0][2:] == (1.5, 4)


def test_dot_with_defaults_chains_ports_and_comments(tmp_path):
    (tmp_path / "g.dot").write_text(
        'graph { /* two-way */ edge [label="[1, 2]"]; s -- a:n -- b; subgraph x { edge [label="3-4"] b -- c } c -- d }'
    )
    arcs = {arc[:2]: arc[2:] for arc in read(tmp_path / "g.dot").arcs}
    assert (len(arcs), arcs["b", "a"], arcs["c", "b"], arcs["c", "d"]) == (8, (1, 2), (3, 4), (1, 2))


@pytest.mark.parametrize("kind", ["graphml", "gml", "gexf"])
def test_networkx_reads_our_files_and_we_read_its(tmp_path, kind):
    path = tmp_path / f"network.{kind}"
    write(NETWORK, path)
    graph = getattr(nx, f"read_{kind}")(path)
    assert sorted((arc["lower"], arc["upper"]) for *_, arc in graph.edges(data=True)) == [(0.001, 5), (2, 3)]
    getattr(nx, f"write_{kind}")(to_networkx(NETWORK), path)
    assert read(path).arcs == NETWORK.arcs


def test_networkx_and_back():
    assert from_networkx(to_networkx(NETWORK)) == NETWORK


def test_a_missing_weight_is_never_one():
    with pytest.raises(ChoiceNeeded, match="no costs"):
        from_networkx(nx.path_graph(3))
