"""Paths of least regret in a network without cycles."""
