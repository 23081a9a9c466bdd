"""Each limit on both sides: a file that just meets it is read, and is refused once the limit is one less."""

import gzip

import pytest

from rspt_core import Network, TooLarge, read, write
from rspt_core.formats import FORMATS
from rspt_core.model import limits
from tests.core.formats.files import INPUTS, read_text

NETWORK = Network([("s", "a -> edge [", 1, 5), ("s", "b", 2, 3), ("b", "c", 2, 3)], "s")
GRAPHML = '<graphml><graph><edge source="s" target="a" lower="1" upper="2"/>{}</graph></graphml>'
GEXF = '<gexf><graph defaultedgetype="directed"><edge source="s" target="a" label="1-2"/>{}</graph></gexf>'
RSPT = '{"format": "rspt", "version": 1, "arcs": [{"tail": "[[\\"{", "head": "\\\\", "lower": 1, "upper": 2}], "x": %s}'


@pytest.fixture
def both_sides(monkeypatch):
    def check(path, limit, amount, **options):
        monkeypatch.setattr(limits, limit, amount)
        assert read(path, **options).arcs
        monkeypatch.setattr(limits, limit, amount - 1)
        with pytest.raises(TooLarge, match="limit"):
            read(path, **options)

    return check


@pytest.mark.parametrize(("limit", "amount"), [("ARCS", 3), ("NODES", 4)])
@pytest.mark.parametrize("suffix", [kind.suffixes[0] for kind in FORMATS.values() if kind.writable])
def test_arcs_and_nodes(tmp_path, both_sides, suffix, limit, amount):
    write(NETWORK, tmp_path / f"n{suffix}")
    both_sides(tmp_path / f"n{suffix}", limit, amount)


@pytest.mark.parametrize(
    ("name", "limit", "amount"),
    [
        ("tuples.dat", "ARCS", 3),
        ("roads.gr", "ARCS", 3),
        ("roads.gr", "NODES", 3),
        ("roads.gr", "ROWS", 5),
        ("closed_net.tntp", "ARCS", 3),
        ("constant-loss.csc", "ARCS", 6),
        ("constant-loss.csc", "NODES", 3),
        ("weight-on-edge.graphml", "ARCS", 3),  # an undirected edge is two
        ("weight-on-edge.graphml", "XML_TAGS", 10),
    ],
)
def test_other_peoples_formats(both_sides, name, limit, amount):
    both_sides(INPUTS / name, limit, amount, spread=0, **{"root": 1} if name.endswith("csc") else {})


@pytest.mark.parametrize(
    ("name", "text", "limit", "amount"),
    [
        ("n.gv", "digraph { {s t} -> {a b c} [lower=1 upper=2] }", "ARCS", 6),
        ("n.gv", "digraph { s -> a [lower=1 upper=2] }", "WORDS", 14),
        ("n.gv", "digraph { s -> a [lower=1 upper=2 a=1 b=1 c=1] }", "COLUMNS", 5),
        ("n.gv", "digraph { s -> a -> b [lower=1 upper=2 a=1] }", "CELLS", 6),
        ("n.gml", "graph [ edge [ source 0 target 1 lower 1 upper 2 ] ]", "WORDS", 14),
        ("n.rspt", RSPT % "[1, 2, 3]", "CELLS", 12),
    ],
)
def test_counts_within_a_file(tmp_path, both_sides, name, text, limit, amount):
    (tmp_path / name).write_text(text)
    both_sides(tmp_path / name, limit, amount)


def test_sizes(tmp_path, both_sides):
    content = GRAPHML.format(" " * 5000).encode()
    (tmp_path / "n.graphml").write_bytes(content)
    (tmp_path / "n.graphml.gz").write_bytes(gzip.compress(content))
    both_sides(tmp_path / "n.graphml", "FILE_BYTES", len(content))
    both_sides(tmp_path / "n.graphml.gz", "UNPACKED_BYTES", len(content))


@pytest.mark.parametrize(
    ("name", "nested"),
    [
        ("n.graphml", lambda depth: GRAPHML.format("<a>" * (depth - 2) + "</a>" * (depth - 2))),
        ("n.gexf", lambda depth: GEXF.format("<a>" * (depth - 2) + "</a>" * (depth - 2))),
        ("n.gv", lambda depth: "digraph " + "{" * depth + 's -> a [label="1-2"]' + "}" * depth),
        ("n.gml", lambda depth: 'graph [ edge [ source 0 target 1 label "1-2" ]' + " a [" * (depth - 1) + "]" * depth),
        ("n.rspt", lambda depth: RSPT % ("[" * (depth - 1) + "]" * (depth - 1))),
    ],
)
def test_nesting(tmp_path, name, nested):
    assert read_text(tmp_path, name, nested(limits.NESTING)).arcs
    with pytest.raises(TooLarge, match="100 levels"):
        read_text(tmp_path, name, nested(limits.NESTING + 1))
