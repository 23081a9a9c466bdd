"""A chart at one size. Margins are measured from the words, so none is clipped and none lies on another."""

from collections.abc import Iterator

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.common.theme import Theme
from rspt_gui.drawing.primitives.shapes import Box, Discs, Figure, Shape, Strokes, Text
from rspt_gui.drawing.primitives.text import LINE_HEIGHT, shortened, text_width
from rspt_gui.plots.chart.parts import Axis, Bars, Chart, Curve, Dots, Mark, Stripe, Values
from rspt_gui.plots.chart.ticks import ticks_of

_EDGE, _GAP = 8, 5
_LEAST_BAR = 2.0  # pixels; narrower bars are merged


class ChartLayout:
    """`figure` has the shapes, and `value_at` leads back from a pixel to the data."""

    def __init__(self, chart: Chart, width: float, height: float, size: int, theme: Theme) -> None:
        self._chart, self._width, self._size, self._theme = chart, width, size, theme
        self._line = line = size * LINE_HEIGHT
        self._x, self._y = _opened(chart.x), _opened(chart.y)
        heading, below_heading = self._heading()
        self._top = below_heading + (line if chart.callouts else line / 2)
        self._bottom = max(height - (2.4 if chart.x.title else 1.4) * line, self._top + 1)
        levels = ticks_of(self._y, (self._bottom - self._top) / (1.4 * line))
        self._left = _EDGE + _GAP + max((text_width(words, size) for words in levels.values()), default=0)
        self._right = max(width - _EDGE, self._left + 1)
        marks = [shape for mark in chart.marks for shape in self._shapes(mark)]
        shapes = [*self._levels(levels), *marks, *self._foot(), *self._callouts(), *heading]
        self.figure = Figure(width, height, theme.paper, shapes)

    def value_at(self, pixel: float) -> float:
        return self._x.least + (pixel - self._left) / (self._right - self._left) * (self._x.most - self._x.least)

    def across(self, values: Values) -> Floats:
        share = (np.asarray(values, dtype=float) - self._x.least) / (self._x.most - self._x.least)
        return self._left + share.clip(0, 1) * (self._right - self._left)

    def down(self, values: Values) -> Floats:
        share = (np.asarray(values, dtype=float) - self._y.least) / (self._y.most - self._y.least)
        return self._bottom - share.clip(0, 1) * (self._bottom - self._top)

    def _heading(self) -> tuple[list[Shape], float]:
        """The title of the upright axis and the key, in as many lines as they need; and where they end."""
        shapes: list[Shape] = []
        x, y, size = float(_EDGE), 2 + self._line / 2, self._size
        for words, colour in [(self._y.title, ""), *self._chart.key.items()]:
            swatch = size if colour else 0
            words = self._fitted(words, self._width - 2 * _EDGE - swatch)
            if x > _EDGE and x + swatch + text_width(words, size) > self._width - _EDGE:
                x, y = _EDGE, y + self._line
            if colour:
                shapes.append(Box(x, y - 0.35 * size, 0.7 * size, 0.7 * size, colour))
            shapes.append(
                Text(x + swatch, y, words, size, self._theme.ink if colour else self._theme.muted, centred=False)
            )
            x += swatch + text_width(words, size) + 1.3 * size
        return shapes, y + self._line / 2

    def _levels(self, levels: dict[float, str]) -> Iterator[Shape]:
        heights = self.down(list(levels)).tolist()
        yield Strokes(np.reshape([(self._left, y, self._right, y) for y in heights], (-1, 4)), self._theme.rule, 1.0)
        for y, words in zip(heights, levels.values(), strict=True):
            left = self._left - _GAP - text_width(words, self._size)
            yield Text(left, y, words, self._size, self._theme.muted, centred=False)

    def _foot(self) -> Iterator[Shape]:
        size, muted, room = self._size, self._theme.muted, self._right - self._left
        yield Strokes(np.array([[self._left, self._bottom, self._right, self._bottom]]), self._theme.faint_arc, 1.0)
        widest = text_width(self._x.label(0), size) + size if self._x.label else 0
        ticks = ticks_of(self._x, room / max(widest, 5 * size))
        places, taken = self.across(list(ticks)), 0.0
        slot = np.diff(places).min(initial=room) - _GAP
        for x, words in zip(places.tolist(), ticks.values(), strict=True):
            words = self._fitted(words, max(slot, 4 * size))
            half = text_width(words, size) / 2
            middle = min(max(x, half + 2), self._width - half - 2)
            if middle - half >= taken:
                taken = middle + half + _GAP
                yield Strokes(np.array([[x, self._bottom, x, self._bottom + 3]]), self._theme.faint_arc, 1.0)
                yield Text(middle, self._bottom + 0.78 * self._line, words, size, muted)
        if self._x.title:
            title = self._fitted(self._x.title, room)
            yield Text(self._left + room / 2, self._bottom + 1.78 * self._line, title, size, muted)

    def _callouts(self) -> Iterator[Shape]:
        placed: list[tuple[float, float, float]] = []
        for callout in self._chart.callouts:
            words = self._fitted(callout.text, self._right - self._left)
            half, level = text_width(words, self._size) / 2, float(self.down([callout.y])[0])
            x = min(max(float(self.across([callout.x])[0]), self._left + half), self._right - half)
            for y in (level - self._line / 2, level + 0.6 * self._line):
                clear = all(abs(x - a) >= half + reach + 2 or abs(y - b) >= self._line for a, b, reach in placed)
                if clear and y <= self._bottom - 0.4 * self._line:
                    placed.append((x, y, half))
                    yield Text(x, y, words, self._size, callout.colour)
                    break

    def _fitted(self, words: str, room: float) -> str:
        words = " ".join(words.split())
        most, fitted = len(words), words
        while most > 4 and (needed := text_width(fitted, self._size)) > room:
            most = max(4, min(most - 1, int(most * room / needed)))
            fitted = shortened(words, most)
        return fitted

    def _shapes(self, mark: Mark) -> Iterator[Shape]:
        match mark:
            case Bars():
                yield from self._bars(mark)
            case Curve():
                points = np.column_stack((self.across(mark.x), self.down(mark.y)))
                if len(points) == 1:
                    points = points + np.array([[0, 0], [4, 0]])
                rows = np.hstack((points[:-1], points[1:]))
                yield Strokes(rows, mark.colour, mark.width, (3, 3) if mark.dashed else ())
            case Dots():
                points = np.unique(np.column_stack((self.across(mark.x), self.down(mark.y))).round(), axis=0)
                yield Discs(points, 2.5 if len(points) < 60 else 1.5, [mark.colour] * len(points))
            case Stripe():
                (left, right), (bottom, top) = (self._left, self._right), (self._bottom, self._top)
                if mark.upright:
                    left, right = self.across(mark[:2]).tolist()
                else:
                    bottom, top = self.down(mark[:2]).tolist()
                if min(right - left, bottom - top) < 2:
                    yield Strokes(np.array([[left, top, right, bottom]]), mark.colour, 1.5, opacity=0.7)
                else:
                    yield Box(left, top, right - left, bottom - top, mark.colour, opacity=0.2)

    def _bars(self, bars: Bars) -> Iterator[Shape]:
        x, ends, base = self.across(bars.x), self.down(bars.heights), float(self.down([0])[0])
        width = bars.width * (self._right - self._left) / (self._x.most - self._x.least)
        shown = np.arange(len(x))
        if width < _LEAST_BAR:
            # The longest bar of each stretch stands for the others.
            shown, width = np.argsort(-np.abs(ends - base), kind="stable"), _LEAST_BAR
            x = x // width * width + width / 2
            shown = shown[np.unique(x[shown], return_index=True)[1]]
        for bar in shown[ends[shown] != base].tolist():
            top, length = min(ends[bar], base), abs(ends[bar] - base)
            yield Box(x[bar] - width / 2, top, width, length, bars.colours[bar], bars.outline if width > 6 else "")


def _opened(axis: Axis) -> Axis:
    """An axis over a single value is given some room."""
    if axis.most - axis.least > 1e-12 * abs(axis.most):
        return axis
    return axis._replace(most=axis.least + max(1, 1e-9 * abs(axis.least)))
