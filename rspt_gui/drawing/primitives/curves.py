"""The geometry of arcs: straight where they can be, and bent to clear other nodes and their own opposites.

Points are complex numbers here. A curve is a row (start, control, end) of a quadratic Bézier curve. A spline is a
chain of them, (start, control, joint, control, …, end). Splines of one array are padded by repeating their end.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rspt_core.model.arrays import Flags, Floats, Ints

Points = NDArray[np.complex128]

# Bends to try, in steps, gentlest first. A positive one swings to the right of the arc.
_BENDS = np.array([0, *(sign * step / 2 for step in (1, 2, 3, 4, 5, 6, 8, 10, 13, 16) for sign in (1, -1))])
_CLEARANCE = 1.5  # the distance from a node's centre that a bend aims for, in radii
_BENDING_PENALTY = 0.15  # a swing of one pixel is as bad as coming this much too close to a node


def to_points(xy: Floats) -> Points:
    """Convert rows (x, y) to complex numbers."""
    return xy[..., 0] + 1j * xy[..., 1]


def to_rows(points: Points) -> Floats:
    """Convert each row of complex numbers to x0, y0, x1, y1, …"""
    return np.ascontiguousarray(points).view(float)


def make_straight(start: Points, end: Points) -> Points:
    """Return straight curves between these points."""
    return np.column_stack((start, (start + end) / 2, end))


def make_bowed_curves(start: Points, end: Points, paired: Flags, gap: float) -> Points:
    """Return curves in which only `paired` arcs bend, and those that would run through a column of nodes."""
    curves, run = make_straight(start, end), end - start
    length = np.maximum(np.abs(run), 1e-9)
    bent = paired | ((np.abs(run.real) < 0.01) & (length > 1.7 * gap))
    curves[:, 1] += 2j * run / length * bent * np.minimum(0.2 * length, 0.5 * gap + 0.06 * length)
    return curves


def bend_arcs(
    start: Points, end: Points, paired: Flags, nodes: Points, radius: float, widest: float = np.inf
) -> tuple[Points, Floats]:
    """Return curves that bend round the nodes in their way, and how near each still comes to a node's centre.

    `paired` arcs have an opposite. A wide swing is taken only where it clears much more than a gentle one,
    and none of more than `widest` steps.
    """
    bends = _BENDS[np.abs(_BENDS) <= widest]
    length = np.maximum(np.abs(end - start), 1e-9)
    direction = (end - start) / length
    step = np.maximum(0.6 * radius, np.minimum(0.08 * length, 1.5 * radius))
    # Each node as seen from each arc: how far along it, and how far to its right.
    seen = (nodes - start[:, None]) * direction.conj()[:, None]
    along, right = seen.real / length[:, None], seen.imag
    beside = (along > 1e-6) & (along < 1 - 1e-6)
    clearance = _CLEARANCE * radius
    bent = paired | (beside & (np.abs(right) < clearance)).any(axis=1)

    arc, node = np.nonzero(beside & bent[:, None] & (np.abs(right) < bends.max() * step[:, None] + clearance))
    share, heights = along[arc, node, None], step[arc, None] * bends
    slope = 4 * heights * (1 - 2 * share) / length[arc, None]
    distance = np.abs(right[arc, node, None] - 4 * heights * share * (1 - share)) / np.sqrt(1 + slope**2)
    penalty, gaps = np.zeros((len(start), len(bends))), np.full((len(start), len(bends)), clearance)
    crowded, first = np.unique(arc, return_index=True)
    if len(arc):
        penalty[crowded] = np.add.reduceat(np.maximum(clearance - distance, 0) ** 2, first)
        gaps[crowded] = np.minimum.reduceat(distance, first)
        # A curve that swings far out of the drawing would be cut off in a fitted view.
        apex = ((start + end) / 2)[crowded, None] + 1j * (direction * step)[crowded, None] * bends
        for own, others in ((apex.real, nodes.real), (apex.imag, nodes.imag)):
            penalty[crowded] += (own - own.clip(others.min() - 1.7 * radius, others.max() + 1.7 * radius)) ** 2 * 9
    penalty += (_BENDING_PENALTY * step[:, None] * bends) ** 2
    penalty[np.ix_(paired, bends < 1)] = np.inf

    curves, best = make_straight(start, end), penalty.argmin(axis=1)
    curves[:, 1] += 2j * direction * bent * step * bends[best]
    return curves, gaps[np.arange(len(start)), best]


def pad_splines(splines: Sequence[Points]) -> Points:
    """Stack splines of different lengths into one array."""
    lengths = np.array([len(spline) for spline in splines])
    columns = np.minimum(np.arange(lengths.max()), lengths[:, None] - 1)
    padded: Points = np.concatenate(splines)[(np.cumsum(lengths) - lengths)[:, None] + columns]
    return padded


def unpad_splines(splines: Points) -> Iterator[Points]:
    """Yield the splines without the padding at either end, in one array for each length."""
    is_real = splines[:, :-2:2] != splines[:, 2::2]
    first, last = is_real.argmax(axis=1), is_real.shape[1] - is_real[:, ::-1].argmax(axis=1)
    for pieces in np.unique(last - first).tolist():
        rows = np.flatnonzero(last - first == pieces)
        yield splines[rows[:, None], 2 * first[rows, None] + np.arange(2 * pieces + 1)]


def evaluate_curves(curves: Points, t: ArrayLike) -> Points:
    """Return the curves' points at parameter `t`, which has one row for each curve or one row for all."""
    if curves.shape[1] == 3:
        return _evaluate_blossom(curves, t, t)
    shares = np.broadcast_to(t, (len(curves), np.shape(t)[-1]))
    rows = np.repeat(np.arange(len(curves)), shares.shape[1])
    return sample_splines(curves, rows, shares.ravel()).reshape(shares.shape)


