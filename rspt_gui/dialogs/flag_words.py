"""Replaces command-line flags in a message with the labels of a dialog's fields."""

import re
from collections.abc import Mapping


def with_labels(message: str, labels: Mapping[str, str]) -> str:
    """The message with each flag replaced by its entry in `labels`."""
    return re.sub(r"--[a-z-]+", lambda flag: f"“{labels[flag[0]]}”" if flag[0] in labels else flag[0], message)
