"""GML: nested `key value` lists. The stock reader takes 1e-3 for 1 and refuses much that people's files hold."""

import html
import re
from typing import NamedTuple

from rspt_core.formats.graphs.attributed import AttributedGraph, Attributes, Edge, project_from
from rspt_core.formats.graphs.tokens import Tokens
from rspt_core.formats.pipeline.cells import exact
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.model import limits
from rspt_core.model.errors import InputError

_TOKEN = re.compile(r'(?P<skip>\s+|#.*)|(?P<mark>[\[\]])|(?P<string>"[^"]*")|(?P<word>[^\s\[\]"]+)')
_ENTITY = re.compile(r"&(?:#([0-9]{1,6})|#[xX][0-9a-fA-F]{1,5}|\w{1,30});")


class _Entry(NamedTuple):
    key: str
    value: "str | list[_Entry]"
    place: str


def read(source: Source) -> Project:
    tokens = Tokens(source, _TOKEN)
    graphs = _lists(_entries(tokens, 0), "graph")
    if tokens.next.kind != "end":
        raise tokens.unexpected("a key")
    if not graphs:
        raise InputError("the file has no `graph [ … ]`")
    if graphs[1:]:
        source.notes.append(f"The file holds {len(graphs)} graphs; only the first was read.")
    body = graphs[0][0]
    settings = _attributes(body)
    graph = AttributedGraph(root=settings.get("root"))
    for entries, place in _lists(body, "node"):
        attributes = _drawn(entries, ("x", "y")) | _attributes(entries)
        if attributes.get("isGroup") != "1":  # a box that yEd draws round other nodes
            graph.add_node(_taken(attributes, "id", place), attributes, place)
    edges = _lists(body, "edge")
    for entries, place in source.watched(edges, len(edges)):
        attributes = _drawn(entries, ()) | _attributes(entries)
        tail, head = _taken(attributes, "source", place), _taken(attributes, "target", place)
        two_way = attributes.pop("directed", settings.get("directed", "0")) == "0"
        graph.add_edge(Edge(tail, head, attributes, two_way, place))
    return project_from(graph, source)


def write(project: Project) -> bytes:
    network = project.network
    ids = {name: index for index, name in enumerate(network.nodes)}
    lines = ["graph [", "  directed 1"]
    if network.root is not None:
        lines.append(f"  root {_quoted(network.root)}")
    for name, index in ids.items():
        position = network.positions.get(name)
        graphics = f" graphics [ x {_real(position[0])} y {_real(position[1])} ]" if position else ""
        lines.append(f"  node [ id {index} label {_quoted(name)}{graphics} ]")
    for tail, head, lower, upper in network.arcs:
        lines.append(f"  edge [ source {ids[tail]} target {ids[head]} lower {_real(lower)} upper {_real(upper)} ]")
    return "\n".join([*lines, "]\n"]).encode()


def _entries(tokens: Tokens, depth: int) -> list[_Entry]:
    limits.check_nesting(depth, tokens.place)
    entries = []
    while tokens.next.kind == "word":
        place = tokens.place
        if not (tokens.next.text[0].isalpha() or tokens.next.text[0] == "_"):
            raise tokens.unexpected("a key")
        key = tokens.take().text
        if tokens.accept("["):
            entries.append(_Entry(key, _entries(tokens, depth + 1), place))
            tokens.expect("]")
        elif tokens.next.kind == "string":
            entries.append(_Entry(key, _ENTITY.sub(_character, tokens.take().text[1:-1]), place))
        elif tokens.next.kind == "word":
            entries.append(_Entry(key, tokens.take().text, place))
        else:
            raise tokens.unexpected(f"a value for {key}")
    return entries


def _character(entity: re.Match[str]) -> str:
    code = int(entity[1] or 0)
    return chr(code) if code and not 0xD800 <= code <= 0xDFFF else html.unescape(entity[0])


def _lists(entries: list[_Entry], key: str) -> list[tuple[list[_Entry], str]]:
    return [(e.value, e.place) for e in entries if e.key.casefold() == key.casefold() and isinstance(e.value, list)]


def _attributes(entries: list[_Entry]) -> Attributes:
    """A key that is repeated, which is how networkx writes a pair, gives its values in brackets."""
    values: dict[str, list[str]] = {}
    for key, value, _ in entries:
        if isinstance(value, str):
            structural = key.casefold() in ("id", "source", "target", "directed")
            values.setdefault(key.casefold() if structural else key, []).append(value)
    return {key: found[0] if len(set(found)) == 1 else f"[{', '.join(found)}]" for key, found in values.items()}


def _drawn(entries: list[_Entry], axes: tuple[str, ...]) -> Attributes:
    """The position and the label that drawing programs keep in lists of their own."""
    graphics = {key: value for inner, _ in _lists(entries, "graphics") for key, value in _attributes(inner).items()}
    labels = [_attributes(inner).get("text", "") for inner, _ in _lists(entries, "LabelGraphics")]
    return {axis: graphics[axis] for axis in axes if axis in graphics} | ({"label": labels[0]} if labels else {})


def _taken(attributes: Attributes, key: str, place: str) -> str:
    if not attributes.get(key):
        raise InputError(f"this {'node' if key == 'id' else 'edge'} has no {key}", place=place)
    return attributes.pop(key)


def _quoted(text: str) -> str:
    return '"' + re.sub(r'[^ -~]|["&]', lambda mark: f"&#{ord(mark[0])};", text) + '"'


def _real(value: float) -> str:
    """GML wants a point before an exponent; other readers take 1e-05 for 1."""
    return re.sub(r"^(-?\d+)e", r"\1.0e", exact(value))
