"""The import flags, shared by every command that reads a network."""

import argparse
import os
import sys

from rspt_core.formats import ImportOptions, Project, load
from rspt_core.formats.pipeline.options import IMPORT_FLAGS, flag
from rspt_core.formats.summary import summary_lines
from rspt_core.model.errors import InputError
from rspt_core.model.network import require_root


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file", "A clear file needs none of these; a message names the one.")
    for name, choice in IMPORT_FLAGS.items():
        if name == "uncertainty":
            continue  # it is a rule too, and has its flag among those
        group.add_argument(flag(name), help=choice.help, metavar=choice.metavar or None, choices=choice.choices or None)


def options_from(arguments: argparse.Namespace) -> ImportOptions:
    return ImportOptions(**{name: getattr(arguments, name, None) for name in IMPORT_FLAGS})


def load_from(arguments: argparse.Namespace, path: str | os.PathLike[str], *, need_root: bool = True) -> Project:
    """Load a file as the flags say, and print what was understood on standard error."""
    project = load(path, options_from(arguments), extra_roots=getattr(arguments, "extra_root", None) or ())
    for line in summary_lines(project):
        print(f"{os.fspath(path)}: {line}", file=sys.stderr)
    if need_root:
        try:
            require_root(project.network)
        except InputError as error:
            error.file = os.fspath(path)
            raise
    return project
