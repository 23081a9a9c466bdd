"""The regrets of a tree over a list of scenarios, and local search on them."""

from typing import NamedTuple

from rspt_core.kernels.local_search import Descent, list_subtree
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints


class ScenarioArrays(NamedTuple):
    """An arc's excess in a scenario is what taking it adds to a path's regret there. It is never negative."""

    excess: Floats  # one row for each arc
    worst_count: int


@helper
def worst_sum(values: Floats, count: int) -> float:
    """The sum of the `count` largest values, which it reorders (Hoare's selection, 1961)."""
    total = 0.0
    if count == 1:
        total = values[0]
        for value in values:
            total = max(total, value)
        return total
    left, right = 0, len(values) - 1
    while left < right and count < len(values):
        pivot, low, high = values[count - 1], left, right
        while low <= high:
            while values[low] > pivot:
                low += 1
            while values[high] < pivot:
                high -= 1
            if low <= high:
                values[low], values[high] = values[high], values[low]
                low, high = low + 1, high - 1
        if high < count - 1:
            left = low
        if count - 1 < low:
            right = high
    for place in range(count):
        total += values[place]
    return total


@helper
def regret_after(scenarios: ScenarioArrays, before: Floats, step: Floats, spare: Floats) -> float:
    """The regret of a path whose excess in each scenario is `before + step`."""
    for scenario in range(len(spare)):
        spare[scenario] = before[scenario] + step[scenario]
    return worst_sum(spare, scenarios.worst_count)


@kernel("scenarios")
def fill_scenario_regrets(
    g: GraphArrays, scenarios: ScenarioArrays, tree: Ints, order: Ints, sums: Floats, spare: Floats, regret: Floats
) -> None:
    """Fill each node's row of `sums` with its regret in each scenario. `order` lists parents first, without node 0."""
    for node in order:
        before, step, own = sums[g.tail[tree[node]]], scenarios.excess[tree[node]], sums[node]
        for scenario in range(len(spare)):
            own[scenario] = before[scenario] + step[scenario]
        regret[node] = regret_after(scenarios, before, step, spare)


@kernel("scenarios")
def next_scenario_move(
    g: GraphArrays,
    scenarios: ScenarioArrays,
    state: Descent,
    sums: Floats,
    spare: Floats,
    shift: Floats,
    first: int,
    least_gain: float,
    halt: Flags,
) -> int:
    """Give the first node from `first` on a parent that lowers the cost, and return that node; 0 if there is none."""
    nodes = len(state.tree)
    for step in range(nodes):
        top = (first + step) % nodes
        if top == 0 or halt[0]:
            continue
        subtree, most_gain, chosen = state.subtree[: list_subtree(g, state, top)], 0.0, -1
        for node in subtree:
            most_gain += state.weight[node] * (state.regret[node] - state.floor[node])
            state.inside[node] = True
        needed = least_gain
        for arc in range(g.in_start[top], g.in_start[top + 1]):
            if arc == state.tree[top] or not state.allowed[arc] or state.inside[g.tail[arc]]:
                continue
            for scenario in range(len(shift)):
                shift[scenario] = sums[g.tail[arc], scenario] + scenarios.excess[arc, scenario] - sums[top, scenario]
            gain = most_gain
            for node in subtree:
                if gain >= needed and state.weight[node] > 0:
                    gain -= state.weight[node] * (regret_after(scenarios, sums[node], shift, spare) - state.floor[node])
            if gain >= needed:
                chosen, needed = arc, gain + least_gain
        for node in subtree:
            state.inside[node] = False
        if chosen >= 0:
            state.tree[top] = chosen
            return top
    return 0
