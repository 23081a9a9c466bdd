"""The path of least regret plus penalties to one target in an acyclic network."""

from typing import NamedTuple

import numpy as np

from rspt_core.kernels.acyclic.cones import Cones, in_cone
from rspt_core.kernels.acyclic.fronts import Fronts
from rspt_core.kernels.acyclic.labels import (
    ExtensionScratch,
    LabelPool,
    compute_margin,
    count_entries_up_to,
    extend,
    insert,
    new_extension_scratch,
    new_labels,
    propagate_label,
    start_at_root,
)
from rspt_core.kernels.acyclic.prefixes import PrefixCache, extend_prefix, make_room, new_prefix_cache
from rspt_core.kernels.runtime import helper, kernel
from rspt_core.kernels.shortest_paths import RivalSearch, new_rival_search, search_rival
from rspt_core.model.arrays import Flags, Floats, GraphArrays, Ints, ints

# The search gives up at a node with more labels than this, because the dominance tests become too slow.
_MAX_LABELS = 5000
_CACHED_LABELS_PER_NODE = 32
_ROUNDING = 1e-12  # a path whose value exceeds the bound by no more than this share counts as the best


class PricingBatch(NamedTuple):
    """Pricing requests and their answers. Threads share one batch, each with its own rows."""

    target: Ints
    limit: Floats  # only paths below it are wanted
    penalty_start: Ints
    penalty_arc: Ints
    penalty: Floats
    lower_bound: Floats  # output: on the regret plus penalties of any path; at most the limit
    regret: Floats  # output: of the path found, with its tolls
    length: Ints  # output: the number of arcs in the path found; 0 for none
    path: Ints  # output: one row of arcs each, from the target back


class PricingScratch(NamedTuple):
    """Scratch space for one thread's pricing."""

    labels: LabelPool
    extension: ExtensionScratch
    penalty: Floats  # by arc; infinite where closed
    completion: Floats  # by state: no continuation to the target ends with less regret plus penalties
    margins: Floats  # by state of the current node: the current label's margin to it
    node_in_corridor: Flags  # whether a path below the limit may pass the node
    arc_in_corridor: Flags
    tree: Ints  # by node: its in-arc on the path at hand
    rival_search: RivalSearch
    cache: PrefixCache
    prefix: Ints  # by label: its path in the cache, or -1 if that did not fit
    paid: Floats  # by label: its path's penalties


def new_pricing_scratch(g: GraphArrays, cones: Cones, fronts: Fronts, values: int) -> PricingScratch:
    """Allocate one thread's scratch space, with room for this many numbers in its labels, and no more cached."""
    nodes, arcs, widths = len(cones.start), len(g.tail), np.diff(fronts.state_start)
    labels = new_labels(cones, values)
    return PricingScratch(
        labels,
        new_extension_scratch(nodes),
        penalty=np.zeros(arcs),
        completion=np.zeros(widths.sum()),
        margins=np.zeros(widths.max()),
        node_in_corridor=np.zeros(nodes, dtype=np.bool_),
        arc_in_corridor=np.zeros(arcs, dtype=np.bool_),
        tree=ints(nodes),
        rival_search=new_rival_search(g),
        cache=new_prefix_cache(cones, min(values, _CACHED_LABELS_PER_NODE * len(cones.entry))),
        prefix=np.empty(len(labels.offset), dtype=np.int64),
        paid=np.empty(len(labels.offset)),
    )


@helper
def _bound_completion_via(
    g: GraphArrays, fronts: Fronts, work: PricingScratch, row: int, arc: int, target: int
) -> float:
    """Return the completion bound of the tail's state number `row`, if the path continues by `arc`."""
    head = g.head[arc]
    first, width = fronts.state_start[head], fronts.state_start[head + 1] - fronts.state_start[head]
    index = fronts.margin_start[arc] + row * (width + 1)
    bound = fronts.margins[index]
    if head != target:
        for column in range(width):
            bound = max(bound, fronts.margins[index + 1 + column] + work.completion[first + column])
    return float(bound + work.penalty[arc])


