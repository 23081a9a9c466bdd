"""What graph files share: nodes and edges with attributes, from which come names, positions, the root and costs."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from rspt_core.formats.pipeline.cells import exact, is_cost, number_in
from rspt_core.formats.pipeline.geography import kilometres, mapped, on_globe
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.raw_table import RawTable
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import validated
from rspt_core.formats.tables.columns import choose_columns
from rspt_core.formats.tables.links import draft_from
from rspt_core.model import limits
from rspt_core.model.errors import InputError
from rspt_core.model.network import Position
from rspt_core.support.wording import count, listing

Attributes = dict[str, str]

_IN_BRACKETS = re.compile(r"\[[^\[\]]*\]")


class Edge(NamedTuple):
    tail: str
    head: str
    attributes: Attributes
    two_way: bool
    place: str


@dataclass
class AttributedGraph:
    """Nodes go by the file's ids. A node's `label` is its name, and its `x` and `y` are as on a screen."""

    nodes: dict[str, Attributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    root: str | None = None

    def add_node(self, key: str, attributes: Attributes, place: str) -> None:
        if key in self.nodes:
            raise InputError(f"two nodes have the id {key!r}", place=place)
        self.nodes[key] = {name.casefold(): value for name, value in attributes.items()}
        limits.check_count(len(self.nodes), limits.NODES, "nodes", place)

    def add_edge(self, edge: Edge) -> None:
        self.edges.append(edge)
        limits.check_count(len(self.edges), limits.ARCS, "arcs", edge.place)


def project_from(graph: AttributedGraph, source: Source) -> Project:
    if not graph.edges:
        raise InputError("the file has no arcs")
    _add_undeclared(graph, source)
    names = _names(graph, source)
    source.nodes = tuple(names.values())
    if source.options.root in names and source.options.root not in source.nodes:
        source.options = replace(source.options, root=names[source.options.root])
    drawn = _pairs(graph, ("x",), ("y",))
    located = _pairs(graph, ("longitude", "lon", "lng", "long"), ("latitude", "lat"))
    located = {key: place for key, place in located.items() if on_globe(*place)}
    sheet = _sheet(graph, names, located, source)
    columns = choose_columns(sheet, source)
    draft = draft_from(sheet, columns, source)
    draft.nodes = list(names.values())
    draft.positions = {names[key]: position for key, position in (drawn or mapped(located)).items()}
    draft.root = _root(graph, names, source)
    draft.oriented = draft.root is not None
    if "cost" in columns and not source.options.cost_column:
        source.notes.append(f"Took the costs from the attribute {sheet.title(columns['cost'])!r}.")
    return validated(draft, source)


def negated(number: str) -> str:
    """For formats whose y grows upward."""
    value = number_in(number)
    return "" if value is None else exact(-value)


def _add_undeclared(graph: AttributedGraph, source: Source) -> None:
    missing = {key: edge.place for edge in graph.edges for key in edge[:2] if key not in graph.nodes}
    for key, place in missing.items():
        graph.add_node(key, {}, place)
    if missing:
        source.notes.append(f"Added {count(len(missing), 'node')} that only edges name: {listing(list(missing))}.")


def _names(graph: AttributedGraph, source: Source) -> dict[str, str]:
    labels = {key: node.get("label") or node.get("name") or key for key, node in graph.nodes.items()}
    uses = Counter(labels.values())
    names = {key: label if uses[label] == 1 or label == key else f"{label} ({key})" for key, label in labels.items()}
    if len(set(names.values())) < len(names):
        source.notes.append("Several nodes have the same label, so all nodes go by their ids.")
        return {key: key for key in names}
    if shared := [label for label, times in uses.items() if times > 1]:
        source.notes.append(f"Nodes with the same label were told apart by their ids: {listing(shared)}.")
    return names


def _pairs(graph: AttributedGraph, across: tuple[str, ...], down: tuple[str, ...]) -> dict[str, Position]:
    found = {}
    for key, node in graph.nodes.items():
        x, y = (next((number_in(node[name]) for name in names if name in node), None) for names in (across, down))
        if x is not None and y is not None and math.isfinite(x + y):
            found[key] = x, y
    return found


def _root(graph: AttributedGraph, names: dict[str, str], source: Source) -> str | None:
    if graph.root in names.values():
        return graph.root
    if graph.root in names:
        return names[graph.root]
    if graph.root:
        source.notes.append(f"The file names the root {graph.root!r}, which is no node.")
    marked = [key for key, node in graph.nodes.items() if node.get("root", "").casefold() in ("1", "true", "yes")]
    return names[marked[0]] if len(marked) == 1 else None


def _sheet(graph: AttributedGraph, names: dict[str, str], located: dict[str, Position], source: Source) -> RawTable:
    titles = list(dict.fromkeys(name for edge in graph.edges for name in edge.attributes))
    limits.check_count(len(titles), limits.COLUMNS, "edge attributes")
    limits.check_count(len(titles) * len(graph.edges), limits.CELLS, "cells")
    rows = [
        [names[edge.tail], names[edge.head], *(_value(edge.attributes, title) for title in titles)]
        for edge in source.watched(graph.edges, len(graph.edges))
    ]
    sheet = RawTable(
        ["tail", "head", *titles],
        rows,
        [f"{edge.place}, edge {names[edge.tail]} → {names[edge.head]}".removeprefix(", ") for edge in graph.edges],
        fixed={"tail": 0, "head": 1},
        two_way={index for index, edge in enumerate(graph.edges) if edge.two_way},
    )
    if located and "km" not in titles:
        sheet.on_request.add(len(sheet.header))
        sheet.header.append("km")
        for row, edge in zip(rows, graph.edges, strict=True):
            known = edge.tail in located and edge.head in located
            row.append(f"{kilometres(located[edge.tail], located[edge.head]):.1f}" if known else "")
    return sheet


def _value(attributes: Attributes, title: str) -> str:
    """Of a label such as `fibre [2, 5]`, only the interval."""
    value = attributes.get(title, "")
    if title.casefold() == "label":
        intervals = [part for part in _IN_BRACKETS.findall(value) if is_cost(part)]
        return intervals[0] if len(intervals) == 1 else value.strip()
    return value
