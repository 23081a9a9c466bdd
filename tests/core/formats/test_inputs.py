"""One small network, as different people would save it."""

import pytest

from rspt_core import read

DIAMOND = {("s", "a", 1, 5), ("s", "b", 2, 3), ("a", "b", 1, 1), ("a", "c", 1, 6), ("b", "c", 3, 5)}


@pytest.mark.parametrize(
    ("name", "cost", "root"),
    [
        ("plain.csv", 7, "s"),
        ("spreadsheet.csv", 3.5, "Portão"),
        ("child-parent.tsv", 7, "s"),
        ("observations.csv", 7, "s"),
        ("names.csv", 7, "NA"),
        ("no-header.txt", 7, "s"),
        ("exponents.gml", 0.007, "s"),
        ("defaults.graphml", 7, "s"),
        ("labels.gv", 7, "s"),
        ("version-1.rspt", 7, "s"),
    ],
)
def test_a_clear_file_is_solved_with_no_flag(rspt, samples, name, cost, root):
    result = rspt("solve", samples / name, "--json").json
    assert (result["cost"], result["root"], len(result["parent"])) == (cost, root, 3)
    if cost == 7 and root == "s":
        assert set(read(samples / name).arcs) == DIAMOND


def test_names_stay_as_they_are(samples):
    assert set(read(samples / "names.csv").nodes) == {"NA", "007", "7", "=1+1, <b>x</b>"}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("island.csv", ["s, x", "--root"]),
        ("bad-endpoint.csv", ["line 4"]),
        ("bad-interval.csv", ["line 3", "above"]),
        ("bad-no-costs.csv", ["no costs", "--default-cost"]),
        ("bad-truncated.dat", ["5 arcs expected", "3 found"]),
        ("absent.csv", ["no such file"]),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(rspt, samples, name, words):
    code, out, err = rspt("solve", samples / name)
    assert (code, out) == (2, "")
    assert [word for word in (name, *words) if word not in err] == []


def test_an_island_is_listed_once_the_root_is_known(rspt, samples):
    result = rspt("solve", samples / "island.csv", "--root", "s", "--json").json
    assert (result["cost"], result["unreachable"]) == (7, ["x", "y"])


def test_only_a_dat_file_has_its_reversed_intervals_repaired(tmp_path):
    (tmp_path / "published.dat").write_text("2 1\n0 1 7 5\n0 1\n")
    network = read(tmp_path / "published.dat")
    assert network.arcs == (("0", "1", 5, 5),)
    assert "line 2" in network.notes[0]
