"""To and from networkx, through the same checks as a graph file."""

import numbers
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rspt_core.formats.graphs.attributed import AttributedGraph, Attributes
from rspt_core.formats.graphs.graph_import import project_from
from rspt_core.formats.pipeline.options import options_from_keywords
from rspt_core.formats.pipeline.raw_table import StoredNumber
from rspt_core.formats.pipeline.source import Source
from rspt_core.model.errors import InputError
from rspt_core.model.network import Network

if TYPE_CHECKING:
    import networkx


def from_networkx(graph: "networkx.Graph", **options: Any) -> Network:
    """Make a network of any kind of networkx graph.

    Parameters
    ----------
    graph
        Intervals come from the edge attributes `lower` and `upper` or their like, positions from the node attributes
        `x` and `y` or `pos`, and the root from the graph attribute `root`. An undirected edge runs both ways.
    **options
        The options of `read`.

    Returns
    -------
    Network
        Its node names are strings.

    Raises
    ------
    ChoiceNeeded
        If it is unclear which attribute is the cost. A missing cost is never taken for 1.
    InputError
        If a cost is wrong, or two names are the same as strings.

    Examples
    --------
    >>> import networkx
    >>> from_networkx(networkx.path_graph(3), root=0, default_cost=(1, 3))
    <Network of 3 nodes, 4 arcs, root '0'>
    """
    source = Source(Path(), options_from_keywords(options))
    root = graph.graph.get("root")
    attributed = AttributedGraph(root=None if root is None else str(root), crs=str(graph.graph.get("crs") or ""))
    for node, values in graph.nodes(data=True):
        if str(node) in attributed.nodes:
            raise InputError(f"two nodes are both named {str(node)!r} once their names are strings")
        position = dict(zip("xy", values["pos"], strict=False)) if _is_pair(values.get("pos")) else {}
        attributed.add_node(str(node), _as_text({**position, **values}) | {"label": str(node)}, "")
    for tail, head, values in graph.edges(data=True):
        attributed.add_edge(str(tail), str(head), _as_text(values), not graph.is_directed(), "")
    return project_from(attributed, source).network


def to_networkx(network: Network) -> "networkx.DiGraph":
    """Make a networkx graph of a network.

    Parameters
    ----------
    network
        The network. Its scenarios and rules are left out.

    Returns
    -------
    networkx.DiGraph
        With the attributes that `from_networkx` reads: `lower` and `upper`, `x` and `y`, and `root`.

    Examples
    --------
    >>> to_networkx(Network([("s", "a", 1, 5)])).edges["s", "a"]
    {'lower': 1.0, 'upper': 5.0}
    """
    import networkx

    graph = networkx.DiGraph() if network.root is None else networkx.DiGraph(root=network.root)
    for name in network.nodes:
        graph.add_node(name, **dict(zip("xy", network.positions.get(name, ()), strict=False)))
    graph.add_edges_from((arc.tail, arc.head, {"lower": arc.lower, "upper": arc.upper}) for arc in network.arcs)
    return graph


def _is_pair(value: Any) -> bool:
    return not isinstance(value, str | dict | set) and hasattr(value, "__len__") and len(value) == 2


def _as_text(values: dict[Any, Any]) -> Attributes:
    return {str(key): _text(value) for key, value in values.items() if value is not None}


def _text(value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return StoredNumber(repr(float(value)))
    return f"[{'; '.join(map(_text, value))}]" if _is_pair(value) else str(value)
