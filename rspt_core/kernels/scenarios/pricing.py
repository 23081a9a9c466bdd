"""The path of least regret plus tolls to one target, over a list of scenarios.

Labels grow from the target back to the root, best first. A label is a path's end, with its excess by scenario.
A mixture gives each scenario a share of at most 1, and `worst_count` in all. A path's excess under any mixture is no
more than its regret, so shortest distances under mixtures bound what the missing start of a path will add.
"""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.heap import Heap, drop_top, new_heap, push
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.kernels.scenarios.regrets import ScenarioArrays, regret_after, worst_sum
from rspt_core.kernels.shortest_paths import search_out
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints

MIXTURES = 8
_MOST_COMPARISONS = 48  # of a label with earlier ones at its node


class Mixtures(NamedTuple):
    """One row for each mixture. Row 0 is the one whose bound on the target is highest."""

    cost: Floats  # by arc, with tolls
    distance: Floats  # by node, from the root
    current: Floats  # by arc: the cost under the mixture that is being improved, without tolls
    heap: Heap
    tree: Ints
    order: Ints


class SuffixLabels(NamedTuple):
    """A label waits in the heap as an arc in front of an extended label. Only extended labels take a row."""

    heap: Heap
    arc: Ints  # by waiting label
    onward: Ints  # by waiting label: the row that it leads to
    row_label: Ints
    excess: Floats  # by row and scenario
    toll: Floats  # by row
    mixed: Floats  # by row and mixture: its cost there
    earlier: Ints  # by row: the row before it at the same node
    latest: Ints  # by node: its last row
    on_path: Ints  # by node: the last row whose path has it


class BestPath(NamedTuple):
    value: Floats  # one number: the regret plus tolls to beat
    length: Ints  # one number: 0 while no path has beaten the limit
    arcs: Ints
    excess: Floats  # scratch, by scenario
    spare: Floats


def new_mixtures(g: GraphArrays) -> Mixtures:
    nodes, arcs = len(g.upper_distance), len(g.tail)
    return Mixtures(
        np.zeros((MIXTURES, arcs)), np.zeros((MIXTURES, nodes)), np.zeros(arcs), new_heap(g), ints(nodes), ints(nodes)
    )


