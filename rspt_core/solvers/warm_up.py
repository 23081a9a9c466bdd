"""Fills the kernel cache by solving two tiny networks. `engine` runs this in a child process."""

from rspt_core.child import exit_with_parent
from rspt_core.kernels import engine
from rspt_core.network import Network
from rspt_core.solvers import solve


def main() -> None:
    exit_with_parent()
    engine.enable("paths")
    solve(Network([(0, 1, 1, 2)]), "am")
    engine.marker("paths").touch()
