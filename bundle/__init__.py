"""Builds and checks the ready-made program. docs/program.md describes it."""
