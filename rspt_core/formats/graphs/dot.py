"""Graphviz DOT, with subgraphs, edge chains and default attributes, which the stock reader drops."""

import html
import re
from dataclasses import dataclass, field
from itertools import pairwise, product

from rspt_core.formats.graphs.attributed import AttributedGraph, Attributes, Edge, negated, project_from
from rspt_core.formats.graphs.tokens import Tokens
from rspt_core.formats.pipeline.cells import exact, shown
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.model import limits
from rspt_core.model.errors import InputError
from rspt_core.support.wording import number

_TOKEN = re.compile(
    r"""(?P<skip>\s+|//.*|\#.*|/\*(?s:.*?)\*/)
    |(?P<mark>->|--|[{}\[\]=;,:+])
    |(?P<word>-?(?:\.\d+|\d+\.?\d*)(?:[eE][+-]?\d+)?(?![\w.])|[\w\x80-\U0010ffff]+(?!\.))
    |(?P<string>"(?:[^"\\]++|\\(?s:.))*+")
    |(?P<html><(?:[^<>]++|<[^<>]*+>)*+>)""",
    re.VERBOSE,
)
# These steer the drawing. They would be taken for costs, or clutter the preview.
_DRAWING = {"minlen", "penwidth", "arrowsize", "fontsize", "labeldistance", "labelangle", "labelfontsize", "pos", "lp"}


@dataclass
class _Scope:
    """The defaults in force within one pair of braces, and the nodes named there."""

    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    depth: int = 0
    members: dict[str, None] = field(default_factory=dict)


class _Parser:
    def __init__(self, source: Source) -> None:
        self.tokens = Tokens(source, _TOKEN)
        self.graph = AttributedGraph()
        self._keyword("strict")
        self.directed = self._keyword("digraph")
        if not (self.directed or self._keyword("graph")):
            raise self.tokens.unexpected("digraph or graph")
        if self.tokens.next.kind != "mark":
            self._name()
        self._block(_Scope())

    def _block(self, scope: _Scope) -> None:
        limits.check_nesting(scope.depth, self.tokens.place)
        self.tokens.expect("{")
        while not self.tokens.accept("}"):
            if self.tokens.next.kind == "end":
                raise self.tokens.unexpected("}")
            if not self.tokens.accept(";"):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        place = self.tokens.place
        if self._keyword("node"):
            scope.node |= self._attributes()
        elif self._keyword("edge"):
            scope.edge |= self._attributes()
        elif self._keyword("graph"):
            self._settings(self._attributes(), scope)
        elif (group := self._subgraph(scope)) is not None:
            self._edges(group, scope, place)
        else:
            name = self._name()
            if self.tokens.accept("="):
                self._settings({name: self._name()}, scope)
                return
            nodes = self._nodes(name, scope)
            attributes = self._edges(nodes, scope, place)
            for node in nodes:
                self.graph.nodes[node] |= attributes

    def _settings(self, attributes: Attributes, scope: _Scope) -> None:
        if scope.depth == 0:
            self.graph.root = attributes.get("root", self.graph.root)

    def _edges(self, first: list[str], scope: _Scope, place: str) -> Attributes:
        """The rest of a statement. If it has no edges, its attributes are returned, since they are the nodes'."""
        groups = [first]
        while self.tokens.accept("->" if self.directed else "--"):
            group = self._subgraph(scope)
            groups.append(self._nodes(self._name(), scope) if group is None else group)
        if self.tokens.next in (("mark", "->"), ("mark", "--")):
            raise self.tokens.unexpected("-> in a digraph" if self.directed else "-- in an undirected graph")
        own = self._attributes()
        attributes = {key: _label(value) for key, value in (scope.edge | own).items() if key not in _DRAWING}
        arrow = attributes.pop("dir", "forward" if self.directed else "none")
        for tails, heads in pairwise(groups):
            limits.check_count(len(self.graph.edges) + len(tails) * len(heads), limits.ARCS, "arcs", place)
            for tail, head in product(heads, tails) if arrow == "back" else product(tails, heads):
                self.graph.add_edge(Edge(tail, head, attributes, arrow in ("none", "both"), place))
        return {} if groups[1:] else own

    def _subgraph(self, scope: _Scope) -> list[str] | None:
        if self._keyword("subgraph"):
            if self.tokens.next.kind != "mark":
                self._name()
        elif self.tokens.next != ("mark", "{"):
            return None
        inner = _Scope(dict(scope.node), dict(scope.edge), scope.depth + 1)
        self._block(inner)
        scope.members |= inner.members
        return list(inner.members)

    def _nodes(self, first: str, scope: _Scope) -> list[str]:
        """`a, b:port, c`"""
        names = [first]
        while True:
            while self.tokens.accept(":"):
                self._name()
            if not self.tokens.accept(","):
                break
            names.append(self._name())
        for name in names:
            if name not in self.graph.nodes:
                self.graph.add_node(name, scope.node, self.tokens.place)
            scope.members[name] = None
        return names

    def _attributes(self) -> Attributes:
        found = {}
        while self.tokens.accept("["):
            while not self.tokens.accept("]"):
                key = self._name()
                self.tokens.expect("=")
                found[key] = self._name()
                if not self.tokens.accept(","):
                    self.tokens.accept(";")
        return found

    def _keyword(self, word: str) -> bool:
        found = self.tokens.next.kind == "word" and self.tokens.next.text.lower() == word
        if found:
            self.tokens.take()
        return found

    def _name(self) -> str:
        if self.tokens.next.kind in ("mark", "end"):
            raise self.tokens.unexpected("a name or a value")
        kind, text = self.tokens.take()
        if kind == "html":
            return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", text[1:-1])).split())
        if kind == "word":
            return text
        pieces = [text]
        while self.tokens.accept("+"):
            if self.tokens.next.kind != "string":
                raise self.tokens.unexpected("text in quotes after +")
            pieces.append(self.tokens.take().text)
        return "".join(re.sub(r'\\(["\\])|\\\n', r"\1", piece[1:-1]) for piece in pieces)


