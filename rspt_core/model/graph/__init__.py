"""A problem as arrays, numbered for the kernels."""

from rspt_core.model.graph.numbered import Graph, Parents, Tree, graph_of

__all__ = ["Graph", "Parents", "Tree", "graph_of"]
