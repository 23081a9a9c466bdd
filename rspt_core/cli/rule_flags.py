"""The flags that set rules, shared by every command that reads a network."""

import argparse
import os
from dataclasses import replace
from pathlib import Path

from rspt_core.cli.import_flags import load_from
from rspt_core.formats import Project
from rspt_core.formats.weights import read_weights
from rspt_core.model.errors import InputError
from rspt_core.model.problem import Problem
from rspt_core.model.rules import RULE_KEYWORDS, UNCERTAINTIES


def add_rule_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("rules", "They are added to the rules that a .rspt file holds.")
    add = group.add_argument
    add(
        "--uncertainty",
        choices=UNCERTAINTIES,
        help="regret over all costs within the intervals (default), or over the file's own scenarios",
    )
    add(
        "--worst-share",
        metavar="PERCENT",
        type=lambda text: text.removesuffix("%"),
        help="with scenarios: a node's regret is the mean of this share of its worst ones (tables: 0; traces: 25)",
    )
    add("--extra-root", metavar="NODE", action="append", help="a further root; repeatable")
    add(
        "--weight",
        metavar=("NODE", "W"),
        nargs=2,
        action="append",
        help="how much a node's regret counts: 1 by default, 0 for a mere relay; repeatable",
    )
    add("--weights", metavar="TABLE", type=Path, help="a table with the columns node and weight")
    add("--target", metavar="NODE", help="only this node counts: the robust shortest path")
    for flag, verb in (("--pin", "must"), ("--forbid", "must not")):
        add(flag, metavar=("TAIL", "HEAD"), nargs=2, action="append", help=f"the tree {verb} have this arc; repeatable")
    add("--off", metavar="NODE", action="append", help="the node has failed; repeatable")


def with_rules(project: Project, arguments: argparse.Namespace) -> Project:
    """The project under its own rules and those of the flags. Its network is a `Problem` if a flag is given."""
    keywords = {name: value for name in RULE_KEYWORDS if (value := getattr(arguments, name)) is not None}
    if not keywords:
        return project
    if "weights" in keywords:
        keywords["weights"] = read_weights(keywords["weights"], project.network.nodes)
    return replace(project, network=Problem.of(project.network).with_keywords(**keywords))


def load_with_rules(arguments: argparse.Namespace, path: str | os.PathLike[str], *, need_root: bool = True) -> Project:
    """Load a file as the import flags say, and add the rules of the flags."""
    project = load_from(arguments, path, need_root=need_root)
    try:
        return with_rules(project, arguments)
    except InputError as error:
        error.file = error.file or os.fspath(path)
        raise
