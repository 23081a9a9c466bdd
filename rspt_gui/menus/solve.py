"""The Solve menu, and its buttons in the toolbar."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QActionGroup

from rspt_core.formats.pipeline.atomic import write_atomically
from rspt_core.solvers.registry import ALGORITHMS
from rspt_gui.widgets import icon, sentence, show_error
from rspt_gui.worker import Channel

if TYPE_CHECKING:
    from rspt_gui.window import Window


def install(window: "Window") -> None:
    commands, bar, solver, document = window.commands, window.solve_bar, window.solver, window.document
    add = partial(commands.add, "Solve")
    tip = "Find a tree with the chosen algorithm"
    solve = add("&Solve", bar.solve, "Ctrl+Return;Ctrl+Enter", tip=tip, enabled=lambda: document.structure.names)
    solve.setIcon(icon("play", "white"))
    solve.setIconVisibleInMenu(False)
    stop = add("S&top", solver.stop, "Ctrl+.", "stop", "End with the best tree so far", enabled=lambda: solver.running)
    live = add("&Live", bar.set_live, "Ctrl+L", "autorenew", "Solve again after each edit", checked=False)
    commands.separate("Solve")
    _add_algorithms(window)
    options = add("&Options…", bar.show_options, "Ctrl+,", "tune", "The algorithm's options, and the time limit")
    bar.add_button(options)
    bar.add_button(solve, "Solve")
    bar.add_button(stop)
    bar.add_button(live, "Live")
    commands.separate("Solve")
    add("&Clear the tree", partial(document.show_run, None), enabled=lambda: document.run)
    commands.add(
        "File/Export",
        "Flow &model…",
        partial(window.root_picker.with_root, partial(_ask_model_path, window)),
        tip="Write the integer program for another solver",
        enabled=lambda: len(document.structure.ends),
    )


def _add_algorithms(window: "Window") -> None:
    bar, menu = window.solve_bar, window.commands.menu("Solve/&Algorithm")
    group = QActionGroup(menu)
    for algorithm in ALGORITHMS.values():
        action = menu.addAction(algorithm.label, partial(bar.choose, algorithm.name))
        action.setStatusTip(algorithm.summary)
        action.setCheckable(True)
        group.addAction(action)
    menu.aboutToShow.connect(lambda: group.actions()[bar.algorithms.currentIndex()].setChecked(True))


def _ask_model_path(window: "Window") -> None:
    filters = ["LP format (*.lp)", "MPS format (*.mps)"]
    window.files.ask_path("Export the flow model", filters, window.files.stem, partial(_export_model, window))


def _export_model(window: "Window", path: Path) -> None:
    structure, plain = window.document.structure, window.solve_bar.options.values("milp")["plain"]

    def work(channel: Channel) -> None:
        from rspt_core.solvers.flow.milp import model_text  # SCIP must not delay the start

        text = model_text(structure.network, path.suffix.lower(), plain=plain)
        if not channel.stop.is_set():
            write_atomically(path, text)

    window.tasks.run(
        "Building the flow model",
        work,
        lambda _: window.say(f"Wrote {path}"),
        lambda error: show_error(window, "Cannot export the model", sentence(str(error))),
    )
