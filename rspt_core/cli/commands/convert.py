"""`rspt convert IN OUT`"""

import argparse
import sys
from pathlib import Path

from rspt_core.cli.import_flags import add_import_arguments, load_from
from rspt_core.formats import FORMATS, Project, losses, save
from rspt_core.formats.registry import format_to_write
from rspt_core.support.wording import count


def add_arguments(parser: argparse.ArgumentParser) -> None:
    suffixes = ", ".join(entry.suffixes[0] for entry in FORMATS.values() if entry.writable)
    parser.add_argument("input", metavar="IN", type=Path, help="a network in any format")
    parser.add_argument("output", metavar="OUT", type=Path, help=f"the file to write: {suffixes}")
    add_import_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    format_to_write(arguments.output)  # a wrong suffix is better known before a long load
    save_and_report(load_from(arguments, arguments.input, need_root=False), arguments.output)
    return 0


def save_and_report(project: Project, path: Path) -> None:
    save(project, path)
    if lost := losses(project, path):
        print(f"{path}: note: {format_to_write(path).label} files do not keep {'; '.join(lost)}.", file=sys.stderr)
    network = project.network
    root = "no root" if network.root is None else f"root {network.root}"
    print(f"Wrote {path}: {count(len(network.nodes), 'node')}, {count(len(network.arcs), 'arc')}, {root}.")
