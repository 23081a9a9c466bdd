"""The views that make regret visible, and the commands that reach them."""

from rspt_gui.teaching.assembly import install

__all__ = ["install"]
