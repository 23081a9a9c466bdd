"""Parses the arguments of `rspt`, runs the command, and turns errors into messages and exit codes.

Each module in `commands` has `add_arguments(parser)` and `run(arguments) -> int`.
"""

import argparse
import errno
import importlib
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TextIO

from rspt_core.cli.flags import in_command_words
from rspt_core.cli.interrupt import exit_soon_after_ctrl_c
from rspt_core.cli.notes import add_verbose_argument, print_log
from rspt_core.model.errors import InputError, RsptError
from rspt_core.support.early_interrupt import INTERRUPTED
from rspt_core.version import VERSION

COMMANDS = {
    "solve": "find the tree of least total worst-case regret",
    "evaluate": "check a tree and give its regrets",
    "convert": "write a network in another format",
    "generate": "make a random network",
    "bench": "compare algorithms on files",
    "tradeoff": "find the trees that are best for some caution, and what each costs on average",
    "whatif": "rank node failures, links to make reliable, further roots, and the best few changes",
    "replay": "build trees on the first part of a trace and score them on the rest",
    "mark": "score handed-in exercises against the originals",
}


def run_command(argv: Sequence[str] | None) -> int:
    """Run a command and give its exit code. Without `argv` this is the program itself, which Ctrl-C ends at once."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a redirected output in its old code page, which lacks most non-ASCII letters.
            redirected = sys.platform == "win32" and not (stream.isatty() or os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding="utf-8" if redirected else None, errors="backslashreplace")
    try:
        try:
            return _run(argv)
        finally:
            if sys.stdout:
                sys.stdout.flush()  # a full disk shows only now
    except RsptError as error:
        _print_error(in_command_words(error.message))
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        if argv is None:
            os._exit(INTERRUPTED)  # Python's own exit would wait for threads that are still solving
        return INTERRUPTED
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            _print_error(_describe_os_error(error))
        _discard_unwritten(sys.stdout)
        return 1
    finally:
        _discard_unwritten(sys.stderr)


def _run(argv: Sequence[str] | None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(prog="rspt", description="Robust shortest path trees.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"RSPT Studio {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        add_verbose_argument(command)
        if words[:1] == [name]:
            module = importlib.import_module(f"{__package__}.commands.{name}")
            module.add_arguments(command)
    arguments = parser.parse_args(words)
    if argv is None:
        exit_soon_after_ctrl_c()
    with print_log(arguments):
        return int(module.run(arguments))


def _describe_os_error(error: OSError) -> str:
    cause = (error.strerror or str(error)).lower()
    if error.filename:
        return f"{error.filename}: {cause}"
    return f"cannot write the output: {cause}" if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) else cause


def _print_error(message: str) -> None:
    with suppress(OSError):
        print(f"rspt: {message}", file=sys.stderr)


def _discard_unwritten(stream: TextIO | None) -> None:
    """Discard output that cannot be flushed, so that the flush at exit does not fail again."""
    if stream:
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
