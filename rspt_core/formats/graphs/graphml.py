"""GraphML: plain, and as yEd and Gephi write it."""

from xml.sax.saxutils import escape

from rspt_core.formats.graphs.attributed import AttributedGraph, Attributes, Edge, project_from
from rspt_core.formats.graphs.xml_tree import Element, parse, quoted
from rspt_core.formats.pipeline.cells import exact, number_in
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.model.errors import InputError
from rspt_core.support.wording import count

_KEYS = (
    ("graph", "root", "string"),
    ("node", "x", "double"),
    ("node", "y", "double"),
    ("edge", "lower", "double"),
    ("edge", "upper", "double"),
)


class _Keys:
    """The declared attributes: their names by id, and their defaults."""

    def __init__(self, top: Element) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, Attributes] = {"graph": {}, "node": {}, "edge": {}}
        for key in top.all("key"):
            name = key.attributes.get("attr.name", key.required("id"))
            self._names[key.required("id")] = "label" if name == "Edge Label" else name  # as Gephi calls it
            default = key.first("default")
            for kind, defaults in self._defaults.items():
                if default and default.text and key.attributes.get("for", "all") in (kind, "all"):
                    defaults[name] = default.text

    def attributes(self, element: Element) -> Attributes:
        found = dict(self._defaults[element.tag])
        for data in element.all("data"):
            if data.text:
                found[self._names.get(data.required("key"), data.required("key"))] = data.text
        return found


def read(source: Source) -> Project:
    top = parse(source, "graphml")
    graphs = top.all("graph")
    if not graphs:
        raise InputError("the file has no <graph>")
    if graphs[1:]:
        source.notes.append(f"The file holds {len(graphs)} graphs; only the first was read.")
    if hyperedge := next(graphs[0].below("hyperedge"), None):
        raise InputError("a hyperedge joins more than two nodes, which an arc cannot", place=hyperedge.place)
    keys = _Keys(top)
    graph = AttributedGraph(root=keys.attributes(graphs[0]).get("root"))
    groups = _gather(graphs[0], keys, graph, source)
    boxes = groups - {key for edge in graph.edges for key in edge[:2]}
    graph.nodes = {key: node for key, node in graph.nodes.items() if key not in boxes}
    if boxes:
        source.notes.append(f"Opened {count(len(boxes), 'group')}: the nodes within are kept, and the boxes are not.")
    return project_from(graph, source)


def write(project: Project) -> bytes:
    network = project.network
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>' for owner, name, kind in _KEYS),
        '  <graph edgedefault="directed">',
    ]
    if network.root is not None:
        lines.append(f'    <data key="root">{escape(network.root)}</data>')
    for name in network.nodes:
        position = _data(**dict(zip("xy", network.positions.get(name, ()), strict=False)))
        lines.append(f"    <node id={quoted(name)}>{position}</node>")
    for tail, head, lower, upper in network.arcs:
        lines.append(f"    <edge source={quoted(tail)} target={quoted(head)}>{_data(lower=lower, upper=upper)}</edge>")
    return "\n".join([*lines, "  </graph>", "</graphml>\n"]).encode()


def _data(**values: float) -> str:
    return "".join(f'<data key="{key}">{exact(value)}</data>' for key, value in values.items())


def _gather(element: Element, keys: _Keys, graph: AttributedGraph, source: Source) -> set[str]:
    """Add a graph's nodes and edges, and those of the graphs within its nodes. Returns the nodes that are groups."""
    groups = set()
    undirected = element.attributes.get("edgedefault") == "undirected"
    for child in source.watched(element.children, len(element.children)):
        if child.tag == "node":
            graph.add_node(child.required("id"), keys.attributes(child) | _yed_node(child), child.place)
            for inner in child.all("graph"):
                groups |= {child.required("id"), *_gather(inner, keys, graph, source)}
        elif child.tag == "edge":
            graph.add_edge(_edge(child, keys, undirected))
    return groups


def _edge(element: Element, keys: _Keys, undirected: bool) -> Edge:
    tail, head = element.required("source"), element.required("target")
    directed = element.attributes.get("directed")
    two_way = undirected if directed is None else directed in ("false", "0")
    # yEd calls every edge directed. What its user sees, and means, is the arrowheads.
    if arrows := next(element.below("Arrows"), None):
        back, forth = (arrows.attributes.get(end, "none") != "none" for end in ("source", "target"))
        two_way = back == forth
        if back and not forth:
            tail, head = head, tail
    return Edge(tail, head, keys.attributes(element) | _yed_label(element, "EdgeLabel"), two_way, element.place)


def _yed_label(element: Element, tag: str) -> Attributes:
    texts = [" ".join(label.text.split()) for data in element.all("data") for label in data.below(tag) if label.text]
    return {"label": texts[0] if tag == "NodeLabel" else " ".join(texts)} if texts else {}


def _yed_node(element: Element) -> Attributes:
    found = _yed_label(element, "NodeLabel")
    box = next((box.attributes for data in element.all("data") for box in data.below("Geometry")), {})
    for axis, size in (("x", "width"), ("y", "height")):
        if (corner := number_in(box.get(axis, ""))) is not None:
            found[axis] = exact(corner + (number_in(box.get(size, "")) or 0) / 2)
    return found
