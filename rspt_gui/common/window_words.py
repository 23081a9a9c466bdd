"""Rewords the core's messages, which name command-line flags, for someone who only knows the window."""

import re

from rspt_core.formats.pipeline.options import IMPORT_FLAGS, flag
from rspt_core.solvers.registry import ALGORITHMS

_LABELS = {flag(name): choice.label for name, choice in IMPORT_FLAGS.items()}
_LABELS |= {flag(option.name): option.label for method in ALGORITHMS.values() for option in method.options}
_VALUES = {flag(name): choice.choices for name, choice in IMPORT_FLAGS.items()}
_FLAG = re.compile(r"(?<![\w-])(--[a-z][a-z-]*)(?: (\d+(?:[.-]\d+)*|[A-Za-z]+))?")


def in_window_words(message: str) -> str:
    """The message with each flag replaced by the label of its field: `--dodag none` becomes “Build DODAG: none”."""

    def reworded(found: re.Match[str]) -> str:
        name, after = found[1], found[2] or ""
        if name not in _LABELS:
            return found[0]
        if after[:1].isdigit() or after in _VALUES.get(name, ()):
            return f"“{_LABELS[name]}: {after}”"
        return f"“{_LABELS[name]}”" + ("" if not after or after.isupper() else f" {after}")

    return _FLAG.sub(reworded, message.replace("for --uncertainty scenarios", "to take regret over"))
