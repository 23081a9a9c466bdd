"""Messages name the command line's flags. A dialog names its own fields instead."""

import re
from collections.abc import Mapping


def with_labels(message: str, labels: Mapping[str, str]) -> str:
    """`labels` has the label of each flag's field."""
    return re.sub(r"--[a-z-]+", lambda flag: f"“{labels[flag[0]]}”" if flag[0] in labels else flag[0], message)
