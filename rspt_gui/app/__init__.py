"""Start-up. Importing this package needs only the standard library, since `run.py` uses `system_check`."""

from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `rspt-gui` command and return its exit code."""
    from rspt_gui.app import command_line

    return command_line.main(argv)
