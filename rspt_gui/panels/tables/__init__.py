"""The tables of nodes and arcs: sortable, editable, and sharing their selection with the canvas."""

from rspt_gui.panels.tables.panel import ArcTable, NodeTable

__all__ = ["ArcTable", "NodeTable"]
