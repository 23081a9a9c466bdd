"""Measured and simulated radio links."""