def sample_splines(splines: Points, rows: Ints, shares: Floats) -> Points:
    """Return one point for each of `rows`, at about this share of that spline's length."""
    if splines.shape[1] == 3 or not rows.size:
        return _evaluate_blossom(splines[rows, :3], shares[:, None], shares[:, None]).ravel()
    pieces = splines.shape[1] // 2
    lengths = np.abs(np.diff(splines[:, ::2]))
    # Spline k takes up the stretch from 2k to 2k + 1 of one long scale, so that one search finds every piece.
    joints = np.cumsum(lengths, axis=1) / np.maximum(lengths.sum(axis=1, keepdims=True), 1e-9)
    joints = np.pad(joints, ((0, 0), (1, 0))) + 2 * np.arange(len(splines))[:, None]
    place = 2 * rows + shares
    piece = (joints.ravel().searchsorted(place) - 1 - rows * (pieces + 1)).clip(0, pieces - 1)
    start, end = joints[rows, piece], joints[rows, piece + 1]
    t = ((place - start) / np.maximum(end - start, 1e-12)).clip(0, 1)[:, None]
    return _evaluate_blossom(splines[rows[:, None], 2 * piece[:, None] + np.arange(3)], t, t).ravel()


def trim_curves(curves: Points, from_start: Floats, from_end: Floats) -> Points:
    """Return the curves without the parts within these distances of their two ends."""
    if curves.shape[1] > 3:
        return _trim_start(_trim_start(curves, from_start)[:, ::-1], from_end)[:, ::-1]
    first, last = _find_parameter(curves, from_start), 1 - _find_parameter(curves[:, ::-1], from_end)
    return np.hstack(
        (evaluate_curves(curves, first), _evaluate_blossom(curves, first, last), evaluate_curves(curves, last))
    )


def measure_curve_distances(curves: Points, point: complex) -> Floats:
    """Return the distance from `point` to each curve."""
    corners = evaluate_curves(curves, np.linspace(0, 1, 13 if curves.shape[1] == 3 else 40))
    nearest: Floats = measure_segment_distances(corners[:, :-1], corners[:, 1:], point).min(axis=1)
    return nearest


def measure_segment_distances(start: Points, end: Points, point: complex) -> Floats:
    """Return the distance from `point` to each line segment."""
    run = end - start
    share = (((point - start) * run.conj()).real / np.maximum(run.real**2 + run.imag**2, 1e-9)).clip(0, 1)
    distances: Floats = np.abs(start + share * run - point)
    return distances


def _trim_start(splines: Points, distance: Floats) -> Points:
    """Return the splines without the part within `distance` of their start. Pieces that go become padding."""
    origin, rows = splines[:, :1], np.arange(len(splines))[:, None]
    piece = (np.abs(splines[:, 2::2] - origin) > distance[:, None]).argmax(axis=1)[:, None]
    curves = splines[rows, 2 * piece + np.arange(3)]
    t = np.full((len(splines), 1), 0.5)
    # The piece as a polynomial in t, seen from the origin.
    start, control, end = curves.T[..., None]
    constant, linear, square, limit = (
        start - origin,
        2 * (control - start),
        start - 2 * control + end,
        distance[:, None],
    )
    for halving in range(2, 12):
        t += np.where(np.abs(constant + t * (linear + t * square)) > limit, -(0.5**halving), 0.5**halving)
    trimmed = np.where(np.arange(splines.shape[1]) <= 2 * piece, _evaluate_blossom(curves, t, t), splines)
    trimmed[rows, 2 * piece + 1] = _evaluate_blossom(curves, t, 1.0)
    return trimmed


def _find_parameter(curves: Points, distance: Floats) -> Floats:
    """Return the parameter at which each curve is this far from its start."""
    t = np.full((len(curves), 1), 0.1)
    for _ in range(3):
        t = np.minimum(
            t * distance[:, None] / np.maximum(np.abs(evaluate_curves(curves, t) - curves[:, :1]), 1e-9), 0.9
        )
    return t


def _evaluate_blossom(curves: Points, s: ArrayLike, t: ArrayLike) -> Points:
    """Evaluate the curves' blossom (polar form), which gives the control point of the part from `s` to `t`."""
    s, t = np.asarray(s), np.asarray(t)
    points: Points = (1 - s) * (1 - t) * curves[:, :1] + (s + t - 2 * s * t) * curves[:, 1:2] + s * t * curves[:, 2:]
    return points
