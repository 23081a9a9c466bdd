"""The main window: puts the canvas, the panels and the commands together."""

from contextlib import suppress
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QByteArray, QMimeData, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QSizePolicy, QSplitter, QTabWidget, QToolBar, QVBoxLayout, QWidget

from rspt_gui import menus, teaching
from rspt_gui.canvas.view import Canvas
from rspt_gui.commands import Commands
from rspt_gui.document.contents import Run
from rspt_gui.document.document import Document
from rspt_gui.files import Files
from rspt_gui.panels.banner import Banner
from rspt_gui.panels.progress_plot import ProgressPlot
from rspt_gui.panels.solve_bar import SolveBar
from rspt_gui.panels.status import StatusBar
from rspt_gui.panels.summary import Summary
from rspt_gui.panels.tables import ArcTable, NodeTable
from rspt_gui.panels.task_bar import TaskBar
from rspt_gui.places import APPLICATION, settings
from rspt_gui.rooting import RootPicker
from rspt_gui.solving import Solver
from rspt_gui.worker import Worker

_SIZE = QSize(1280, 800)
_FRAME = QSize(4, 32)  # the title bar and borders, whose true size is known only once the window is shown
_SIDE_WIDTH, _BOTTOM_HEIGHT = 320, 165
_LEAST_TABLE_HEIGHT = 150
_TOOLBAR = (("Open", "Save"), ("Undo", "Redo"), ("Select tool", "Node tool", "Arc tool"))


