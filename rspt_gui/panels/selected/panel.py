"""The Selected tab itself: a scrolling column of sections, each of which hides while it has nothing to say."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QToolButton, QVBoxLayout, QWidget

from rspt_gui.canvas.view import Canvas
from rspt_gui.common.batching import once_per_batch
from rspt_gui.common.commands import Commands
from rspt_gui.common.style import MARGIN
from rspt_gui.common.widgets import icon
from rspt_gui.panels.selected.arc_facts import ArcFacts
from rspt_gui.panels.selected.explain_panel import ExplainPanel
from rspt_gui.panels.selected.fields import SelectionFields
from rspt_gui.panels.selected.node_facts import NodeFacts
from rspt_gui.panels.selected.overview import Overview
from rspt_gui.results.display import ResultDisplay


class SelectedPanel(QWidget):
    """The Selected tab: explains what is selected, and below that edits it.

    Under an explanation the fields are folded away, until the user opens or uses them. Only a single node has an
    explanation, so the fields of any other selection come first.
    """

    def __init__(self, display: ResultDisplay, canvas: Canvas, commands: Commands) -> None:
        super().__init__()
        self._display = display
        self._keep_open = False
        self.setAccessibleName("Selected")
        body = QWidget()
        self._column = QVBoxLayout(body)
        self._column.setContentsMargins(MARGIN, 12, MARGIN, 8)
        self._column.setSpacing(10)
        self._column.addStretch()
        self.overview = Overview(display, canvas, body)
        self.explanation = ExplainPanel(display, commands["playback.regret"])
        self.facts, self.arc_facts = NodeFacts(display), ArcFacts(display)
        for section in (self.overview, self.explanation, self.facts, self.arc_facts):
            self.add_section(section)
        self.scroll_area = QScrollArea(widgetResizable=True)
        self.scroll_area.setFrameShape(QFrame.Shape.NoFrame)
        self.scroll_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroll_area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.scroll_area.setWidget(body)
        self.fields = SelectionFields(display.document)
        self.fold_button = QToolButton(autoRaise=True)
        self.fold_button.setText("Name, weight and rules")
        self.fold_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.fold_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._footer, self._fields_holder = QFrame(), QWidget()
        self._lay_out()
        self.fields.finished.connect(canvas.setFocus)
        self.fields.used.connect(self._hold_open)
        self.fold_button.clicked.connect(self._toggle_fields)
        display.changed.connect(self._refresh_footer)
        display.document.selection_changed.connect(self._refresh_footer)
        display.document.selection_changed.connect(self._scroll_to_top)
        self._refresh_footer()

    def add_section(self, section: QWidget) -> None:
        """Add a widget under the other sections, and above the fields."""
        self._column.insertWidget(self._column.count() - 1, section)

    def _lay_out(self) -> None:
        holder = QVBoxLayout(self._fields_holder)
        holder.setContentsMargins(0, 4, 0, 4)
        holder.addWidget(self.fields)
        self._footer.setObjectName("properties")
        footer = QVBoxLayout(self._footer)
        footer.setContentsMargins(MARGIN, 6, MARGIN, 6)
        footer.setSpacing(0)
        footer.addWidget(self.fold_button, 0, Qt.AlignmentFlag.AlignLeft)
        footer.addWidget(self._fields_holder)
        column = self._outer = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.scroll_area, 1)
        column.addWidget(self._footer)

    def _scroll_to_top(self) -> None:
        self.scroll_area.verticalScrollBar().setValue(0)

    def _hold_open(self) -> None:
        self._keep_open = True

    def _toggle_fields(self) -> None:
        self._keep_open = not self._keep_open
        self._refresh_footer()

    @once_per_batch
    def _refresh_footer(self) -> None:
        selection, explaining = self._display.document.selection, not self.explanation.isHidden()
        self._footer.setVisible(bool(selection.nodes.size or selection.arcs.size))
        one_node = selection.nodes.size == 1 and not selection.arcs.size
        self._outer.setDirection(QVBoxLayout.Direction.TopToBottom if one_node else QVBoxLayout.Direction.BottomToTop)
        self.fold_button.setVisible(explaining)
        self.fold_button.setIcon(icon("chevron-down" if self._keep_open else "chevron-right"))
        self._fields_holder.setVisible(self._keep_open or not explaining)
