"""`rspt evaluate FILE RESULT`"""

import argparse
from pathlib import Path

from rspt_core.analysis.outcome import outcome
from rspt_core.cli.import_flags import add_import_arguments, load_from
from rspt_core.cli.report import ReportColumn, add_report_arguments, report
from rspt_core.cli.scenario_flag import add_scenario_argument, choice_from
from rspt_core.evaluation.evaluator import evaluate
from rspt_core.formats.results import read_tree
from rspt_core.model.errors import InputError
from rspt_core.model.network import Network
from rspt_core.model.result import Result
from rspt_core.support.wording import number


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a network in any format")
    parser.add_argument("tree", metavar="RESULT", type=Path, help="JSON or a table that gives each node's parent")
    add_scenario_argument(parser, "also give the regrets in one scenario")
    add_report_arguments(parser)
    add_import_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    network = load_from(arguments, arguments.file).network
    result = evaluate_file(network, arguments.tree)
    lines, extra = [f"The tree is valid. Its total worst-case regret is {number(result.cost)}."], None
    if arguments.scenario is not None:
        choice = choice_from(arguments.scenario, network, lambda: result)
        held = outcome(network, choice.costs(network), result.parent)
        lines.append(f"Its total regret {choice.phrase} is {number(held.total_regret)}.")
        extra = ReportColumn("scenario_regret", "regret in this scenario", held.regret)
    report(arguments, result, lines, extra)
    return 0


def evaluate_file(network: Network, path: Path) -> Result:
    try:
        return evaluate(network, read_tree(path, network.nodes))
    except InputError as error:
        error.file = str(path)
        raise
