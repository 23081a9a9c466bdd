"""Each limit on both sides: a file that just meets it is read, and is refused once the limit is one less."""

import gzip
import zipfile

import pytest
import python_calamine

from rspt_core import Network, TooLarge, read, write
from rspt_core.formats import FORMATS
from rspt_core.formats.pipeline.source import Source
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
        ("n.csv", 'from,to,lower,upper\ns,"a,b,c,d",1,2\n', "CELLS", 8),
        ("n.txt", "s   a 1 2\na   b 1 2\n", "CELLS", 8),
        ("n.csv", "s,a,1,2,x,y\n", "COLUMNS", 6),
        ("n.csv", 's,"a",1,2,x,y\n', "COLUMNS", 6),
        ("n.txt", "s a 1 2 x y\n", "COLUMNS", 6),
        ("n.csv", "s,a,1,2\n" * 5, "ROWS", 5),
    ],
)
def test_counts_within_a_file(tmp_path, both_sides, name, text, limit, amount):
    (tmp_path / name).write_text(text)
    both_sides(tmp_path / name, limit, amount)


@pytest.mark.parametrize("suffix", ["xls", "ods"])
@pytest.mark.parametrize(("limit", "amount"), [("ROWS", 9), ("COLUMNS", 6), ("CELLS", 54)])
def test_the_extent_of_a_worksheet(samples, both_sides, suffix, limit, amount):
    both_sides(samples / f"offset.{suffix}", limit, amount)


def test_the_tags_of_a_workbook(tmp_path, both_sides):
    write(NETWORK, tmp_path / "n.xlsx")
    with zipfile.ZipFile(tmp_path / "n.xlsx") as book:
        tags = sum(book.read(name).count(b"<") for name in book.namelist() if name.endswith(".xml"))
    both_sides(tmp_path / "n.xlsx", "XML_TAGS", tags)


@pytest.mark.parametrize(
    ("name", "part", "old", "new"),
    [
        ("programs/qgis.xlsx", "xl/worksheets/sheet1.xml", b'r="B3"', b'r="XFD1048576"'),
        ("programs/qgis.xlsx", "xl/worksheets/sheet1.xml", b'r="B3"', b'r="ZZ999999"'),
        (
            "programs/qgis.ods",
            "content.xml",
            b"<table:table-row",
            b'<table:table-row table:number-rows-repeated="999999"',
        ),
    ],
)
def test_a_far_cell_is_refused_before_calamine_takes_memory_for_all_between(
    tmp_path, monkeypatch, name, part, old, new
):
    with zipfile.ZipFile(INPUTS.parent / name) as book, zipfile.ZipFile(tmp_path / "far", "w") as far:
        for member in book.namelist():
            far.writestr(member, book.read(member).replace(old, new) if member == part else book.read(member))
    monkeypatch.setattr(python_calamine.CalamineWorkbook, "get_sheet_by_name", None)
    with pytest.raises(TooLarge):
        read(tmp_path / "far")


@pytest.mark.parametrize("start", ["", '"Jan 5, {}",'])
@pytest.mark.parametrize("limit", ["ARCS", "NODES"])
def test_too_much_is_refused_before_the_rows_are_kept(tmp_path, monkeypatch, start, limit):
    def table(links):
        rows = (f"{start.format(row)}s,n{row % links},1,2\n" for row in range(300))
        return "when," * bool(start) + "from,to,lower,upper\n" + "".join(rows)

    monkeypatch.setattr(limits, limit, 101)
    assert len(read_text(tmp_path, "n.csv", table(100)).arcs) == 100
    monkeypatch.setattr(Source, "lines", None)
    with pytest.raises(TooLarge, match=f"101 {limit.lower()}"):
        read_text(tmp_path, "n.csv", table(300))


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
