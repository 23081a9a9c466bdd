"""What import-linter does not see: a circle through a package's own __init__.py, and the diagram in the docs."""

import configparser
import re
from pathlib import Path

import grimp
import networkx as nx

PROJECT = Path(__file__).parents[1]


def test_no_files_import_each_other_in_a_circle():
    found = grimp.build_graph("rspt_core", "rspt_gui", cache_dir=None)
    imports = nx.DiGraph({module: found.find_modules_directly_imported_by(module) for module in found.modules})
    assert nx.has_path(imports, "rspt_gui.app", "rspt_core.model.network")
    assert [sorted(circle) for circle in nx.strongly_connected_components(imports) if len(circle) > 1] == []


def test_the_architecture_page_draws_the_layers_that_are_checked():
    rules = configparser.ConfigParser()
    rules.read(PROJECT / ".importlinter")
    checked = [rules[f"importlinter:contract:{part}"]["layers"].strip() for part in ("gui", "core")]
    drawn = re.findall(r"^│(.*)│", (PROJECT / "docs" / "architecture.md").read_text("utf-8"), re.MULTILINE)
    assert [re.findall(r"\w+", row) for row in drawn] == [
        re.findall(r"\w+", row) for row in "\n".join(checked).splitlines()
    ]
