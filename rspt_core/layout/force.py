"""Springs whose rest lengths are the hops between nodes (stress majorisation), then a push against overlaps."""

import numpy as np
from numpy.typing import NDArray

from rspt_core.layout.separation import pushed_apart
from rspt_core.layout.spacing import LAYER_GAP, ROW_GAP, typical_spacing
from rspt_core.model.arrays import Floats, Ints
from rspt_core.model.errors import Stopped
from rspt_core.model.events import StopCheck
from rspt_core.model.topology import breadth_first, neighbours

Points = NDArray[np.complex128]

_MOST_ANCHORS = 60
_ROUNDS = 120


def force(node_count: int, ends: Ints, root: int | None, stop: StopCheck = lambda: False) -> Floats:
    """The same network always gives the same drawing, with the root in its left half."""
    if node_count < 2:
        return np.zeros((node_count, 2))
    links = np.concatenate((ends, ends[:, ::-1]))
    anchors, hops = _hops_from_anchors(node_count, links, root or 0, stop)
    points = _principal_plane(hops)
    # Distant springs go only to the anchors, which keeps a round linear in the size of the network.
    own = np.concatenate((links[:, 0], np.repeat(np.arange(node_count), len(anchors))))
    other = np.concatenate((links[:, 1], np.tile(anchors, node_count)))
    rest = np.concatenate((np.ones(len(links)), hops.ravel()))
    weight = (rest > 0) / np.maximum(rest, 1) ** 2
    total = np.bincount(own, weight)
    for _ in range(_ROUNDS):
        _check(stop)
        apart = points[own] - points[other]
        wish = weight * (points[other] + rest * apart / np.maximum(np.abs(apart), 1e-9))
        points = 0.2 * points + 0.8 * (np.bincount(own, wish.real) + 1j * np.bincount(own, wish.imag)) / total
    points = _lying_flat(points, root or 0) * LAYER_GAP
    xy = np.column_stack((points.real, points.imag))
    _check(stop)
    return np.round(pushed_apart(xy * np.clip(0.7 * ROW_GAP / typical_spacing(xy), 1, np.sqrt(node_count)), ROW_GAP))


def _hops_from_anchors(node_count: int, links: Ints, first: int, stop: StopCheck) -> tuple[list[int], Floats]:
    """Each anchor is the node farthest from those before it."""
    out = neighbours(node_count, links)
    anchors: list[int] = []
    hops = np.full((node_count, min(node_count, _MOST_ANCHORS)), np.inf)
    for column in hops.T:
        _check(stop)
        anchors.append(int(hops.min(axis=1).argmax()) if anchors else first)
        for node, parent in breadth_first(out, anchors[-1:]).items():
            column[node] = 0 if parent < 0 else column[parent] + 1
    return anchors, np.minimum(hops, hops[np.isfinite(hops)].max() + 1)


def _principal_plane(hops: Floats) -> Points:
    squares = hops**2 - (hops**2).mean(axis=0)
    axes, strengths, _ = np.linalg.svd(squares - squares.mean(axis=1, keepdims=True), full_matrices=False)
    plane = axes[:, :2] * np.sqrt(strengths[:2])
    # Nodes with the same neighbours would otherwise stay on one spot.
    plane = plane * hops.max() / np.ptp(plane) + np.random.default_rng(0).normal(0, 0.1, plane.shape)
    return plane[:, 0] + 1j * plane[:, 1]


def _lying_flat(points: Points, root: int) -> Points:
    centred = points - points.mean()
    flat = centred * np.exp(-0.5j * np.angle((centred**2).sum()))
    return -flat if flat[root].real > 0 else flat


def _check(stop: StopCheck) -> None:
    if stop():
        raise Stopped