def read(source: Source) -> Project:
    parser = _Parser(source)
    if parser.tokens.next.kind != "end" and parser.tokens.next != ("mark", ";"):
        if parser.tokens.next.text.lower() not in ("graph", "digraph", "strict"):
            raise parser.tokens.unexpected("the end of the file")
        source.notes.append("The file holds several graphs; only the first was read.")
    for key, node in parser.graph.nodes.items():
        if "label" in node:
            node["label"] = "" if node["label"] == "\\N" else _label(node["label"].replace("\\N", key))
        if len(position := node.get("pos", "").rstrip("!").split(",")) >= 2:
            node |= {"x": position[0].strip(), "y": negated(position[1].strip())}
    return project_from(parser.graph, source)


def write(project: Project) -> bytes:
    network = project.network
    lines = ["digraph {"]
    if network.root is not None:
        lines.append(f"  root={_quoted(network.root)};")
    for name in network.nodes:
        position = network.positions.get(name)
        pinned = f' [pos="{exact(position[0])},{exact(-position[1])}!"]' if position else ""
        lines.append(f"  {_quoted(name)}{pinned};")
    for tail, head, lower, upper in network.arcs:
        costs = f'lower="{exact(lower)}", upper="{exact(upper)}", label="[{number(lower)}, {number(upper)}]"'
        lines.append(f"  {_quoted(tail)} -> {_quoted(head)} [{costs}];")
    return "\n".join([*lines, "}\n"]).encode(errors="replace")


def _label(text: str) -> str:
    return " ".join(re.sub(r"\\[nlr]", " ", text).split())


def _quoted(name: str) -> str:
    if "\0" in name or "\r" in name:
        raise InputError(f"the name {shown(name)} has a character that DOT cannot hold")
    return '"' + re.sub(r'["\\]', r"\\\g<0>", name) + '"'
