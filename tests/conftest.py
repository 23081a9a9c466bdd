import csv
import json
import os
from pathlib import Path
from typing import NamedTuple

import pytest

from rspt_core.cli import main

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of instance files that cannot be redistributed. CI has it, so there its absence is a failure."""
    if not (SHARED / "optima.csv").exists():
        if os.environ.get("RSPT_REQUIRE_SHARED"):
            pytest.fail(f"{SHARED} is missing")
        pytest.skip("the folder ../shared with third-party instance files is absent")
    return SHARED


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
