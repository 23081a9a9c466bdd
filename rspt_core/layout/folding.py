"""Gives layers their places: side by side, or winding to and fro where one row of them would be a thin strip."""

import math

import numpy as np

from rspt_core.layout.spacing import CLASSROOM_NODES, LAYER_GAP, ROW_GAP, SCREEN_ASPECT
from rspt_core.model.arrays import Floats, Ints

_BAND_GAP = 0.5  # in rows
_LEAST_GAIN = 1.35  # winding is harder to follow, so it must make the nodes this much larger
_MOST_IN_A_COLUMN = 16  # with many more, a small screen has no room for their names


def placed_layers(depth: Ints, row: Floats) -> Floats:
    """The position of each node, from its layer and its row, which is counted from the middle of the layer."""
    if len(depth) <= CLASSROOM_NODES:
        return np.column_stack((depth * LAYER_GAP, row * ROW_GAP))
    sizes = np.bincount(depth)
    count, tallest = len(sizes), int(sizes.max())
    bands = min(range(1, math.isqrt(count) + 1), key=lambda bands: _height_needed(count, tallest, bands))
    return _side_by_side(depth, row, sizes) if bands == 1 else _winding(depth, row, tallest, math.ceil(count / bands))


def _height_needed(count: int, tallest: int, bands: int) -> float:
    """How many rows high a screen must be to hold the layers in this many bands."""
    turns = min(bands - 1, 2) * (tallest - 1)
    height = max((math.ceil(count / bands) + turns) / SCREEN_ASPECT, bands * (tallest + _BAND_GAP) - _BAND_GAP)
    return height * (_LEAST_GAIN if bands > 1 else 1)


def _side_by_side(depth: Ints, row: Floats, sizes: Ints) -> Floats:
    """A very tall layer zigzags over several columns, and a short one spreads out."""
    columns = np.ceil(sizes / max(_MOST_IN_A_COLUMN, 3 * math.sqrt(len(depth))))
    heights = sizes / columns
    # Arcs that fan out to a taller layer need a longer run, or they would pass through its nodes.
    gaps = columns[:-1] - 1 + np.clip(np.abs(np.diff(heights)) * len(sizes) / heights.max() / 9, 1, 2.2)
    x = np.concatenate(([0], np.cumsum(gaps)))[depth] + (row + (sizes[depth] - 1) / 2) % columns[depth]
    pitch = np.minimum(heights.max() / heights, 1.6) / columns
    return np.column_stack((x * LAYER_GAP, row * pitch[depth] * ROW_GAP))


def _winding(depth: Ints, row: Floats, tallest: int, per_band: int) -> Floats:
    """The last layer of each band lies flat, between that band and the next, like a car in a hairpin bend."""
    band, place = np.divmod(depth, per_band)
    heading, turning = 1 - 2 * (band % 2), place == per_band - 1
    turning &= depth < depth.max()
    along = place + turning * ((tallest - 1) / 2 - row * heading)
    x = np.where(heading > 0, along, per_band - 2 - along)
    y = (band + turning / 2) * (tallest + _BAND_GAP) + ~turning * row * heading
    return np.column_stack((x, y)) * ROW_GAP
