"""Collision tests between labels, nodes, notes and arcs."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np

from rspt_core.model.arrays import Flags, Floats, Ints
from rspt_gui.drawing.nodes import measure_outer_radii
from rspt_gui.drawing.notes import draw_note_box
from rspt_gui.drawing.primitives.curves import Points, sample_splines
from rspt_gui.drawing.primitives.shapes import Box
from rspt_gui.drawing.viewport import ROOT_RADIUS_RATIO, Viewport

_SAMPLE_PIXELS = 6.0
_MAX_SAMPLES = 30_000
_FAR = 24.0  # a node or line this far from a label has nothing to do with it


def draw_label_box(centre: complex, width: float, height: float, fill: str) -> Box:
    """Return the rounded rectangle behind a label."""
    return Box(centre.real - width / 2, centre.imag - height / 2, width, height, fill, corner=min(0.25 * height, 5))


class Placer:
    """Keeps track of the occupied space, so that labels can find free places.

    Each method judges a label of one size at many candidate `centres` at once.
    """

    def __init__(self, viewport: Viewport, top: float, bottom: float) -> None:
        self._viewport = viewport
        self.reach = measure_outer_radii(viewport)
        self._nodes = viewport.nodes[np.argsort(viewport.xy[viewport.nodes, 0])]
        self._node_points = viewport.points[self._nodes]
        self._widest = float(self.reach.max())
        self._taken = np.empty((64, 4))  # rows of (x, y, width, height), by their centres
        self.count = 0  # rectangles taken so far; lowering it frees the later ones
        # Edges count only while the whole network is in view, or labels would jump about as the view pans.
        minimum, maximum = np.array([0, top]), np.array([viewport.camera.width, bottom])
        xy = viewport.xy[viewport.shown]
        self._edges = (minimum, maximum) if ((xy >= minimum) & (xy <= maximum)).all() else None
        for note in viewport.scene.notes:
            box = draw_note_box(viewport, note)
            self.reserve(complex(box.x + box.width / 2, box.y + box.height / 2), box.width + 4, box.height + 4)
        for root in viewport.marks.roots.tolist():
            self.reserve(viewport.points[root], *[2 * viewport.reach[root] / ROOT_RADIUS_RATIO] * 2)

    def reserve(self, centre: complex, width: float, height: float) -> None:
        """Mark a rectangle as occupied."""
        if self.count == len(self._taken):
            self._taken = np.vstack((self._taken, self._taken))
        self._taken[self.count] = centre.real, centre.imag, width, height
        self.count += 1

    def is_free(self, centres: Points, width: float | Floats, height: float) -> Flags:
        """Return for each centre whether the label is clear of notes, other labels and the picture's edges."""
        x, y, widths, heights = self._taken[: self.count].T
        across = np.abs(centres.real[:, None] - x) < (widths + np.reshape(width, (-1, 1))) / 2 + 1
        free: Flags = ~(across & (np.abs(centres.imag[:, None] - y) < (heights + height) / 2)).any(axis=1)
        if self._edges:
            (left, top), (right, bottom) = self._edges
            free &= np.abs(centres.real - (left + right) / 2) <= (right - left - width) / 2
            free &= np.abs(centres.imag - (top + bottom) / 2) <= (bottom - top - height) / 2
        return free

    def measure_node_gap(self, centres: Points, width: float, height: float, own: int = -1) -> Floats:
        """Return a label's distance to the rim of the nearest node other than `own`, negative if they overlap."""
        near = _find_near(self._node_points, centres, width, height, self._widest + _FAR)
        nodes = self._nodes[near]
        gaps = _measure_outside(centres[:, None] - self._node_points[near], width, height) - self.reach[nodes]
        nearest: Floats = gaps.min(axis=1, initial=_FAR, where=nodes != own)
        return nearest

    def measure_arc_overlap(self, centres: Points, width: float, height: float, own: int = -1) -> tuple[Floats, Floats]:
        """Return how much of the arcs the label would hide, and how near one passes. The arc `own` is left out."""
        points, owners, weights = self._samples
        near = _find_near(points, centres, width, height, _FAR)
        near = near[owners[near] != own]
        apart = centres[:, None] - points[near]
        hidden = (np.abs(apart.real) < width / 2 + 2) & (np.abs(apart.imag) < height / 2 + 2)
        return hidden @ weights[near], np.abs(apart).min(axis=1, initial=np.inf)

    def place_all(self, nodes: Ints, centres: Points, widths: Floats, height: float) -> dict[int, complex]:
        """Reserve a place for each node's label from its row of `centres`. This is the fast way for hundreds."""
        flat, wide, sides = centres.ravel(), np.repeat(widths, centres.shape[1]), centres.shape[1]
        apart = self._viewport.points[nodes, None] - self._node_points
        reach = widths[:, None] + 2 * self._widest + _FAR
        label, other = np.nonzero((np.abs(apart.real) < reach) & (np.abs(apart.imag) < height + 2 * self._widest + 12))
        label, other = label[nodes[label] != self._nodes[other]], other[nodes[label] != self._nodes[other]]
        offsets = centres[label] - self._node_points[other, None]
        gaps = np.full(centres.shape, _FAR)
        np.minimum.at(
            gaps, label, _measure_outside(offsets, widths[label, None], height) - self.reach[self._nodes[other], None]
        )
        points, _, weights = self._samples
        cells = [
            np.rint(each / _SAMPLE_PIXELS / 2) for each in (points, flat[:, None] + wide[:, None] * [-0.3, 0, 0.3])
        ]
        known, inverse = np.unique(cells[0], return_inverse=True)
        found = np.searchsorted(known, cells[1])
        ink = np.append(np.bincount(inverse, weights), 0)[found] * (np.append(known, np.nan)[found] == cells[1])
        penalties = ink.sum(axis=1).reshape(-1, sides) + 0.04 * np.arange(sides) + 0.12 * np.maximum(12 - gaps, 0)
        free = (gaps.ravel() >= 3) & self.is_free(flat, wide, height)
        return self._take_best_places(
            nodes, centres, widths, height, np.where(free.reshape(-1, sides), penalties, np.inf)
        )

    def _take_best_places(
        self, nodes: Ints, centres: Points, widths: Floats, height: float, penalties: Floats
    ) -> dict[int, complex]:
        """Give each label in turn its place of least finite penalty that no earlier one of them covers."""
        places = {}
        bands: defaultdict[int, list[tuple[float, float, float]]] = defaultdict(list)  # (x, y, width), by y // height
        for node, candidates, width, costs in zip(
            nodes.tolist(), centres.tolist(), widths.tolist(), penalties.tolist(), strict=True
        ):
            for side in sorted(range(len(costs)), key=costs.__getitem__):
                if costs[side] == math.inf:
                    break
                x, y = candidates[side].real, candidates[side].imag
                band = int(y // height)
                near = bands[band - 1] + bands[band] + bands[band + 1]
                if not any(abs(x - u) < (width + other) / 2 + 1 and abs(y - v) < height for u, v, other in near):
                    places[node] = candidates[side]
                    bands[band].append((x, y, width))
                    self.reserve(candidates[side], width, height)
                    break
        return places

    @cached_property
    def _samples(self) -> tuple[Points, Ints, Floats]:
        """Points along the arcs in front, from left to right, with the index and the importance of each one's arc."""
        viewport, curves = self._viewport, self._viewport.curves
        lengths = np.minimum(np.abs(curves[:, -1] - curves[:, 0]), 2 * viewport.camera.width)
        amounts = 1 + (lengths / max(_SAMPLE_PIXELS, lengths.sum() / _MAX_SAMPLES)).astype(np.int64)
        owners = np.repeat(np.arange(len(curves)), amounts)
        shares = (np.arange(len(owners)) - (np.cumsum(amounts) - amounts)[owners] + 0.5) / amounts[owners]
        points = sample_splines(curves, owners, shares)
        weights = np.full(len(curves), 0.08 if viewport.has_tree else 0.3)
        weights[viewport.find_in_foreground(viewport.marks.emphasised)] = 0.5
        weights[viewport.find_in_foreground(viewport.marks.paths)] = 1.5
        # A label on the head of a bold arrow would hide where that arc ends.
        heads = curves[owners, 0 if viewport.scene.options.child_to_parent else -1]
        at_bold_head = (weights[owners] >= 0.5) & (np.abs(points - heads) < 2.4 * viewport.radius)
        order = np.argsort(points.real)
        return points[order], owners[order], np.where(at_bold_head, 5.0, weights[owners])[order]


def _find_near(points: Points, centres: Points, width: float, height: float, margin: float) -> Ints:
    """Return the indices of the points, which are sorted by x, that lie within `margin` of the candidates' area."""
    x, y, across, down = centres.real, centres.imag, width / 2 + margin, height / 2 + margin
    first, last = points.searchsorted((complex(x.min() - across), complex(x.max() + across)))
    heights = points.imag[first:last]
    indices: Ints = first + np.flatnonzero((heights > y.min() - down) & (heights < y.max() + down))
    return indices


def _measure_outside(apart: Points, width: float | Floats, height: float) -> Floats:
    """Return how far outside a label the points lie that have these offsets from its centre."""
    return np.hypot(np.maximum(np.abs(apart.real) - width / 2, 0), np.maximum(np.abs(apart.imag) - height / 2, 0))
