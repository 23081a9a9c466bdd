"""Kernels that find one target's path of least regret by generating its rivals, in any digraph."""