class Window(QMainWindow):
    """Each window has its own document, solver and recovery file."""

    closing = Signal()

    _open: ClassVar[list["Window"]] = []  # nothing else holds a window without a parent

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.document = Document(self)
        self.solver = Solver(self.document, self)
        self.canvas = Canvas(self.document)
        self.commands = Commands(self)
        self.banner = Banner()
        self.tasks = TaskBar()
        self.status = StatusBar(self.canvas)
        self.root_picker = RootPicker(self.canvas, self.banner)
        self.files = Files(self)
        self.solve_bar = SolveBar(self.solver, self.canvas, self.root_picker)
        self.summary = Summary(self.document, self.solver)
        self.side_tabs = QTabWidget(documentMode=True)
        self.bottom_tabs = QTabWidget(documentMode=True)
        self.side = _column(self.summary, self.side_tabs)
        self._hidden_chrome: list[QWidget] = []
        self._may_close = False
        self._arrange()
        menus.install(self)
        self._fill_toolbar()
        self._connect()
        teaching.install(self)
        self._restore_layout()
        self._show_title()
        self.canvas.setFocus()

    @classmethod
    def opened(cls) -> "Window":
        """A new window on the screen, which lives until it is closed."""
        window = cls()
        window.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if cls._open:
            window.move(cls._open[-1].pos() + QPoint(32, 32))
        cls._open.append(window)
        window.show()
        return window

    def add_to_toolbar(self, item: QWidget | QAction) -> None:
        """Between the tools and the algorithm."""
        if isinstance(item, QAction):
            self._toolbar.insertAction(self._solving_part, item)
        else:
            self._toolbar.insertWidget(self._solving_part, item)

    def add_side_panel(self, panel: QWidget) -> None:
        """Between the summary and the tabs."""
        column = self.side.layout()
        assert isinstance(column, QVBoxLayout)
        column.insertWidget(column.count() - 1, panel)

    def reveal(self, panel: QWidget) -> None:
        for name, pane, tabs in (
            ("Side panel", self.side, self.side_tabs),
            ("Plots", self.bottom_tabs, self.bottom_tabs),
        ):
            if pane.isAncestorOf(panel) and not self._hidden_chrome:
                pane.show()
                self.commands[name].setChecked(True)
            if tabs.indexOf(panel) >= 0:
                tabs.setCurrentWidget(panel)

    def set_chrome_visible(self, visible: bool) -> None:
        """Hide everything but the canvas, or bring back what was hidden."""
        if not visible:
            parts = (self.menuBar(), self._toolbar, self.banner, self.side, self.bottom_tabs, self.status)
            self._hidden_chrome += [part for part in parts if not part.isHidden()]
        for part in self._hidden_chrome:
            part.setVisible(visible)
        if visible:
            self._hidden_chrome = []

    def say(self, text: str) -> None:
        """A passing message."""
        self.status.say(text)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        """Further files get windows of their own."""
        for place, path in enumerate(_files_in(event.mimeData())):
            (Window.opened() if place else self).files.open(path)
            event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.document.modified and not self._may_close:
            event.ignore()
            self.files.when_safe(self._close_anyway)
            return
        self.closing.emit()
        self._save_layout()
        workers = self.findChildren(Worker)
        for worker in workers:
            worker.abandon()
        for worker in workers:
            worker.close()
        self.files.recovery.close()
        # An undo stack signals as it is destroyed, when the commands can no longer ask it anything.
        self.document.history.blockSignals(True)
        with suppress(ValueError):
            Window._open.remove(self)

    def _close_anyway(self) -> None:
        self._may_close = True
        self.close()

    def _arrange(self) -> None:
        self.side_tabs.addTab(NodeTable(self.document), "Nodes")
        self.side_tabs.addTab(ArcTable(self.document), "Arcs")
        self.progress_plot = ProgressPlot(self.solver, self.document)
        self.bottom_tabs.addTab(self.progress_plot, "Progress")
        for tabs in (self.side_tabs, self.bottom_tabs):
            tabs.tabBar().setDrawBase(False)
        self.side_tabs.setMinimumHeight(_LEAST_TABLE_HEIGHT)
        self.side_tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        stage = _column(self.tasks, self.banner, self.canvas)
        self._rows = _split(Qt.Orientation.Vertical, stage, self.bottom_tabs, _BOTTOM_HEIGHT)
        self._columns = _split(Qt.Orientation.Horizontal, self._rows, self.side, _SIDE_WIDTH)
        self.setCentralWidget(self._columns)
        self.setStatusBar(self.status)

    def _fill_toolbar(self) -> None:
        self._toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
        for group in _TOOLBAR:
            self._toolbar.addActions([self.commands[name] for name in group])
            self._toolbar.addSeparator()
        self._solving_part = self._toolbar.addSeparator()
        self._toolbar.addWidget(self.solve_bar)
        self.addToolBar(self._toolbar)

    def _connect(self) -> None:
        document = self.document
        document.file_changed.connect(self._show_title)
        self.commands.refused.connect(self.say)
        self.solver.finished.connect(self._untangle)
        self.progress_plot.took_long.connect(lambda: self.bottom_tabs.setCurrentWidget(self.progress_plot))
        for signal in (
            document.changed,
            document.selection_changed,
            document.run_changed,
            document.runs_changed,
            document.history.indexChanged,
            self.solver.started,
            self.solver.ended,
        ):
            signal.connect(self.commands.refresh)

    def _untangle(self, run: Run) -> None:
        fitted = self.canvas.stays_fitted
        if not (self.canvas.gesture or self.canvas.prompt.question):
            self.document.untangle(run)
        self.canvas.stays_fitted = fitted

    def _show_title(self) -> None:
        self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – {APPLICATION}")
        self.setWindowModified(self.document.modified)

    def _restore_layout(self) -> None:
        stored = settings()
        room = self.screen().availableSize() - _FRAME
        self.resize(_SIZE.boundedTo(room))
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("rows", self._rows.restoreState),
            ("columns", self._columns.restoreState),
        ):
            if isinstance(state := stored.value(f"layout/{key}"), QByteArray):
                restore(state)

    def _save_layout(self) -> None:
        if not self._hidden_chrome:
            stored = settings()
            stored.setValue("layout/geometry", self.saveGeometry())
            stored.setValue("layout/rows", self._rows.saveState())
            stored.setValue("layout/columns", self._columns.saveState())


def _column(*parts: QWidget) -> QWidget:
    """The last part takes the spare room."""
    holder = QWidget()
    column = QVBoxLayout(holder)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(0)
    for part in parts:
        column.addWidget(part, part is parts[-1])
    return holder


def _split(direction: Qt.Orientation, main: QWidget, pane: QWidget, size: int) -> QSplitter:
    splitter = QSplitter(direction, childrenCollapsible=False, handleWidth=1)
    splitter.addWidget(main)
    splitter.addWidget(pane)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([1, size])
    return splitter


def _files_in(data: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
