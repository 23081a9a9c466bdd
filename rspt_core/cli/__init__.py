"""The `rspt` command. Each module in `commands` has `add_arguments(parser)` and `run(arguments) -> int`."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from rspt_core.model.errors import InputError, RsptError
from rspt_core.version import VERSION

COMMANDS = {
    "solve": "find the tree of least total worst-case regret",
    "evaluate": "check a tree and give its regrets",
    "convert": "write a network in another format",
    "generate": "make a random network",
    "bench": "compare algorithms on files",
    "replay": "build trees on the first part of a trace and score them on the rest",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy console must not crash on a node's name
    parser = argparse.ArgumentParser(prog="rspt", description="Robust shortest path trees.", allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"RSPT Studio {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.", allow_abbrev=False)
        if words[:1] == [name]:
            module = importlib.import_module(f"{__name__}.commands.{name}")
            module.add_arguments(command)
    arguments = parser.parse_args(words)
    try:
        return int(module.run(arguments))
    except RsptError as error:
        print(f"rspt: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains again as it exits
        return 1
