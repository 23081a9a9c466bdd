import pytest

from rspt_core.solvers.warm_up import warm_up


@pytest.fixture(scope="session", autouse=True)
def compiled():
    """Small networks would otherwise run the kernels as plain Python, and leave the compiled ones untested."""
    warm_up()
