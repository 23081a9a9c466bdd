"""Helpers for tests that read small files."""

from pathlib import Path

from rspt_core import read

INPUTS = Path(__file__).parents[2] / "inputs"


def read_text(folder, name, text, **options):
    (folder / name).write_text(text, "utf-8")
    return read(folder / name, **options)


def costs(network):
    """As `{"s>a": (1, 5)}`."""
    return {f"{arc.tail}>{arc.head}": arc[2:] for arc in network.arcs}


def told(network, *words):
    """Whether one note has all these words."""
    return any(all(word in note for word in words) for note in network.notes)
