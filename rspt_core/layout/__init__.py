"""Positions for the nodes of a network. Nodes are numbers, and `ends` has one row (tail, head) for each arc."""

from rspt_core.layout.force import force
from rspt_core.layout.layered import layered
from rspt_core.layout.trees import radial, tidy_tree

__all__ = ["force", "layered", "radial", "tidy_tree"]