def new_suffix_labels(g: GraphArrays, scenario_count: int, budget_bytes: int) -> SuffixLabels:
    rows = max(2, budget_bytes // (8 * (scenario_count + MIXTURES + 19)))
    waiting = 4 * rows + len(g.upper_distance)
    keys, slots, arc, onward = np.empty(waiting), *(np.empty(waiting, dtype=np.int64) for _ in range(3))
    row_label, earlier = np.empty(rows, dtype=np.int64), np.empty(rows, dtype=np.int64)
    excess, toll, mixed = np.empty((rows, scenario_count)), np.empty(rows), np.empty((rows, MIXTURES))
    latest, on_path = ints(len(g.upper_distance)), ints(len(g.upper_distance))
    return SuffixLabels(Heap(keys, slots), arc, onward, row_label, excess, toll, mixed, earlier, latest, on_path)


def new_best_path(g: GraphArrays, scenario_count: int) -> BestPath:
    return BestPath(np.zeros(1), ints(1), ints(len(g.upper_distance)), *np.zeros((2, scenario_count)))


@helper
def _try_tree_path(
    g: GraphArrays, scenarios: ScenarioArrays, tree: Ints, target: int, toll: Floats, best: BestPath
) -> None:
    """Keep the tree's path if it is the best so far. Leaves its excess in `best.excess`, and sorted in `best.spare`."""
    best.excess[:] = 0.0
    value, node = 0.0, target
    while node:
        step = scenarios.excess[tree[node]]
        for scenario in range(len(step)):
            best.excess[scenario] += step[scenario]
            best.spare[scenario] = best.excess[scenario]
        value += toll[tree[node]]
        node = g.tail[tree[node]]
    value += worst_sum(best.spare, scenarios.worst_count)
    if value < best.value[0]:
        best.value[0], length, node = value, 0, target
        while node:
            best.arcs[length], node = tree[node], g.tail[tree[node]]
            length += 1
        best.length[0] = length
        for place in range(length // 2):
            best.arcs[place], best.arcs[length - 1 - place] = best.arcs[length - 1 - place], best.arcs[place]


@kernel("scenarios")
def find_mixtures(
    g: GraphArrays,
    scenarios: ScenarioArrays,
    by_scenario: Floats,
    mean: Floats,
    mixtures: Mixtures,
    toll: Floats,
    target: int,
    rounds: int,
    safety: float,
    best: BestPath,
    halt: Flags,
) -> float:
    """Move the mixture towards the worst scenarios of its own shortest path, again and again. Returns the best bound.

    `by_scenario` is the excess with one row for each scenario, and `mean` the cost under the even mixture.
    """
    current, count, highest = mixtures.current, scenarios.worst_count, -1.0
    mixtures.distance[:, :] = -np.inf
    for arc in range(len(current)):
        current[arc] = mean[arc]
    for step in range(rounds):
        row = 1 + step % (MIXTURES - 1)
        cost, distance = mixtures.cost[row], mixtures.distance[row]
        for arc in range(len(current)):
            cost[arc] = (current[arc] + toll[arc]) * safety
        search_out(g.out_start, g.out_arc, g.head, cost, mixtures.heap, mixtures.tree, distance, mixtures.order)
        if distance[target] > highest:
            highest = distance[target]
            for arc in range(len(cost)):
                mixtures.cost[0, arc] = cost[arc]
            for node in range(len(distance)):
                mixtures.distance[0, node] = distance[node]
        if highest >= best.value[0] or halt[0]:
            break
        _try_tree_path(g, scenarios, mixtures.tree, target, toll, best)
        least_bad = np.inf
        for place in range(count if count > 1 else 0):
            least_bad = min(least_bad, best.spare[place])
        if count == 1:
            least_bad = worst_sum(best.spare, 1)
        tied = count
        for value in best.excess:
            tied -= int(value > least_bad)
        share = 1.5 / (step + 3)
        for arc in range(len(current)):
            current[arc] *= 1 - share
        for scenario in range(len(by_scenario)):
            if best.excess[scenario] > least_bad or (best.excess[scenario] == least_bad and tied > 0):
                tied -= int(best.excess[scenario] == least_bad)
                added = by_scenario[scenario]
                for arc in range(len(current)):
                    current[arc] += share * added[arc]
    return highest


@helper
def _is_dominated(scenarios: ScenarioArrays, labels: SuffixLabels, row: int, node: int, spare: Floats) -> bool:
    """Whether an earlier label at this node is at least as good under every start of the path."""
    other = labels.latest[node]
    for _ in range(_MOST_COMPARISONS):
        if other < 0:
            break
        mixture = 0
        while mixture < MIXTURES and labels.mixed[other, mixture] <= labels.mixed[row, mixture]:
            mixture += 1
        if mixture == MIXTURES:
            for scenario in range(len(spare)):
                spare[scenario] = labels.excess[other, scenario] - labels.excess[row, scenario]
            if worst_sum(spare, scenarios.worst_count) + labels.toll[other] <= labels.toll[row]:
                return True
        other = labels.earlier[other]
    return False


@kernel("scenarios")
def search_suffixes(
    g: GraphArrays,
    scenarios: ScenarioArrays,
    mixtures: Mixtures,
    labels: SuffixLabels,
    toll: Floats,
    floor: Floats,
    target: int,
    most_rows: int,
    whole: bool,
    best: BestPath,
    halt: Flags,
) -> float:
    """Look for a path below `best.value`. Returns a number that no path is below: `best.value` if it finished.

    No path to a node has less regret than its `floor`. If every value is `whole`, bounds are rounded up.
    """
    heap, size, waiting, rows = labels.heap, 0, 0, 0
    labels.latest[:] = -1
    labels.on_path[:] = -1
    labels.excess[0, :] = 0.0
    labels.mixed[0, :] = 0.0
    labels.toll[0], node, bound = 0.0, target, 0.0
    while True:
        row = rows
        if not _is_dominated(scenarios, labels, row, node, best.spare):
            if halt[0] or row + 1 >= most_rows or waiting + len(floor) > len(labels.arc):
                return bound
            labels.earlier[row], labels.latest[node] = labels.latest[node], row
            rows += 1
            labels.on_path[target], passed = row, row
            while passed:
                labels.on_path[g.tail[labels.arc[labels.row_label[passed]]]] = row
                passed = labels.onward[labels.row_label[passed]]
            for arc in range(g.in_start[node], g.in_start[node + 1]):
                tail, tolls = g.tail[arc], labels.toll[row] + toll[arc]
                key = max(bound, floor[tail] + tolls)
                if key >= best.value[0] or labels.on_path[tail] == row:
                    continue
                for mixture in range(MIXTURES):
                    mixed = labels.mixed[row, mixture] + mixtures.cost[mixture, arc]
                    if mixtures.distance[mixture, tail] >= 0:
                        key = max(key, mixed + mixtures.distance[mixture, tail])
                key = np.ceil(key) if whole else key
                if key >= best.value[0]:
                    continue
                value = regret_after(scenarios, labels.excess[row], scenarios.excess[arc], best.spare) + tolls
                if value >= best.value[0]:
                    continue
                if tail:
                    labels.arc[waiting], labels.onward[waiting] = arc, row
                    size = push(heap, size, max(key, value), waiting)
                    waiting += 1
                    continue
                best.value[0], best.arcs[0], best.length[0], passed = value, arc, 1, row
                while passed:
                    best.arcs[best.length[0]] = labels.arc[labels.row_label[passed]]
                    best.length[0] += 1
                    passed = labels.onward[labels.row_label[passed]]
        if size == 0 or heap.key[0] >= best.value[0]:
            return best.value[0]
        bound, label = heap.key[0], heap.node[0]
        size = drop_top(heap, size)
        arc, onward = labels.arc[label], labels.onward[label]
        node, labels.row_label[rows], labels.toll[rows] = g.tail[arc], label, labels.toll[onward] + toll[arc]
        for scenario in range(len(best.spare)):
            labels.excess[rows, scenario] = labels.excess[onward, scenario] + scenarios.excess[arc, scenario]
        for mixture in range(MIXTURES):
            used = mixtures.distance[mixture, 0] == 0
            labels.mixed[rows, mixture] = labels.mixed[onward, mixture] + mixtures.cost[mixture, arc] if used else 0.0
