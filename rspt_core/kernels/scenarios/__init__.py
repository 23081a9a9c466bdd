"""Regret over a list of scenarios, in any digraph. docs/proofs.md has the method."""
