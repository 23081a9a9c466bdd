import networkx as nx
import pytest

from rspt_core import ChoiceNeeded, InputError, Network, from_networkx, read, to_networkx
from tests.core.formats.files import INPUTS, costs, read_text, told

NETWORK = Network([("s", "Café", 0.001, 5), ("Café", "R&D", 2, 3)], "s", positions={"s": (0, 0), "Café": (90, 40)})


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


def test_networkx_and_back():
    assert from_networkx(to_networkx(NETWORK)) == NETWORK


def test_a_missing_weight_is_never_one():
    with pytest.raises(ChoiceNeeded, match="no costs"):
        from_networkx(nx.path_graph(3))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("parallel-roads.graphml", {"s>a": (10, 10), "s>b": (30, 30), "b>a": (30, 30)}),
        ("weight-on-edge.graphml", {"s>a": (4, 4), "b>a": (3, 3), "a>b": (3, 3)}),
        ("yed-arrowheads.gml", {"s>a": (1, 2), "b>a": (1, 2), "a>b": (1, 2), "s>b": (8, 9)}),
        ("open-spans.gexf", {"s>a": (1, 9)}),
        ("overlapping-spans.gexf", {"s>a": (1, 9)}),
    ],
)
def test_the_arcs_of_other_programs_files(name, expected):
    assert costs(read(INPUTS / name, spread=0)) == expected


@pytest.mark.parametrize(
    ("name", "parent", "regret"),
    [
        ("parallel-roads.graphml", {"a": "s", "b": "s"}, 0),
        ("yed-arrowheads.gml", {"a": "s", "b": "a"}, 0),
        ("strict-redefined.dot", {"a": "s", "b": "a"}, 0),
    ],
)
def test_their_trees(rspt, name, parent, regret):
    result = rspt("solve", INPUTS / name, "--spread", 20, "--json").json
    assert (result["parent"], result["cost"]) == (parent, regret)


def test_parallel_edges_that_overlap_cost_what_the_cheaper_does():
    graph = nx.MultiDiGraph([("s", "a", {"lower": 1, "upper": 9}), ("s", "a", {"lower": 4, "upper": 5})])
    network = from_networkx(graph)
    assert costs(network) == {"s>a": (1, 5)}
    assert told(network, "overlap", "s → a")
    assert costs(from_networkx(graph, percentiles="0-100")) == {"s>a": (1, 9)}
    assert not told(read(INPUTS / "parallel-roads.graphml", spread=20), "overlap")


@pytest.mark.parametrize("crs", ["epsg:4326", "+proj=longlat +datum=WGS84", "EPSG:32631"])
def test_a_map_has_north_on_top(tmp_path, crs):
    text = (INPUTS / "map.graphml").read_text().replace("epsg:4326", crs)
    north, south = map(read_text(tmp_path, "map.graphml", text, spread=0).positions.get, ("North", "South"))
    assert north[1] < south[1]
    assert north[0] > south[0]


def test_a_map_in_degrees_gives_distances():
    assert read(INPUTS / "map.graphml", cost_column="km", spread=0).arcs[0].lower == pytest.approx(5.61, abs=0.01)


@pytest.mark.parametrize(
    ("graphics", "arcs"),
    [
        ('targetArrow "standard"', {"0>1"}),
        ('sourceArrow "standard"', {"1>0"}),
        ('fill "#000000"', {"0>1", "1>0"}),
        ('arrow "first"', {"1>0"}),
    ],
)
def test_arrowheads_in_gml(tmp_path, graphics, arcs):
    text = f'Creator "yFiles" graph [ directed 1 edge [ source 0 target 1 label "1-2" graphics [ {graphics} ] ] ]'
    assert set(costs(read_text(tmp_path, "g.gml", text))) == arcs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph [\n edge [ source 0 ] ]", "line 2: this edge has no target"),
        ('graph [\n label "x ]', 'line 2: the text that starts with " never ends'),
        ("graph [\n\n node [ id ] ]", "line 3: expected a value for id"),
        ("graph [ 5 6 ]", "line 1: expected a key, but found '5'"),
        ("graph [\n node [ id 0 ]", "line 2: expected ], but the file ends"),
    ],
)
def test_damaged_gml_is_refused_by_its_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_text(tmp_path, "g.gml", text)


def test_a_span_with_no_start_is_a_moment_of_its_own():
    assert read(INPUTS / "open-spans.gexf").scenarios.costs.tolist() == [[1], [9]]


def test_gexf_edges_at_different_times_are_measurements_and_others_are_alternatives(tmp_path):
    edge = '<edge source="s" target="a" weight="{}" {}/>'
    text = '<gexf><graph defaultedgetype="directed"><edges>{}</edges></graph></gexf>'
    timed = text.format(edge.format(2, 'start="1"') + edge.format(7, 'start="2"'))
    assert costs(read_text(tmp_path, "g.gexf", timed)) == {"s>a": (2, 7)}
    parallel = text.format(edge.format(2, 'kind="road"') + edge.format(7, 'kind="rail"'))
    assert costs(read_text(tmp_path, "g.gexf", parallel, spread=0)) == {"s>a": (2, 2)}
