"""Arranges the toolbar, the canvas and the panels, and remembers the arrangement from one start to the next."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QSizePolicy, QSplitter, QTabWidget, QWidget

from rspt_gui.canvas.controls import SubtreeBar, ZoomBar
from rspt_gui.canvas.overview import Overview
from rspt_gui.common.paths import settings
from rspt_gui.panels.plot_strip import PlotStrip
from rspt_gui.panels.selected.panel import SelectedPanel
from rspt_gui.panels.toolbar.toolbar import Toolbar
from rspt_gui.shell.panel_table import PANELS, Panel, Place
from rspt_gui.shell.parts import WindowParts
from rspt_gui.teaching.pane import TeachingPane

_WINDOW_SIZE = QSize(1366, 800)
_DECORATION = QSize(4, 32)  # the title bar and borders, whose true size is known only once the window is shown
_SIDE_WIDTH = 360
_MINIMUM_TAB_HEIGHT = 150
_LEGEND_HEIGHT = 60
_HIDING_SETTINGS = {"view.side_panel": "layout/hide side panel", "view.plots": "layout/hide plots"}
_DOWN, _ACROSS = QBoxLayout.Direction.TopToBottom, QBoxLayout.Direction.LeftToRight


class Frame(QWidget):
    """Everything between the menu bar and the status line, with each row of `PANELS` in its place."""

    def __init__(self, parts: WindowParts, notice: QWidget, pane: TeachingPane, parent: QWidget) -> None:
        """`notice` goes above the canvas. `pane` takes the side panel's place while it is in use."""
        super().__init__(parent)
        self._parts, self._commands, self._pane = parts, parts.commands, pane
        self.canvas_only = False
        self.toolbar = Toolbar(parts.commands, parts.canvas)
        self.overview = Overview(parts.canvas)
        for control in (SubtreeBar, ZoomBar):
            parts.canvas.footer.add(control(parts.canvas, parts.commands), "right")
        self.side_tabs, self.bottom_tabs = QTabWidget(), PlotStrip()
        self.side_tabs.tabBar().setDrawBase(False)
        self.side_tabs.setMinimumHeight(_MINIMUM_TAB_HEIGHT)
        self.side_tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        # The notice and the banner show and hide themselves, so a presentation hides a holder round each.
        self._notice_holder, self._banner_holder = QWidget(), QWidget()
        _fill(self._notice_holder, _DOWN, notice)
        _fill(self._banner_holder, _DOWN, parts.banner)
        self.side, self.canvas_holder, self._left_edge, body = QWidget(), QWidget(), QWidget(), QWidget()
        self._left_column = _fill(self._left_edge, _DOWN)
        self._side_column = _fill(self.side, _DOWN, self.side_tabs, stretching=self.side_tabs)
        self._middle_column = _fill(
            self.canvas_holder, _DOWN, self._notice_holder, parts.canvas, stretching=parts.canvas
        )
        rows = _split(Qt.Orientation.Vertical, self.canvas_holder, self.bottom_tabs, 1)
        self._columns = _split(Qt.Orientation.Horizontal, rows, self.side, _SIDE_WIDTH)
        _fill(body, _ACROSS, self._left_edge, self._columns, pane, stretching=self._columns)
        _fill(self, _DOWN, self.toolbar, body, stretching=body)
        self._offers: list[tuple[Callable[[bool], None], Callable[[WindowParts], object]]] = []
        for row in PANELS:
            show = self._place(row, parts.panel(row.kind))
            if row.offered:
                self._offers.append((show, row.offered))
        for command_id, key in _HIDING_SETTINGS.items():
            switch = self._commands.bind(command_id, lambda _: None, checked=not settings().value(key, False, bool))
            switch.toggled.connect(partial(self._remember_pane, key))
        pane.toggled.connect(self._show_panes)
        self.bottom_tabs.opening.connect(self._keep_drawing_in_view)
        self.bottom_tabs.set_folded(True)

    def offer_panels(self) -> None:
        """Show each panel that has something to do now, and hide the others."""
        if self.canvas_only:  # a slide's network must not close the tabs that the user had open
            return
        for show, offered in self._offers:
            show(bool(offered(self._parts)))

    def reveal(self, panel: QWidget) -> None:
        """Bring a panel into view: show its pane, unless the canvas has the screen, and turn to its tab."""
        for command_id, pane, tabs in (
            ("view.side_panel", self.side, self.side_tabs),
            ("view.plots", self.bottom_tabs, self.bottom_tabs),
        ):
            if pane.isAncestorOf(panel) and not self.canvas_only:
                self._commands[command_id].setChecked(True)
            if tabs.indexOf(panel) >= 0:
                tabs.setTabVisible(tabs.indexOf(panel), True)
                tabs.setCurrentWidget(panel)
        if self.side.isAncestorOf(panel) and not self.canvas_only:
            self.side.show()
        if self.bottom_tabs.isAncestorOf(panel):
            self.bottom_tabs.set_folded(False)

    def set_canvas_only(self, canvas_only: bool) -> None:
        """Hide all but the canvas, or bring the rest back."""
        self.canvas_only = canvas_only
        self._parts.canvas.footer.set_shown(not canvas_only)
        self.offer_panels()
        self._show_panes()

    def restore_layout(self) -> None:
        """Give the window and its panes the sizes that they had when it was last closed."""
        window, stored = self.window(), settings()
        window.resize(_WINDOW_SIZE.boundedTo(window.screen().availableSize() - _DECORATION))
        for key, restore in (("geometry", window.restoreGeometry), ("columns", self._columns.restoreState)):
            if isinstance(state := stored.value(f"layout/{key}"), QByteArray):
                restore(state)
        self._show_panes()

    def save_layout(self) -> None:
        """Remember the sizes of the window and its panes, unless a presentation has changed them."""
        if not self.canvas_only:
            stored = settings()
            stored.setValue("layout/geometry", self.window().saveGeometry())
            stored.setValue("layout/columns", self._columns.saveState())

    def _place(self, row: Panel, panel: QWidget) -> Callable[[bool], None]:
        """Put a panel in its place, and return the function that shows or hides it."""
        match row.place:
            case Place.TOOLBAR_LEFT:
                self.toolbar.left.addWidget(panel)
            case Place.TOOLBAR_RIGHT:
                self.toolbar.right.addWidget(panel)
            case Place.BESIDE_LEGEND:
                self._parts.canvas.footer.add(panel, "left")
            case Place.LEFT_EDGE:
                self._left_column.addWidget(panel)
            case Place.SIDE_HEAD:
                self._side_column.insertWidget(self._side_column.indexOf(self.side_tabs), panel)
            case Place.SELECTED_SECTION:
                self._parts.panel(SelectedPanel).add_section(panel)
            case Place.SIDE_TAB:
                return partial(self._offer_side_tab, self.side_tabs.addTab(panel, row.title))
            case Place.PLOT_TAB:
                self.bottom_tabs.addTab(panel, row.title)
                return partial(self.bottom_tabs.set_offered, panel)
        return panel.setVisible

    def _offer_side_tab(self, index: int, offered: bool) -> None:
        if self.side_tabs.isTabVisible(index) != offered:
            if self.side_tabs.currentIndex() == index:
                self.side_tabs.setCurrentIndex(0)
            self.side_tabs.setTabVisible(index, offered)

    def _remember_pane(self, key: str, shown: bool) -> None:
        settings().setValue(key, not shown)
        self._show_panes()

    def _show_panes(self) -> None:
        framed, side_wanted = not self.canvas_only, self._commands["view.side_panel"].isChecked()
        # Notes take their room from the side panel. Only while that is hidden do they take the canvas's.
        column = self._side_column if side_wanted else self._middle_column
        if column.indexOf(self._banner_holder) < 0:
            column.addWidget(self._banner_holder)
        for part in (self.toolbar, self._left_edge, self._notice_holder, self._banner_holder):
            part.setVisible(framed)
        self.side.setVisible(framed and side_wanted and not self._pane.in_use)
        self.bottom_tabs.setVisible(framed and self._commands["view.plots"].isChecked())

    def _keep_drawing_in_view(self, lost_height: int) -> None:
        """Fit the drawing again if it is all in view, and the plots would cover some of it."""
        canvas = self._parts.canvas
        pixels = canvas.camera.to_screen(canvas.document.sketch.xy)
        if pixels.size and (pixels >= 0).all() and (pixels <= (canvas.width(), canvas.height())).all():
            canvas.stays_fitted |= bool(pixels[:, 1].max() > canvas.height() - lost_height - _LEGEND_HEIGHT)


def _fill(
    holder: QWidget, direction: QBoxLayout.Direction, *parts: QWidget, stretching: QWidget | None = None
) -> QBoxLayout:
    """Lay the parts out in `holder` with no gaps. The part `stretching` takes the spare room."""
    layout = QBoxLayout(direction, holder)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for part in parts:
        layout.addWidget(part, 1 if part is stretching else 0)
    return layout


def _split(direction: Qt.Orientation, main: QWidget, pane: QWidget, size: int) -> QSplitter:
    splitter = QSplitter(direction, childrenCollapsible=False, handleWidth=1)
    splitter.addWidget(main)
    splitter.addWidget(pane)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([1, size])
    return splitter
