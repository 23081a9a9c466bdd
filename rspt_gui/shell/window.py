"""The main window: puts the canvas, the panels and the commands together."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import ClassVar, cast

from PySide6.QtCore import QMimeData, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractSpinBox, QMainWindow, QWidget

from rspt_gui.canvas.view import Canvas
from rspt_gui.common.appearance import forget_closed_widgets
from rspt_gui.common.batching import once_per_batch
from rspt_gui.common.commands import Commands
from rspt_gui.common.paths import APPLICATION
from rspt_gui.common.widgets import show_error
from rspt_gui.document.document import Document
from rspt_gui.document.pictures import PICTURE_SUFFIXES
from rspt_gui.panels.banner import Banner
from rspt_gui.panels.root_picker import RootPicker
from rspt_gui.panels.runs_panel import RunsPanel
from rspt_gui.panels.selected.panel import SelectedPanel
from rspt_gui.panels.status import StatusBar
from rspt_gui.panels.summary import Summary
from rspt_gui.panels.tables import ArcTable, NodeTable
from rspt_gui.panels.task_bar import TaskBar
from rspt_gui.panels.toolbar.solve_bar import SolveBar
from rspt_gui.panels.what_if.panel import WhatIfPanel
from rspt_gui.plots.progress_plot import ProgressPlot
from rspt_gui.results.display import ResultDisplay
from rspt_gui.shell.clipboard import show_new_nodes
from rspt_gui.shell.commands import (
    arrange,
    edit,
    exercises,
    export,
    file,
    floor_plan,
    help,
    network,
    rules,
    slides,
    solve,
    teach,
    topology,
    view,
)
from rspt_gui.shell.commands.context_menu import show_context_menu
from rspt_gui.shell.commands.table import build_command_table
from rspt_gui.shell.files.chooser import FileChooser
from rspt_gui.shell.files.open_files import OpenFile
from rspt_gui.shell.files.opening import Opener
from rspt_gui.shell.files.saving import Saver
from rspt_gui.shell.files.watching import FileWatcher
from rspt_gui.shell.frame import Frame
from rspt_gui.shell.panel_table import PANELS
from rspt_gui.shell.parts import PanelT
from rspt_gui.shell.start_page.pages import Pages
from rspt_gui.slides.presentation import Presentation
from rspt_gui.tasks.interpreter import collect_all_soon
from rspt_gui.tasks.job import Job
from rspt_gui.tasks.solving import Solver
from rspt_gui.teaching.pane import TeachingPane
from rspt_gui.teaching.player import Player


class Window(QMainWindow):
    """One main window, with its own document, solver and recovery copy."""

    closing = Signal()

    _open: ClassVar[list["Window"]] = []  # nothing else holds a window without a parent

    def __init__(self) -> None:
        """Build a window with an empty document. Use `opened` to get one that stays on the screen."""
        super().__init__()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.document = Document(self)
        self.solver = Solver(self.document, self)
        self.display = ResultDisplay(self.document)  # first, so that the canvas hears of a run with its overlay ready
        self.canvas = Canvas(self.document)
        self.commands = Commands(build_command_table(), self, self.canvas, self.commit_typing)
        self.banner = Banner()
        self.tasks = TaskBar()
        self.status = StatusBar(self.canvas)
        self.root_picker = RootPicker(self.canvas, self.banner)
        self.open_file = OpenFile(self.document, self)
        self.watcher = FileWatcher(self.document)
        self.chooser = FileChooser(self.document, self.open_file, self)
        self.saver = Saver(self.document, self.chooser, self.say, self._take_stock, self)
        self.files = Opener(self.open_file, self.saver, self.tasks, self.banner, self.say)
        self.files.separate_wanted.connect(self._open_separately)
        self._panels: dict[type[QWidget], QWidget] = {}
        pane = TeachingPane()
        # Each container gets its parent before it is filled, since Qt styles a widget's whole tree anew when it moves.
        self.pages = Pages(self, self)
        self.pages.turned.connect(self.status.set_blank)
        self.setCentralWidget(self.pages)
        self.frame = Frame(self, self.watcher, pane, self.pages)
        self.pages.addWidget(self.frame)
        self.setStatusBar(self.status)
        for bar in (self.tasks, self.saver.bar):
            self.status.add_task_bar(bar)
        self.player = Player(self.display, self.canvas, pane, self.commands)
        self.presentation = Presentation(
            self.display, self.canvas, self.frame.canvas_holder, self.player, self.solver, self.commands
        )
        # Short names for the parts that are used most.
        self.side, self.side_tabs, self.bottom_tabs = self.frame.side, self.frame.side_tabs, self.frame.bottom_tabs
        self.solve_bar, self.summary = self.panel(SolveBar), self.panel(Summary)
        self.selected, self.what_if = self.panel(SelectedPanel), self.panel(WhatIfPanel)
        self.node_table, self.arc_table = self.panel(NodeTable), self.panel(ArcTable)
        self.progress_plot = self.panel(ProgressPlot)
        self._may_close = False
        self._bind_commands()
        self._connect_files()
        self._connect_panels()
        self.frame.restore_layout()
        self._refresh_controls()
        self._show_title()
        self.canvas.setFocus()

    @classmethod
    def opened(cls) -> "Window":
        """Show a new window, which lives until it is closed."""
        window = cls()
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if cls._open:
            window.move(cls._open[-1].pos() + QPoint(32, 32))
        cls._open.append(window)
        window.destroyed.connect(_free_memory)
        window.show()
        return window

    def panel(self, kind: type[PanelT]) -> PanelT:
        """Return the panel of this class. It is built from its row of `PANELS` when it is first asked for."""
        if kind not in self._panels:
            (row,) = (row for row in PANELS if row.kind is kind)
            self._panels[kind] = row.build(self)
        return cast(PanelT, self._panels[kind])

    def reveal(self, panel: QWidget) -> None:
        """Bring a panel into view."""
        self.frame.reveal(panel)

    def set_chrome_visible(self, visible: bool) -> None:
        """Hide everything but the canvas, or bring back what was hidden."""
        self.menuBar().setVisible(visible)
        self.status.setVisible(visible)
        self.frame.set_canvas_only(not visible)

    def say(self, text: str) -> None:
        """Show a passing message in the status bar."""
        self.status.say(text)

    def commit_typing(self) -> bool:
        """Enter the text that is being typed in any editor, as Enter would.

        Return False if it is refused. The editor then shows the reason and has the focus, so that it can be mended.
        """
        if isinstance(box := self.focusWidget(), QAbstractSpinBox):
            box.interpretText()
        nodes, arcs = self.node_table.view, self.arc_table.view
        fields, prompt = self.selected.fields, self.canvas.prompt
        for panel, commit, drop in (
            (self.node_table, nodes.commit_entry, nodes.drop_entry),
            (self.arc_table, arcs.commit_entry, arcs.drop_entry),
            (self.selected, fields.settle, fields.drop_entry),
            (self.canvas, prompt.commit, prompt.cancel),
        ):
            if editor := commit():
                self.reveal(panel)
                self._point_at_refused(editor, drop)
                return False
        return True

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        """Accept files that are dragged over the window."""
        if _list_files_in(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Open a dropped file, or several as snapshots of one network. A picture is a floor plan."""
        paths = _list_files_in(event.mimeData())
        pictures = [path for path in paths if path.suffix.lower() in PICTURE_SUFFIXES]
        for picture in pictures:
            floor_plan.load_floor_plan(self, picture)
        if networks := [path for path in paths if path not in pictures]:
            self.files.open_together(networks)
        if paths:
            event.acceptProposedAction()

    def _open_separately(self, paths: list[Path]) -> None:
        for place, path in enumerate(paths):
            (Window.opened() if place and not OpenFile.find(path) else self).files.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        """Ask about unsaved work; then stop every job and let go of the file."""
        if not self.saver.finish() or not (self._may_close or self._take_stock()):
            event.ignore()
            return
        if self.document.modified and not self._may_close:
            event.ignore()
            self.saver.confirm_unsaved_work(self._close_anyway)
            return
        self.closing.emit()
        self.frame.save_layout()
        jobs = self.findChildren(Job)
        for job in jobs:
            job.abandon()
        for job in jobs:
            job.close()
        self.files.recovery.close()
        self.open_file.close()
        self.watcher.stop()
        # An undo stack emits signals while it is destroyed, and the commands must not query it then.
        for stack in self.document.histories.stacks():
            stack.blockSignals(True)
        self.document.histories.blockSignals(True)
        with suppress(ValueError):
            Window._open.remove(self)

    def _point_at_refused(self, editor: QWidget, drop: Callable[[], None]) -> None:
        """Give the focus to an editor whose text was refused, or `drop` the text if the editor is out of sight.

        In a hidden column or during a presentation nobody could mend the text, and it would block Save for ever.
        """
        if editor.isVisible():
            editor.setFocus()
            self.say("What you typed cannot be entered. Correct it or press Esc to drop it, and then try again.")
            return
        text = f"“{editor.property('text')}” is not valid and its field is hidden, so it was dropped. Please try again."
        drop()
        show_error(self, "Not entered", text)

    def _take_stock(self) -> bool:
        """Bring `document.modified` up to date with the disk and the editors. False if typed text is refused."""
        self.watcher.wait()
        return self.commit_typing()

    def _close_anyway(self) -> None:
        self._may_close = True
        self.close()

    def _bind_commands(self) -> None:
        for subject in (export, edit, network, floor_plan, rules, topology, arrange, solve, help):
            subject.bind_commands(self)
        file.bind_commands(self, lambda: Window.opened().pages.show_start_page())
        exercises.bind_commands(self, self.opened)
        view.bind_commands(self, self.side_tabs)
        teach.bind_commands(self, self.presentation)
        slides.bind_commands(self, self.presentation)
        self.canvas.menu_requested.connect(partial(show_context_menu, self.commands, self.canvas))
        self.commands.refused.connect(self.say)
        self.commands.starting.connect(self._settle_editors)

    def _settle_editors(self) -> None:
        for table in (self.node_table, self.arc_table):
            table.view.commit_entry()
        self.selected.fields.settle()

    @once_per_batch
    def _refresh_controls(self) -> None:
        self.commands.refresh()
        self.frame.offer_panels()

    def _turn_to_selection(self) -> None:
        """Leave the Runs tab, which says nothing of what was clicked. The tables do, so they stay."""
        if self.side_tabs.currentWidget() is self.panel(RunsPanel):
            self.side_tabs.setCurrentWidget(self.selected)

    def _show_progress(self) -> None:
        """Open the plot of a long run. Not of a Live one, since the drawing would move in the middle of editing."""
        if (request := self.solver.request) and not request.live and self.bottom_tabs.isVisible():
            self.bottom_tabs.show_for_now(self.progress_plot)

    def _hold_picture(self, holding: bool) -> None:
        """Freeze or release all that shows the tree, so that nothing flickers between an edit and Live's tree."""
        self.canvas.setUpdatesEnabled(not holding)
        self.display.hold(holding)

    def _set_presenting(self, presenting: bool) -> None:
        self.set_chrome_visible(not presenting)
        self.canvas.set_presenting(presenting)

    def _focus_opened_document(self) -> None:
        self.canvas.setFocus()
        if len(self.document.structure.ends):
            self.root_picker.with_root()

    def _connect_files(self) -> None:
        self.document.file_changed.connect(self._show_title)
        self.files.opened.connect(self._focus_opened_document)
        self.files.recovery.failed.connect(self.say)
        self.watcher.reload_wanted.connect(self.files.reload)

    def _connect_panels(self) -> None:
        document, canvas = self.document, self.canvas
        self.display.overlay_changed.connect(canvas.set_overlay)
        canvas.escaped.connect(self.display.escape)
        canvas.refused.connect(self.say)
        canvas.node_clicked.connect(self._turn_to_selection)
        canvas.arc_clicked.connect(self._turn_to_selection)
        for table in (self.node_table, self.arc_table):
            table.nodes_pasted.connect(partial(show_new_nodes, canvas))
        self.commands["teach.hide_regrets"].toggled.connect(self.node_table.hide_regrets)
        self.presentation.toggled.connect(self._set_presenting)
        self.solve_bar.holding_changed.connect(self._hold_picture)
        self.solver.printed.connect(lambda text: self.banner.tell([text]))
        self.progress_plot.took_long.connect(self._show_progress)
        self.solver.ended.connect(self.bottom_tabs.fold_again)
        document.replaced.connect(lambda: self.bottom_tabs.set_folded(True))
        for signal in (
            self.display.changed,
            document.changed,
            document.selection_changed,
            document.run_changed,
            document.runs_changed,
            document.histories.indexChanged,
            document.slides_changed,
            self.solver.started,
            self.solver.ended,
        ):
            signal.connect(self._refresh_controls)

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – {APPLICATION}")
        self.setWindowModified(self.document.modified)


def _free_memory() -> None:
    collect_all_soon()
    QTimer.singleShot(0, forget_closed_widgets)


def _list_files_in(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
