"""Paths of least regret in a network with cycles."""
