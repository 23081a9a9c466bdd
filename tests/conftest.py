import os
from pathlib import Path

import pytest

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
def cases():
    return Path(__file__).parent / "cases"
