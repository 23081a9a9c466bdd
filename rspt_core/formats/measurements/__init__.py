"""Measured delivery ratios, from any format, and the rules that turn them into costs."""