@helper
def _bound_node(g: GraphArrays, fronts: Fronts, work: PricingScratch, node: int, target: int, limit: float) -> bool:
    """Compute the completion bounds of the node's states, and return whether the node is in the corridor."""
    first, rows = fronts.state_start[node], fronts.state_start[node + 1] - fronts.state_start[node]
    in_corridor = False
    for index in range(fronts.allowed_start[node], fronts.allowed_start[node + 1]):
        arc = fronts.allowed_arcs[index]
        if g.head[arc] > target:
            break
        least = np.inf
        if work.node_in_corridor[g.head[arc]] and work.penalty[arc] < np.inf:
            for row in range(rows):
                work.margins[row] = _bound_completion_via(g, fronts, work, row, arc, target)
                least = min(least, work.margins[row])
        work.arc_in_corridor[arc] = least < limit
        if least < limit:
            for row in range(rows):
                if not in_corridor or work.margins[row] < work.completion[first + row]:
                    work.completion[first + row] = work.margins[row]
            in_corridor = True
    return in_corridor


@helper
def _find_corridor(g: GraphArrays, fronts: Fronts, work: PricingScratch, target: int, limit: float) -> float:
    """Go backward from the target, and keep the arcs that a path below `limit` may use. Return a bound on all paths.

    Every path to a node has a label no better than one of the node's states. So where all their completion bounds
    reach the limit, no path below it passes, and the search need not go further back.
    """
    in_corridor = work.node_in_corridor  # at first it also marks the nodes that are waiting to be tested
    in_corridor[:target] = False
    in_corridor[target] = True
    for node in range(target, -1, -1):
        if node < target and in_corridor[node]:
            in_corridor[node] = _bound_node(g, fronts, work, node, target, limit)
        if in_corridor[node]:
            for arc in range(g.in_start[node], g.in_start[node + 1]):
                in_corridor[g.tail[arc]] = True
    return float(work.completion[0]) if in_corridor[0] else limit


@helper
def _follow_bounds(g: GraphArrays, fronts: Fronts, work: PricingScratch, target: int) -> None:
    """Go from the root to the target, always by the arc with the least completion bound. The path is left in `tree`."""
    node = row = 0
    while node != target:
        best_arc, least = -1, np.inf
        for index in range(fronts.allowed_start[node], fronts.allowed_start[node + 1]):
            arc = fronts.allowed_arcs[index]
            if g.head[arc] <= target and work.arc_in_corridor[arc]:
                bound = _bound_completion_via(g, fronts, work, row, arc, target)
                if bound < least:
                    best_arc, least = arc, bound
        node = g.head[best_arc]
        work.tree[node] = best_arc
        # The path goes on as the state of the head that bounds it best.
        first, width = fronts.state_start[node], fronts.state_start[node + 1] - fronts.state_start[node]
        margins, completion = (
            fronts.margins[fronts.margin_start[best_arc] + row * (width + 1) + 1 :],
            work.completion[first:],
        )
        row = 0
        for column in range(1, width):
            if margins[column] + completion[column] > margins[row] + completion[row]:
                row = column


@helper
def _store_path(g: GraphArrays, fronts: Fronts, work: PricingScratch, batch: PricingBatch, request: int) -> float:
    """Write the path in `work.tree` and its regret into the batch, and return its regret plus penalties."""
    node = batch.target[request]
    regret, penalties, length = search_rival(g, work.tree, node, 1.0, work.rival_search), 0.0, 0
    while node:
        arc = batch.path[request, length] = work.tree[node]
        regret, penalties, length = regret + fronts.toll[arc], penalties + work.penalty[arc], length + 1
        node = g.tail[arc]
    batch.regret[request], batch.length[request] = regret, length
    return regret + penalties


@helper
def _read_cached_label(cones: Cones, work: PricingScratch, prefix: int, node: int, paid: float, size: int) -> None:
    """Put the cached label plus its path's penalties where `extend` would have left it."""
    label, scratch = work.cache.value[work.cache.offset[prefix] :], work.extension
    for place in range(size):
        relevant = scratch.relevant[cones.entry[cones.start[node] + place]]
        scratch.extended[place] = label[place] + paid if relevant else np.inf


