import csv

import pytest


@pytest.mark.parametrize("jobs", ["1", "all"])
def test_one_bad_file_does_not_end_the_run(rspt, cases, samples, tmp_path, jobs):
    files = cases / "diamond.dat", samples / "bad-truncated.dat", cases / "coupled.dat"
    code, out, _ = rspt("bench", *files, "--algorithms", "am,exact", "--jobs", jobs, "--csv", "-o", tmp_path / "b.csv")
    rows = list(csv.DictReader(out.splitlines()))
    assert code == 2
    assert rows == list(csv.DictReader((tmp_path / "b.csv").read_text("utf-8-sig").splitlines()))
    assert list(rows[0]) == ["file", "algorithm", "status", "cost", "bound", "gap", "seconds", "error"]
    exact = {row["file"]: row for row in rows if row["algorithm"] == "exact"}
    assert [exact[str(file)]["cost"] for file in files] == ["7", "", "30"]
    assert "5" in exact[str(files[1])]["error"]


def test_the_table_has_a_row_for_each_algorithm(rspt, cases):
    code, out, _ = rspt("bench", cases / "coupled.dat", "--algorithms", "all")
    assert code == 0
    assert sum("coupled.dat" in line for line in out.splitlines()) == 8
