"""What we write, read by igraph, networkx and Graphviz; and what they write, read by us."""

import json
import shutil
import subprocess

import igraph
import networkx as nx
import pytest

from rspt_core import Network, read, to_networkx, write
from tests.core.formats.files import INPUTS

NAMES = ["Portão", "R&D", 'Café "x"', "x&amp;y", "<b>", "%1", "C:\\new\\", "00:01", "007", "node", "a|{b}", "日本"]
needs_graphviz = pytest.mark.skipif(not shutil.which("neato"), reason="Graphviz is not installed")


def star(names):
    arcs = [(names[0], name, 1e-5 * index, 2.5 + index) for index, name in enumerate(names[1:])]
    return Network(arcs, names[0], positions={name: (150.0 * at, 90.0 * (at % 3)) for at, name in enumerate(names)})


def written(network, path):
    write(network, path)
    return path


@pytest.mark.parametrize("suffix", ["graphml", "gml", "gexf", "dot"])
def test_we_read_our_own(tmp_path, suffix):
    for network in star([*NAMES, " padded ", "two\nlines", "two  spaces"]), read(INPUTS / "export-names.csv"):
        assert read(written(network, tmp_path / f"n.{suffix}")) == network


@pytest.mark.parametrize("kind", ["graphml", "gml", "gexf"])
def test_networkx_reads_ours(tmp_path, kind):
    network = star(NAMES)
    graph = getattr(nx, f"read_{kind}")(written(network, tmp_path / f"n.{kind}"))
    assert {(*ends, arc["lower"], arc["upper"]) for *ends, arc in graph.edges(data=True)} == set(network.arcs)
    for name, node in graph.nodes(data=True):
        at = node["viz"]["position"] if kind == "gexf" else node
        assert (at["x"], -at["y"] if kind == "gexf" else at["y"]) == network.positions[name]


@pytest.mark.parametrize("kind", ["graphml", "gml", "gexf"])
def test_we_read_networkxs(tmp_path, kind):
    getattr(nx, f"write_{kind}")(to_networkx(star(NAMES)), tmp_path / f"n.{kind}")
    assert read(tmp_path / f"n.{kind}") == star(NAMES)


@pytest.mark.filterwarnings("ignore:Composite vertex attribute")
@pytest.mark.parametrize(("kind", "key"), [("graphml", "name"), ("gml", "label")])
def test_igraph_reads_ours(tmp_path, kind, key):
    # GML is ASCII, and igraph does not decode the numbered entities that stand for other letters.
    network = star([name for name in NAMES if kind != "gml" or name.isascii()])
    graph = igraph.read(str(written(network, tmp_path / f"n.{kind}")))
    arcs = {(arc.source_vertex[key], arc.target_vertex[key], arc["lower"], arc["upper"]) for arc in graph.es}
    assert arcs == set(network.arcs)
    assert {node[key]: (node["x"], node["y"]) for node in graph.vs} == network.positions


@pytest.mark.parametrize("kind", ["graphml", "gml", "dot"])
def test_we_read_igraphs(tmp_path, kind):
    arcs = star(NAMES).arcs
    igraph.Graph.TupleList(arcs, directed=True, edge_attrs=["lower", "upper"]).write(str(tmp_path / f"n.{kind}"), kind)
    back = read(tmp_path / f"n.{kind}").arcs
    assert [arc[:2] for arc in back] == [arc[:2] for arc in arcs]
    assert [arc.lower + arc.upper for arc in back] == pytest.approx([arc.lower + arc.upper for arc in arcs])


@needs_graphviz
def test_graphviz_draws_ours(tmp_path):
    network = star(NAMES)
    drawing = json.loads(subprocess.check_output(["neato", "-Tjson", written(network, tmp_path / "n.dot")]))
    names = [next(step["text"] for step in node["_ldraw_"] if "text" in step) for node in drawing["objects"]]
    assert names == NAMES
    arcs = {(names[e["tail"]], names[e["head"]], float(e["lower"]), float(e["upper"])) for e in drawing["edges"]}
    assert arcs == set(network.arcs)
    (left, top), *_ = points = [tuple(map(float, node["pos"].split(","))) for node in drawing["objects"]]
    for name, (x, y) in zip(names, points, strict=True):
        assert (x - left, top - y) == pytest.approx(network.positions[name], abs=0.1)


@needs_graphviz
@pytest.mark.parametrize("form", ["dot", "xdot", "canon"])
def test_we_read_graphvizs(tmp_path, form):
    network = star(NAMES)
    subprocess.check_call(["dot", f"-T{form}", written(network, tmp_path / "n.dot"), "-o", tmp_path / "drawn.gv"])
    assert set(read(tmp_path / "drawn.gv").arcs) == set(network.arcs)