@helper
def _search(
    g: GraphArrays, cones: Cones, fronts: Fronts, work: PricingScratch, target: int, limit: float, stop_flag: Flags
) -> bool:
    """Run the labelling algorithm up to the target, and return whether it finished.

    The best path below `limit`, if there is one, is left as the target's only label.
    """
    labels, scratch, extended = work.labels, work.extension, work.extension.extended
    start_at_root(cones, labels)
    make_room(work.cache)
    work.prefix[0], work.paid[0] = 0, 0.0
    for node in range(target):
        label = labels.first[node]
        if label < 0:
            continue
        size = count_entries_up_to(cones, node, target)
        first, rows = fronts.state_start[node], fronts.state_start[node + 1] - fronts.state_start[node]
        while label >= 0:
            if stop_flag[0]:
                return False
            values, bound, last_entry = labels.value[labels.offset[label] :], -np.inf, -1
            for row in range(rows):
                work.margins[row] = compute_margin(values, fronts.value[fronts.state_offset[first + row] :], size)
                bound = max(bound, work.margins[row] + work.completion[first + row])
            index = fronts.allowed_start[node + 1] if bound < limit else 0
            while index > fronts.allowed_start[node]:
                index -= 1
                arc = fronts.allowed_arcs[index]
                head = g.head[arc]
                if head > target or not work.arc_in_corridor[arc]:
                    continue
                row = 0
                while (
                    row < rows and work.margins[row] + _bound_completion_via(g, fronts, work, row, arc, target) < limit
                ):
                    row += 1
                if row < rows:
                    continue
                extended_size = count_entries_up_to(cones, head, target)
                prefix, paid = work.prefix[label], work.paid[label] + work.penalty[arc]
                if prefix >= 0:
                    prefix = extend_prefix(g, cones, work.cache, prefix, arc, fronts.toll[arc])
                if prefix >= 0:
                    _read_cached_label(cones, work, prefix, head, paid, extended_size)
                else:
                    needed = cones.entry[cones.start[head] + extended_size - 1]
                    if needed > last_entry:
                        last_entry = needed
                        propagate_label(g, cones, scratch, node, values, last_entry)
                    extend(g, cones, scratch, arc, fronts.toll[arc] + work.penalty[arc], extended_size)
                if extended[0] >= limit:
                    continue
                if not insert(labels, head, extended, extended_size, label, arc, _MAX_LABELS):
                    return False
                newest = labels.first[head]
                if labels.predecessor[newest] == label and labels.arc[newest] == arc:  # it was not dominated
                    work.prefix[newest], work.paid[newest] = prefix, paid
            label = labels.next_label[label]
    return True


@helper
def _price_target(
    g: GraphArrays,
    cones: Cones,
    fronts: Fronts,
    work: PricingScratch,
    batch: PricingBatch,
    request: int,
    stop_flag: Flags,
) -> None:
    """Answer one request, whose penalties are in `work.penalty`."""
    labels, target, limit = work.labels, batch.target[request], batch.limit[request]
    lower_bound = batch.lower_bound[request] = _find_corridor(g, fronts, work, target, limit)
    if lower_bound >= limit:
        return
    # The completion bounds are mostly exact. Then they lead to the best path, and no labels are needed.
    _follow_bounds(g, fronts, work, target)
    value = _store_path(g, fronts, work, batch, request)
    if value >= limit:
        batch.length[request] = 0
    elif value - lower_bound <= _ROUNDING * value:
        return
    limit = min(limit, value)
    for node in range(target + 1):
        work.extension.relevant[node] = in_cone(cones, node, target)
    # A tight limit prunes most labels, so try one first.
    for trial in (lower_bound + 0.25 * (limit - lower_bound), limit):
        if not _search(g, cones, fronts, work, target, trial, stop_flag):
            return
        batch.lower_bound[request], label = trial, labels.first[target]
        if label >= 0:
            batch.lower_bound[request] = labels.value[labels.offset[label]]
            while label:
                work.tree[g.head[labels.arc[label]]] = labels.arc[label]
                label = labels.predecessor[label]
            _store_path(g, fronts, work, batch, request)
            return


@kernel("acyclic")
def price_targets(
    g: GraphArrays,
    cones: Cones,
    fronts: Fronts,
    work: PricingScratch,
    batch: PricingBatch,
    rows: Ints,
    stop_flag: Flags,
) -> None:
    """Find the path of least regret plus penalties for some requests of a batch.

    Parameters
    ----------
    g
        The graph.
    cones
        The result of `find_cones`.
    fronts
        The labels that `find_fronts` computed, with their margins.
    work
        Scratch space. Its `penalty` must be infinite for closed arcs and 0 for the others.
    batch
        The requests. The answers are written into it.
    rows
        The numbers of the requests that this thread handles.
    stop_flag
        One flag. The kernel returns early once another thread sets it.
    """
    for request in rows:
        if stop_flag[0]:
            return
        for index in range(batch.penalty_start[request], batch.penalty_start[request + 1]):
            work.penalty[batch.penalty_arc[index]] += batch.penalty[index]
        _price_target(g, cones, fronts, work, batch, request, stop_flag)
        for index in range(batch.penalty_start[request], batch.penalty_start[request + 1]):
            if work.penalty[batch.penalty_arc[index]] < np.inf:
                work.penalty[batch.penalty_arc[index]] = 0.0
