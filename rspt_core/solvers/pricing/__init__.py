"""Finds each node's path of least regret, and the lower bounds that follow from those paths."""
