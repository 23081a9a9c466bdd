"""The side panel's answer, the numbers at the nodes, and the runs."""

from itertools import pairwise

import networkx as nx
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import rspt_core
from rspt_core import Network, evaluate, read
from rspt_core.formats import ImportOptions
from rspt_core.model.run import Run
from rspt_gui.panels.node_measure_picker import NodeMeasurePicker
from rspt_gui.panels.runs_panel import RunsPanel
from rspt_gui.panels.scenarios.replay_panel import ReplayPanel
from rspt_gui.panels.scenarios.worst_scenarios import WorstScenarios
from rspt_gui.panels.toolbar.scenario_picker import ScenarioPicker
from rspt_gui.results.headline import find_best_bound
from tests import oracle
from tests.gui.driving import LEFT, PATIENCE, PLAIN, activate, click, finish_task, press, show, solve

CONTROL = Qt.KeyboardModifier.ControlModifier


def cells(view):
    model = view.model()
    return [
        [model.index(row, column).data() or "" for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def cards(window):
    return {card.label.text(): card.value.text() for card in window.summary.cards if card.isVisible()}


def click_row(view, row, modifier=PLAIN):
    QApplication.processEvents()
    QTest.mouseClick(view.viewport(), LEFT, modifier, view.visualRect(view.model().index(row, 0)).center())


def settle(qtbot, window):
    qtbot.waitUntil(lambda: not window.display.busy, timeout=PATIENCE)


def choose_measure(window, text):
    menu = window.findChild(NodeMeasurePicker).choices
    menu.popup(window.pos())
    (action,) = (action for action in menu.actions() if action.text() == text)
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())
    activate(window)


def test_the_head_gives_the_total_the_proof_and_three_figures(qtbot, diamond):
    summary = diamond.summary
    before = summary.headline.pos(), summary.headline.height(), diamond.side_tabs.pos()
    solve(qtbot, diamond)
    QApplication.processEvents()
    assert [label.text() for label in (summary.label, summary.headline, summary.verdict)] == [
        "Total regret",
        "7",
        "Proven optimal",
    ]
    assert cards(diamond) == {"Mean path": "4", "Worst path": "8", "Largest load": "1"}
    assert "The busiest relay is b, which serves 1 node" in summary.cards[2].toolTip()
    assert (summary.headline.pos(), summary.headline.height(), diamond.side_tabs.pos()) == before


def test_a_node_is_explained_by_bars_and_arc_by_arc_above_its_folded_fields(qtbot, diamond):
    solve(qtbot, diamond)
    click(diamond.canvas, "c")
    panel = diamond.selected
    view = panel.explanation.views[0]
    assert " ".join(panel.explanation.heading.text().split()) == "c may pay 8 where 2 would do"
    assert cells(view.table) == [
        ["s → b", "2 to 3", "3", ""],
        ["b → c", "3 to 5", "5", ""],
        ["s → a", "1 to 5", "", "1"],
        ["a → c", "1 to 7", "", "1"],
        ["Regret:  8 − 2 = 6", "", "", ""],
    ]
    path, rival = (sum(box.width() for _, box in view.bars.lay_out_bar(row)) for row in (0, 1))
    assert path == pytest.approx(4 * rival)
    assert not panel.fields.isVisible()
    QTest.mouseClick(panel.fold_button, LEFT)
    assert panel.fields.weight.isVisible()


@pytest.mark.parametrize(("hops", "rows"), [(40, 40), (210, 201)])
def test_a_long_path_fits_the_panel_and_its_rows_add_up(qtbot, window, hops, rows):
    names = [f"corridor sensor {n}" for n in range(hops + 1)]
    show(window, Network((tail, head, 1, 2) for tail, head in pairwise(names)))
    width = window.side.width()
    solve(qtbot, window, "am")
    window.document.select_names(names[-1:])
    settle(qtbot, window)
    QApplication.processEvents()
    view = window.selected.explanation.views[0]
    arcs = cells(view.table)[:-1]
    assert (len(arcs), sum(int(row[2]) for row in arcs)) == (rows, 2 * hops)
    assert view.table.verticalScrollBar().maximum() == 0
    boxes = [box for _, box in view.bars.lay_out_bar(0)]
    assert len(boxes) == hops
    assert boxes[-1].right() < view.bars.width() < window.side.width() == width


def test_nodes_show_hops_load_or_path_cost(qtbot, diamond):
    assert not diamond.findChild(NodeMeasurePicker).isVisible()
    solve(qtbot, diamond)
    for text, values in (
        ("Hops", {"a": 1, "b": 1, "c": 2}),
        ("Load", {"a": 0, "b": 1, "c": 0}),
        ("Worst path cost", {"a": 5, "b": 3, "c": 8}),
        ("Worst-case regret", {"a": 0, "b": 1, "c": 6}),
        ("Mean path cost", {"a": 3, "b": 2.5, "c": 6.5}),
    ):
        choose_measure(diamond, text)
        assert dict(diamond.canvas.scene.overlay.values) == values
    click(diamond.canvas, "c")
    assert diamond.canvas.scene.overlay.values_label == "mean path cost"


def test_nodes_show_distances_under_lower_costs(qtbot, diamond):
    solve(qtbot, diamond)
    choose_measure(diamond, "Hops")
    QTest.keyClick(diamond.findChild(ScenarioPicker).kinds, Qt.Key.Key_Down)
    graph = nx.DiGraph((arc.tail, arc.head, {"weight": arc.lower}) for arc in diamond.document.network.arcs)
    overlay = diamond.canvas.scene.overlay
    assert overlay.values_label == "distance"
    assert {"s": 0, **overlay.values} == nx.single_source_dijkstra_path_length(graph, "s")
    regrets = oracle.regrets(diamond.document.network, overlay.tree)
    assert (diamond.summary.source.text(), diamond.summary.headline.text()) == (
        "Shortest paths at lower costs",
        f"{sum(regrets.values()):g}",
    )
    assert diamond.summary.verdict.text() == f"Gap {100 * (1 - 7 / sum(regrets.values())):.2f} %"
    choose_measure(diamond, "Worst-case regret")
    assert diamond.canvas.scene.overlay.values == regrets


def test_a_tree_with_no_bound_is_measured_against_the_best_bound_of_the_same_problem(qtbot, window):
    press("Alt+6")
    document = window.document
    quick = evaluate(document.network, rspt_core.solve(document.network, "am").parent)
    document.keep_run(Run("Given", quick, document.problem))
    best = solve(qtbot, window).result
    assert quick.bound is None and best.cost < quick.cost
    gap = f"{100 * (1 - best.cost / quick.cost):.2f} %"
    runs = window.panel(RunsPanel)
    window.reveal(runs)
    click_row(runs.table, 0)
    assert [row[1:3] for row in cells(runs.table)] == [[f"{quick.cost:g}", gap], [f"{best.cost:g}", "optimal"]]
    assert window.summary.verdict.text() == f"Gap {gap}"
    window.canvas.setFocus()
    click(window.canvas, window.document.network.arcs[0][:2])
    press("Ctrl+Shift+X")
    assert find_best_bound(window.document) is None


def test_run_all_after_a_proof_measures_against_it_and_leaves_out_the_flow_model(qtbot, window, shared):
    show(window, read(shared / "data/karasan/K-200-200-0.9-a-5.dat"))
    solve(qtbot, window)
    started = []
    window.solver.started.connect(lambda request: started.append(request.algorithm.name))
    press("Ctrl+R")
    qtbot.waitUntil(lambda: "exact" in started and not window.solver.running, timeout=PATIENCE)
    assert ("vnd" in started, "milp" in started) == (True, False)
    for _, cost, gap, _ in cells(window.panel(RunsPanel).table):
        assert gap == ("optimal" if cost == "25769" else f"{100 * (1 - 25769 / int(cost)):.2f} %")
    assert (window.summary.headline.text(), window.summary.verdict.text()) == ("25769", "Proven optimal")


def compare_exact_with(qtbot, window, other):
    trees = [solve(qtbot, window, algorithm).result for algorithm in (other, "exact")][::-1]
    runs = window.panel(RunsPanel)
    window.reveal(runs)
    click_row(runs.table, 0, CONTROL)
    settle(qtbot, window)
    return trees, runs.differences


def test_a_comparison_lists_the_nodes_that_differ(qtbot, window):
    press("Alt+2")
    trees, differences = compare_exact_with(qtbot, window, "am")
    before, after = (oracle.regrets(window.document.network, tree.parent) for tree in trees)
    differing = {
        node for node in before if (before[node], trees[0].parent[node]) != (after[node], trees[1].parent[node])
    }
    assert differing
    assert {row[0]: row[2] for row in cells(differences)} == {n: f"{before[n]:g} → {after[n]:g}" for n in differing}
    click_row(differences, 0)
    assert window.document.selected_names == [cells(differences)[0][0]]


def test_a_comparison_explains_a_clicked_node_under_both_trees(qtbot, window, shared):
    show(window, read(shared / "data/karasan/K-100-200-0.9-a-5.dat"))
    trees, _ = compare_exact_with(qtbot, window, "au")
    window.canvas.zoom_to_node(window.document.structure.index["57"])
    click(window.canvas, "57")
    settle(qtbot, window)
    panel, overlay = window.selected.explanation, window.canvas.scene.overlay
    assert (overlay.node_texts["57"], panel.heading.text()) == ("3 → 3", "Regret of 57: 3 → 3")
    for view, tree in zip(panel.views, trees, strict=True):
        assert view.bars.isVisible()
        arcs = list(pairwise(tree.path("57")))
        assert [segment.arc for segment in view.bars.bars[0].segments] == arcs
        assert arcs in [list(highlight.arcs) for highlight in overlay.highlights]


def test_the_side_panel_gives_the_figures_of_a_replayed_tree(qtbot, window, shared):
    window.files.open(shared / "data/k7/6tisch_grenoble.k7.gz", ImportOptions(root="0"))
    finish_task(qtbot, window)
    solve(qtbot, window, "am")
    click(window.canvas, "8")
    replay = window.panel(ReplayPanel)
    window.reveal(replay)
    qtbot.waitUntil(lambda: replay.replay is not None, timeout=PATIENCE)
    click_row(replay.table, list(replay.table.rows).index("mrhof"))
    settle(qtbot, window)
    score, summary, selected = replay.replay.scores["mrhof"], window.summary, window.selected
    assert (summary.source.text(), summary.headline.text()) == ("RPL with MRHOF", f"{score.mean:.4g}")
    assert cards(window)["Switches"] == str(score.switches)
    assert selected.facts.heading.text().endswith(f" {score.worst_by_node['8']:.4g}")
    assert selected.facts.facts.text() == f"Its parent is {score.parent['8']}."
    assert not any(part.isVisible() for part in (selected.explanation, window.panel(WorstScenarios)))
    assert {row[0]: row[1] for row in cells(window.node_table.view)}.items() >= score.parent.items()
