"""File patterns such as `*.dat`, which Windows leaves to each program to expand."""

import argparse
import glob
import os
from pathlib import Path

from rspt_core.support.wording import listing


def matching_files(pattern: str) -> list[str]:
    """A file of that very name comes first. A pattern that matches nothing is kept, so that the error names it."""
    if os.path.lexists(pattern):
        return [pattern]
    # Brackets are more often part of a name than a pattern, and Windows gives them no meaning.
    return sorted(glob.glob(os.path.expanduser(pattern).replace("[", "[[]"), recursive=True)) or [pattern]


def one_file(pattern: str) -> Path:
    """The `type` of an argument that names one input."""
    found = matching_files(pattern)
    if len(found) > 1:
        raise argparse.ArgumentTypeError(f"give one file, but {pattern} matches {listing(found)}")
    return Path(found[0])
