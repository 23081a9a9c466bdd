import csv
import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from rspt_core.cli import main


@pytest.fixture(scope="session")
def shared():
    """The folder of third-party files, which cannot be redistributed."""
    if not os.environ.get("RSPT_TEST_DATA"):
        pytest.skip("RSPT_TEST_DATA does not name a folder of third-party files; see CONTRIBUTING.md")
    folder = Path(os.environ["RSPT_TEST_DATA"]).resolve()
    assert (folder / "optima.csv").exists(), f"RSPT_TEST_DATA names {folder}, which has no optima.csv"
    return folder


@pytest.fixture(scope="session")
def optima(shared):
    """The known optimum of each file there."""
    with (shared / "optima.csv").open() as table:
        return {shared / row["file"]: float(row["cost"]) for row in csv.DictReader(table)}


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).parent / "cases"


@pytest.fixture(scope="session")
def samples():
    return Path(__file__).parent / "samples"


class Printed(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def rspt(capsys):
    """Runs the command in this process."""

    def run(*words):
        try:
            code = main([str(word) for word in words])
        except SystemExit as refusal:
            code = refusal.code
        return Printed(code, *capsys.readouterr())

    return run
