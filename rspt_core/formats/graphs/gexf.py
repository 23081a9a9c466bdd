"""GEXF, Gephi's own format, in any of its versions. An edge's timed values are measurements of it."""

from collections import defaultdict

from rspt_core.formats.graphs.attributed import AttributedGraph, Attributes, Edge, negated, project_from
from rspt_core.formats.graphs.xml_tree import Element, parse, quoted
from rspt_core.formats.pipeline.cells import exact
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.model.errors import InputError

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">
  <graph defaultedgetype="directed" mode="static">
    <attributes class="node">
      <attribute id="root" title="root" type="boolean"><default>false</default></attribute>
    </attributes>
    <attributes class="edge">
      <attribute id="lower" title="lower" type="double"/>
      <attribute id="upper" title="upper" type="double"/>
    </attributes>
    <nodes>"""


class _Declared:
    """The attributes of nodes or of edges: their titles by id, and their defaults."""

    def __init__(self, graph: Element, kind: str) -> None:
        self._titles: dict[str, str] = {}
        self._defaults: Attributes = {}
        for group in graph.all("attributes"):
            for attribute in group.all("attribute") if group.attributes.get("class") == kind else ():
                key = attribute.required("id")
                self._titles[key] = key if key == "weight" else attribute.attributes.get("title", key)
                if default := attribute.first("default"):
                    self._defaults[self._titles[key]] = default.text

    def states(self, element: Element) -> list[Attributes]:
        """The element's attributes, once for each time at which it has values of its own."""
        always = self._defaults | {
            key: element.attributes[key] for key in ("label", "weight") if key in element.attributes
        }
        timed: dict[str, Attributes] = defaultdict(dict)
        for value in (value for group in element.all("attvalues") for value in group.all("attvalue")):
            key = value.attributes.get("for") or value.required("id")
            time = next(filter(None, map(value.attributes.get, ("timestamp", "start", "startopen", "end"))), None)
            (timed[time] if time else always)[self._titles.get(key, key)] = value.attributes.get("value", "").strip()
        return [always | values | {"time": time} for time, values in timed.items()] or [always]


def read(source: Source) -> Project:
    element = parse(source, "gexf").first("graph")
    if element is None:
        raise InputError("the file has no <graph>")
    graph = AttributedGraph()
    of_nodes, of_edges = _Declared(element, "node"), _Declared(element, "edge")
    for node in element.below("node"):
        attributes = of_nodes.states(node)[-1]
        if position := node.first("position"):
            attributes |= {"x": position.attributes.get("x", ""), "y": negated(position.attributes.get("y", ""))}
        graph.add_node(node.required("id"), attributes, node.place)
    edges = list(element.below("edge"))
    for edge in source.watched(edges, len(edges)):
        two_way = edge.attributes.get("type", element.attributes.get("defaultedgetype")) != "directed"
        for attributes in of_edges.states(edge):
            graph.add_edge(Edge(edge.required("source"), edge.required("target"), attributes, two_way, edge.place))
    unweighted = [edge for edge in graph.edges if "weight" not in edge.attributes]
    if 0 < len(unweighted) < len(graph.edges):
        source.notes.append(f"Edges that state no weight ({len(unweighted):,}) have weight 1, as GEXF lays down.")
        for link in unweighted:
            link.attributes["weight"] = "1"
    return project_from(graph, source)


def write(project: Project) -> bytes:
    network = project.network
    lines = [_HEAD]
    for name in network.nodes:
        inside = _values(root="true") if name == network.root else ""
        if name in network.positions:
            x, y = network.positions[name]
            inside += f'<viz:position x="{exact(x)}" y="{exact(-y)}" z="0"/>'
        lines.append(f"      <node id={quoted(name)} label={quoted(name)}>{inside}</node>")
    lines += ["    </nodes>", "    <edges>"]
    for index, (tail, head, lower, upper) in enumerate(network.arcs):
        values = _values(lower=exact(lower), upper=exact(upper))
        lines.append(f'      <edge id="{index}" source={quoted(tail)} target={quoted(head)}>{values}</edge>')
    return "\n".join([*lines, "    </edges>", "  </graph>", "</gexf>\n"]).encode()


def _values(**values: str) -> str:
    inside = "".join(f'<attvalue for="{key}" value="{value}"/>' for key, value in values.items())
    return f"<attvalues>{inside}</attvalues>"
