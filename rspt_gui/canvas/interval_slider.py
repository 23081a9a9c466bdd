"""The small slider on which the ends of the selected arc's interval are dragged."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from rspt_core.evaluation.objectives import find_objective
from rspt_core.model.network import LARGEST_COST
from rspt_core.support.wording import drop_noise, format_short
from rspt_gui.canvas.surface import Surface
from rspt_gui.document.editing import edits
from rspt_gui.drawing.primitives.painter import paint_shapes
from rspt_gui.drawing.primitives.shapes import Box, Discs, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import format_interval, shorten

_WIDTH, _HEIGHT = 260, 58
_MARGIN = 10  # from the edge of the canvas
_LEFT, _RIGHT, _TRACK_Y = 20.0, _WIDTH - 20.0, 40.0
_KNOB = 7.0
_SMALLEST_TOP = 1e-300


class IntervalSlider(QWidget):
    """Floats at the top of the canvas while one arc is selected.

    Moving a knob edits the document, so that Live follows it, and a whole drag is undone as one step. Each edit waits
    until the last one has been painted; otherwise a steady drag would cancel every Live run before it had a tree.
    """

    def __init__(self, canvas: Surface) -> None:
        super().__init__(canvas)
        self.setFixedSize(_WIDTH, _HEIGHT)
        self.setAccessibleName("Interval of the selected arc")
        self.setToolTip("Drag either end of the interval. With Live on, the tree follows.")
        self.setCursor(Qt.CursorShape.SizeHorCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._canvas, self._document = canvas, canvas.document
        self._row = -1
        self._top = 1.0  # the cost at the right end of the track, which stays during a drag
        self._drag: object = None  # the series of the drag's edits
        self._fixed = 0.0  # the end that is not being dragged
        self._grip = 0.0  # pixels from the pointer to the knob that it holds
        self._wanted_cost = 0.0  # where the pointer last put that knob
        self._unpainted = False  # whether the last edit has yet to reach the screen
        self._catching_up = QTimer(self, singleShot=True)
        self._catching_up.timeout.connect(self._apply_drag)
        self.hide()

    def follow_selection(self, *, wanted: bool) -> None:
        """Show the slider if it is `wanted` and one arc with an interval is selected, and else hide it."""
        selection, structure = self._document.selection, self._document.structure
        row = int(selection.arcs[0]) if wanted and len(selection) == len(selection.arcs) == 1 else -1
        if row < 0 or row in structure.uncosted or not find_objective(structure.rules).uses_intervals:
            self._row, self._drag = -1, None
            self.hide()
            return
        if row != self._row:
            self._row, self._drag = row, None
        if self._drag is None:
            self._top = _choose_top(float(structure.costs[row, 1]) or float(np.nanmax(structure.costs)) or 1.0)
            if not (self.isVisible() and self.underMouse()):
                self._find_room()
        self.show()
        self.update()

    def locate(self, cost: float) -> float:
        """Return the x at which a cost lies on the track."""
        return _LEFT + (_RIGHT - _LEFT) * cost / self._top

    def paintEvent(self, event: QPaintEvent) -> None:
        """Paint the card with the arc's name, its interval and the track."""
        if self._unpainted and self._canvas.shows_scene:
            self._unpainted = False
            self._catching_up.start()
        if self._row not in range(len(self._document.structure.ends)):
            return
        theme, arc = self._canvas.scene.theme, self._document.structure.arc(self._row)
        lower, upper = self.locate(arc.lower), self.locate(arc.upper)
        title = f"{shorten(arc.tail, 8)} → {shorten(arc.head, 8)}:  {format_interval(arc.lower, arc.upper)}"
        shapes: list[Shape] = [
            Box(0.5, 0.5, _WIDTH - 1, _HEIGHT - 1, theme.panel, theme.rule, corner=8),
            Text(_LEFT, 17, "0", 11, theme.muted),
            Text(_RIGHT, 17, format_short(self._top), 11, theme.muted),
            Text(_WIDTH / 2, 17, title, 13, theme.ink),
            Strokes(np.array([[_LEFT, _TRACK_Y, _RIGHT, _TRACK_Y]]), theme.rule, 4),
            Strokes(np.array([[lower, _TRACK_Y, upper, _TRACK_Y]]), theme.accent, 4),
            Discs(np.array([[lower, _TRACK_Y], [upper, _TRACK_Y]]), _KNOB, [theme.paper] * 2, theme.accent, 2),
        ]
        with QPainter(self) as painter:
            paint_shapes(painter, shapes)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Take the nearer knob. A press beside it brings it there."""
        if event.button() == Qt.MouseButton.LeftButton:
            x, interval = event.position().x(), self._document.structure.costs[self._row].tolist()
            held, self._fixed = sorted(interval, key=lambda cost: abs(self.locate(cost) - x))
            self._drag, self._grip = object(), self.locate(held) - x
            self._wanted_cost, self._unpainted = held, False
            self._canvas.setFocus()
            if abs(self._grip) > _KNOB + 2:
                self._grip = 0
                self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Set the interval. A knob that passes the other becomes the other end."""
        if self._drag is not None:
            share = min(max((event.position().x() + self._grip - _LEFT) / (_RIGHT - _LEFT), 0), 1)
            step = 10.0 ** math.floor(math.log10(self._top / 20) + 1e-9)
            self._wanted_cost = min(drop_noise(round(share * self._top / step) * step), LARGEST_COST)
            if not self._unpainted:
                self._apply_drag()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """End the drag, and lengthen the track if the interval has come near its end."""
        self._apply_drag()
        self._drag = None
        self.follow_selection(wanted=True)

    def _apply_drag(self) -> None:
        """Give the arc the interval that the pointer asks for, unless it has that already."""
        document, interval = self._document, sorted((self._wanted_cost, self._fixed))
        if self._drag is not None and interval != document.structure.costs[self._row].tolist():
            edit = edits.set_intervals(document.sketch, document.selection.arcs, np.array([interval], dtype=float))
            self._unpainted = True
            document.do(replace(edit, series=self._drag))

    def _find_room(self) -> None:
        """Move to the place along the top of the canvas that covers the fewest nodes, and not the arc itself."""
        canvas = self._canvas
        nodes = canvas.camera.to_screen(self._document.sketch.drawn)
        tail, head = nodes[self._document.structure.ends[self._row]]
        arc = np.linspace(tail, head, num=12)
        room = canvas.width() - _WIDTH - 2 * _MARGIN

        def count_covered(place: QRect) -> int:
            offsets = np.abs(np.vstack((nodes, arc)) - place.center().toTuple())
            return int((offsets < (_WIDTH / 2 + 45, _HEIGHT / 2 + 45)).all(axis=1).sum())

        places = (QRect(_MARGIN + int(share * room), _MARGIN, _WIDTH, _HEIGHT) for share in (0.5, 0, 1, 0.25, 0.75))
        self.move(min(places, key=count_covered).topLeft())


def _choose_top(upper: float) -> float:
    """Return a round cost that leaves room to raise `upper` by half or more."""
    wanted = max(1.5 * upper, _SMALLEST_TOP)
    power = 10.0 ** math.floor(math.log10(wanted))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= wanted)
