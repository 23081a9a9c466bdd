"""Finds each label a place where it covers no node and no other label."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from rspt_core.model.arrays import Floats
from rspt_gui.drawing.primitives.curves import Points

Rectangle = tuple[float, float, float, float]  # left, top, right, bottom


class Placer:
    """Keeps track of the room that is taken.

    Rectangles are filed in square cells, so that a test looks only at its neighbours.
    """

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._taken: defaultdict[tuple[int, int], list[tuple[Rectangle, int | None]]] = defaultdict(list)

    def take(self, rectangle: Rectangle, node: int | None = None) -> None:
        for cell in self._cells(rectangle):
            self._taken[cell].append((rectangle, node))

    def place(self, centres: Iterable[complex], width: float, height: float, node: int = -1) -> complex | None:
        """Take the first free place, if there is one. A label may touch the `node` that it belongs to."""
        for centre in centres:
            x, y = centre.real, centre.imag
            rectangle = (x - width / 2, y - height / 2, x + width / 2, y + height / 2)
            if self._is_free(rectangle, node):
                self.take(rectangle)
                return centre
        return None

    def _is_free(self, rectangle: Rectangle, node: int) -> bool:
        left, top, right, bottom = rectangle
        for cell in self._cells(rectangle):
            for other, owner in self._taken.get(cell, ()):
                if left < other[2] and other[0] < right and top < other[3] and other[1] < bottom and owner != node:
                    return False
        return True

    def _cells(self, rectangle: Rectangle) -> list[tuple[int, int]]:
        left, top, right, bottom = rectangle
        cell = self._cell
        rows = range(int(top // cell), int(bottom // cell) + 1)
        return [(column, row) for column in range(int(left // cell), int(right // cell) + 1) for row in rows]


def lines_covered(centres: Points, width: float, height: float, samples: Points) -> Floats:
    """For a label at each centre, how many lines it would hide. Each row of `samples` lies along one line."""
    span = np.abs(centres - centres[0]).max() + width + height
    line, place = np.nonzero(np.abs(samples - centres[0]) < span)
    apart = centres[:, None] - samples[line, place]
    label, point = np.nonzero((np.abs(apart.real) < 0.55 * width) & (np.abs(apart.imag) < 0.6 * height))
    covered = np.zeros((len(centres), len(samples)), dtype=bool)
    covered[label, line[point]] = True
    return covered.sum(axis=1)
