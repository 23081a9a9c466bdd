"""Finds the parts of a picture that have changed, so that only they need be painted again.

An area is an array (left, top, right, bottom) in pixels.
"""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from rspt_core.model.arrays import Floats, Ints
from rspt_gui.drawing.primitives.shapes import Box, Discs, Shape, Strokes, Text, Triangles
from rspt_gui.drawing.primitives.text import measure_text

_FRINGE = 2.0  # antialiasing tints pixels just outside a shape
_MANY_ROWS = 200

_Batch = Strokes | Triangles | Discs


def find_damage(old: Sequence[Shape], new: Sequence[Shape]) -> Floats:
    """Return areas, one in each row, outside which both lists of shapes look the same.

    The shapes that the lists share must lie over each other in the same order in both.
    """
    if len(old) == len(new):
        pairs = [_drop_unmoved_rows(before, after) for before, after in zip(old, new, strict=True)]
        old, new = [before for before, _ in pairs], [after for _, after in pairs]
    old_parts, new_parts = ([_list_parts(shape) for shape in shapes] for shapes in (old, new))
    shared = set(chain.from_iterable(old_parts)).intersection(chain.from_iterable(new_parts))
    areas = [np.empty((0, 4))]
    for shape, parts in zip([*old, *new], old_parts + new_parts, strict=True):
        if changed := [row for row, part in enumerate(parts) if part not in shared]:
            areas.append(_measure_areas(shape)[changed])
    found = np.vstack(areas)
    return np.hstack((np.floor(found[:, :2]), np.ceil(found[:, 2:])))


def merge_areas(areas: Floats) -> Floats:
    """Return one area round all these, or none if there are none."""
    if not len(areas):
        return areas
    return np.concatenate((areas[:, :2].min(axis=0), areas[:, 2:].max(axis=0)))[None]


def group_shapes(shapes: Iterable[Shape], size: int) -> Iterator[list[Shape]]:
    """Yield the shapes in order, in groups of about `size` lines, discs and texts. A longer batch is split evenly."""
    group: list[Shape] = []
    parts = 0
    for shape in shapes:
        pieces: Sequence[Shape] = [shape]
        if isinstance(shape, _Batch) and (rows := len(shape.rows)) > size:
            pieces = [_select_rows(shape, part) for part in np.array_split(np.arange(rows), -(-rows // size))]
        for piece in pieces:
            group.append(piece)
            parts += len(piece.rows) if isinstance(piece, _Batch) else 1
            if parts >= size / 2:
                yield group
                group, parts = [], 0
    yield group


def crop_shapes(shapes: Iterable[Shape], areas: Floats) -> Iterator[Shape]:
    """Yield the shapes without the lines, arrowheads and discs that lie wholly outside the areas."""
    left, top, right, bottom = areas.T[..., None]
    for shape in shapes:
        if not isinstance(shape, _Batch):
            yield shape
            continue
        own = _measure_areas(shape).T
        kept = np.flatnonzero(((own[0] < right) & (own[1] < bottom) & (own[2] > left) & (own[3] > top)).any(axis=0))
        if kept.size:
            yield _select_rows(shape, kept)


def _select_rows(shape: _Batch, rows: Ints) -> _Batch:
    if isinstance(shape, Discs):
        return replace(shape, rows=shape.rows[rows], fills=[shape.fills[row] for row in rows.tolist()])
    return replace(shape, rows=shape.rows[rows])


def _drop_unmoved_rows(before: Shape, after: Shape) -> tuple[Shape, Shape]:
    """Leave out the rows in which two large batches agree. This only saves time, in a drag among thousands of nodes."""
    if not (isinstance(before, _Batch) and isinstance(after, _Batch) and len(before.rows) > _MANY_ROWS):
        return before, after
    if before.rows.shape != after.rows.shape or _describe_style(before) != _describe_style(after):
        return before, after
    if isinstance(before, Discs) and isinstance(after, Discs) and before.fills != after.fills:
        return before, after
    moved = np.flatnonzero((before.rows != after.rows).any(axis=1))
    return _select_rows(before, moved), _select_rows(after, moved)


def _list_parts(shape: Shape) -> list[Hashable]:
    """Return a value for each row of a batch, or for the whole of another shape. Equal values look the same."""
    if not isinstance(shape, _Batch):
        return [shape]
    style = _describe_style(shape)
    if isinstance(shape, Discs):
        return [(style, fill, *row) for row, fill in zip(shape.rows.tolist(), shape.fills, strict=True)]
    return [(style, *row) for row in shape.rows.tolist()]


def _describe_style(shape: _Batch) -> str:
    """Return a text that stands for all that the rows of a batch have in common."""
    return repr([type(shape), *(value for name, value in vars(shape).items() if name not in ("rows", "fills"))])


def _measure_areas(shape: Shape) -> Floats:
    """Return an area around the shape, or one around each of its rows."""
    if isinstance(shape, _Batch):
        x, y = np.ascontiguousarray(shape.rows[:, ::2].T), np.ascontiguousarray(shape.rows[:, 1::2].T)
        corners = np.column_stack((x.min(axis=0), y.min(axis=0), x.max(axis=0), y.max(axis=0)))
        margin = 0.0 if isinstance(shape, Triangles) else shape.width
        margin += shape.radius if isinstance(shape, Discs) else 0.0
    elif isinstance(shape, Text):
        width = measure_text(shape.text, shape.size, shape.bold)
        left = shape.x - width / 2 if shape.centred else shape.x
        corners, margin = np.array([[left, shape.y, left + width, shape.y]]), 1.5 * shape.size
    else:
        corners = np.array([[shape.x, shape.y, shape.x + shape.width, shape.y + shape.height]])
        margin = shape.line_width if isinstance(shape, Box) else 0.0
    areas: Floats = corners + (margin + _FRINGE) * np.array([-1.0, -1.0, 1.0, 1.0])
    return areas
