"""The definitions, computed the slow way with networkx. Nothing here calls the code under test."""

import itertools
import random

import networkx as nx

from rspt_core import Network


def digraph(network):
    graph = nx.DiGraph()
    graph.add_nodes_from(network.nodes)
    graph.add_edges_from((arc.tail, arc.head, {"lower": arc.lower, "upper": arc.upper}) for arc in network.arcs)
    return graph


def path_to(parent, node):
    return [*path_to(parent, parent[node]), node] if node in parent else [node]


def path_regret(graph, path):
    on_path = set(itertools.pairwise(path))
    rival = nx.dijkstra_path_length(
        graph, path[0], path[-1], lambda tail, head, arc: arc["upper" if (tail, head) in on_path else "lower"]
    )
    return nx.path_weight(graph, list(path), "upper") - rival


def regrets(network, parent):
    graph = digraph(network)
    return {node: path_regret(graph, path_to(parent, node)) for node in parent}


def regrets_in_scenario(network, parent, costs):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((arc.tail, arc.head, cost) for arc, cost in zip(network.arcs, costs, strict=True))
    shortest = nx.single_source_dijkstra_path_length(graph, network.root)
    return {node: nx.path_weight(graph, path_to(parent, node), "weight") - shortest[node] for node in parent}


def least_regrets(network):
    graph = digraph(network)
    return {
        node: min(path_regret(graph, path) for path in nx.all_simple_paths(graph, network.root, node))
        for node in nx.descendants(graph, network.root)
    }


def all_trees(network):
    """Every spanning tree of what the root reaches, as (parents, total regret)."""
    graph = digraph(network)
    nodes = sorted(nx.descendants(graph, network.root))
    graph = graph.subgraph([network.root, *nodes]).copy()
    known = {}
    for choice in itertools.product(*(list(graph.predecessors(node)) for node in nodes)):
        parent, total = dict(zip(nodes, choice, strict=True)), 0
        for node in nodes:
            path = (node,)
            while path[0] in parent and len(path) <= len(nodes):
                path = (parent[path[0]], *path)
            if path[0] != network.root:
                break
            if path not in known:
                known[path] = path_regret(graph, path)
            total += known[path]
        else:
            yield parent, total


def optimum(network):
    return min(total for _, total in all_trees(network))


def random_network(seed, *, cycles=False, nodes=None, unit=1):
    """A small network with wide intervals, ties and zero costs, under shuffled names and in shuffled order."""
    rng = random.Random(seed)
    size = nodes or rng.randint(3, 8)
    top = rng.choice([2, 6, 20, 20])
    links = {(rng.randrange(max(0, head - 2), head), head) for head in range(1, size)}
    for _ in range(rng.randint(size - 1, 2 * size)):
        tail, head = sorted(rng.sample(range(size), 2))
        links.add((head, tail) if cycles and rng.random() < 0.5 else (tail, head))
    names = [f"n{index}" for index in rng.sample(range(100), size)]
    arcs = []
    for tail, head in sorted(links):
        lower = rng.randint(0, top * abs(head - tail) // 2)
        arcs.append(
            (names[tail], names[head], lower * unit, (lower + rng.choice([0, 1, 1]) * rng.randint(0, top)) * unit)
        )
    rng.shuffle(arcs)
    return Network(arcs, names[0])
