"""The `rspt` command. Importing this package loads next to nothing, so that `main` can take over Ctrl-C first."""

import atexit
import gc
from collections.abc import Sequence

from rspt_core.support.early_interrupt import exit_at_once_on_ctrl_c


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and give its exit code. Without `argv` this is the program itself, which Ctrl-C ends at once."""
    if argv is None:
        exit_at_once_on_ctrl_c()
        atexit.register(gc.freeze)  # or Python searches every loaded library for garbage on its way out
    from rspt_core.cli.dispatch import run_command

    return run_command(argv)
