"""Layers by hops from the root, ordered by barycentres so that few arcs cross."""

import numpy as np

from rspt_core.layout.folding import placed_layers
from rspt_core.layout.forest import depths, spanning_forest
from rspt_core.layout.spacing import screen_shaped
from rspt_core.model.arrays import Floats, Ints

_SWEEPS = 8
_MOST_LAYER_SORTS = 8_000
_MOST_ARCS_COUNTED = 1_500


def layered(node_count: int, ends: Ints, root: int | None, tree: Ints | None = None) -> Floats:
    """The root stands on the left. With a `tree`, hops are counted along it, and its arcs do not cross."""
    if not node_count:
        return np.empty((0, 2))
    forest = spanning_forest(node_count, ends, root, tree)
    depth = depths(forest)
    layers = _grouped(np.array(list(forest)), depth[list(forest)], depth.max() + 1)
    row = np.empty(node_count)
    for layer in layers:
        row[layer] = _centred(len(layer))
    row = _untangled(layers, depth, row, ends)
    if tree is not None and len(tree):
        parent = np.array([forest[node] for node in range(node_count)])
        for layer in layers[1:]:
            row[layer[np.lexsort((row[layer], row[parent[layer]]))]] = _centred(len(layer))
    return screen_shaped(placed_layers(depth, row))


def _untangled(layers: list[Ints], depth: Ints, row: Floats, ends: Ints) -> Floats:
    links = np.concatenate((ends, ends[:, ::-1]))
    links_of = _grouped(links, depth[links[:, 0]], len(layers))
    place = np.empty(len(row), dtype=np.int64)
    for layer in layers:
        place[layer] = np.arange(len(layer))
    best, fewest = row.copy(), _crossings(depth, row, ends)
    for sweep in range(min(_SWEEPS, _MOST_LAYER_SORTS // len(layers))):
        step = -1 if sweep % 2 else 1
        for level in range(len(layers))[::step]:
            layer, (own, other) = layers[level], links_of[level].T
            # Neighbours in the same layer pull too, so that their arc need not pass other nodes.
            weight = (depth[other] == level - step) + 0.4 * (depth[other] == level)
            pull = np.bincount(place[own], weight * row[other], len(layer)) + 0.01 * row[layer]
            centre = pull / (np.bincount(place[own], weight, len(layer)) + 0.01)
            row[layer[np.argsort(centre, kind="stable")]] = _centred(len(layer))
        if (crossings := _crossings(depth, row, ends)) <= fewest:
            best, fewest = row.copy(), crossings
    return best


def _crossings(depth: Ints, row: Floats, ends: Ints) -> float:
    """Crossings between layers and nodes passed within one. With many arcs, their total rise stands in for it."""
    rise = np.abs(row[ends[:, 0]] - row[ends[:, 1]])
    if len(ends) > _MOST_ARCS_COUNTED:
        return float(rise.sum())
    step = depth[ends[:, 1]] - depth[ends[:, 0]]
    left, right = np.concatenate((ends[step == 1], ends[step == -1, ::-1])).T
    same_gap = depth[left, None] == depth[left]
    crossed = same_gap & (row[left, None] < row[left]) & (row[right, None] > row[right])
    return float(crossed.sum() + (rise[step == 0] - 1).sum())


def _grouped(items: Ints, group: Ints, group_count: int) -> list[Ints]:
    order = np.argsort(group, kind="stable")
    return np.split(items[order], np.searchsorted(group[order], np.arange(1, group_count)))


def _centred(size: int) -> Floats:
    return np.arange(size, dtype=float) - (size - 1) / 2
