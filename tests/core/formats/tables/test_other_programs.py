"""Tables to and from other programs.

The files in tests/programs were written by R 4.2 and its igraph, GDAL 3.6 (which writes QGIS's exports), LibreOffice
7.4, Graphviz, numpy and XlsxWriter. pandas writes its files here.
"""

import pandas as pd
import pytest

from rspt_core import InputError, Network, read, write
from tests.core.formats.files import INPUTS, costs, read_text

PROGRAMS = INPUTS.with_name("programs")
ARCS = {"s>a": (1.5, 5.5), "s>b": (2.5, 3.5), "a>b": (1.5, 1.5), "a>c": (1.5, 7.5), "b>c": (3.5, 5.5)}
LOWERS = {ends: (lower, lower) for ends, (lower, _) in ARCS.items()}
ROADS = ARCS | {"a>s": ARCS["s>a"]}
FRAME = pd.DataFrame([(*ends.split(">"), *both) for ends, both in ARCS.items()], columns=["u", "v", "lower", "upper"])
AWKWARD = ["007", "7", "2.0", "2", "1e+05", "NA", "#N/A", "#x", 'say "a"', "a,b;c", "two\nlines", "São", "_x0041_", "{"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("r-write-csv.csv r-write-csv2.csv r-table-tab.txt r-printed.txt", ARCS),
        ("r-igraph.graphml r-igraph.gml r-igraph.dot ../samples/offset.xls ../samples/offset.ods", ARCS),
        ("r-matrix.txt r-matrix.csv r-igraph.ncol", LOWERS),
        ("qgis-wkt.csv qgis-semicolon.csv qgis.xlsx qgis.ods", ROADS),
        ("graphviz.gml graphviz-laid-out.gv", {ends: ARCS[ends] for ends in ("s>a", "s>b", "a>b")}),
        ("numpy-arcs.txt", {"0>1": (1.5, 5.5), "0>2": (2.5, 3.5), "1>2": (1.5, 1.5)}),
        ("r-big-ids.csv", dict.fromkeys(["1>100000", "1>2", "100000>2"], (1, 1e5))),
        ("calc-merged.xls", {"s>a": (1, 2), "s>b": (2, 6), "a>b": (1, 3), "a>c": (1, 3)}),
        ("calc-padded.xlsx", {"001>007": (1, 5), "007>012": (2, 3), "001>012": (8, 9)}),
        ("calc-percent.ods", {"s>a": (1.0526, 1.0526), "s>b": (5, 5), "a>b": (1.1111, 1.1111)}),
    ],
    ids=lambda value: value.split()[0] if isinstance(value, str) else "",
)
def test_what_they_write(names, expected):
    for name in names.split():
        assert costs(read(PROGRAMS / name, spread=0)) == expected, name


def test_the_row_numbers_of_r_are_no_nodes():
    assert costs(read(PROGRAMS / "r-edgelist.csv", default_cost=1)).keys() == ARCS.keys()


@pytest.mark.parametrize(
    ("name", "advice"),
    [("r-igraph.net", "Pajek"), ("qgis.gml", "as CSV"), ("pandas-formulas.xlsx", "no stored values")],
)
def test_what_cannot_be_read_is_named(name, advice):
    with pytest.raises(InputError, match=advice):
        read(PROGRAMS / name)


def test_what_gephi_exports(tmp_path):
    edges = "Source,Target,Type,Id,Label,timeset,Weight\ns,a,Undirected,0,,,1.0\ns,b,Directed,1,,,2.5\n"
    assert costs(read_text(tmp_path, "n.csv", edges, spread=0)) == {"s>a": (1, 1), "a>s": (1, 1), "s>b": (2.5, 2.5)}
    matrix = ";s;a\ns;0;1.5\na;0;0\n"
    assert costs(read_text(tmp_path, "n.csv", matrix, spread=0)) == {"s>a": (1.5, 1.5)}


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        (FRAME, ARCS),
        (FRAME.set_index(["u", "v"]), ARCS),
        (pd.DataFrame(FRAME.values), ARCS),
        (FRAME.melt(["u", "v"], value_name="etx").groupby(["u", "v"]).agg({"etx": ["min", "max"]}), ARCS),
        (FRAME.pivot(index="u", columns="v", values="lower"), LOWERS),
        (FRAME.pivot_table(index="u", columns="v", values="lower", margins=True), LOWERS),
    ],
    ids=["index", "two indexes", "no names", "groups", "pivot", "margins"],
)
def test_what_pandas_writes(tmp_path, suffix, frame, expected):
    path = tmp_path / f"n.{suffix}"
    frame.to_csv(path) if suffix == "csv" else frame.to_excel(path, engine="openpyxl")
    assert costs(read(path, spread=0)) == expected


@pytest.mark.parametrize(("suffix", "separator"), [("csv", ","), ("tsv", "\t"), ("txt", " "), ("xlsx", "")])
def test_pandas_and_we_read_what_we_write(tmp_path, suffix, separator):
    names = [name for name in AWKWARD if suffix != "txt" or "\n" not in name]
    network, path = Network([("s", name, 0.1, 1e-7 + 2) for name in names]), tmp_path / f"n.{suffix}"
    write(network, path)
    assert read(path).arcs == network.arcs
    as_text = {"dtype": {"head": str}, "keep_default_na": False}
    frame = (
        pd.read_csv(path, sep=separator, **as_text) if separator else pd.read_excel(path, engine="calamine", **as_text)
    )
    assert list(frame.itertuples(index=False, name=None)) == [pytest.approx(tuple(arc)) for arc in network.arcs]
