"""The drawing's font, and how much room a text takes in it."""

import math
from functools import cache, lru_cache

from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication

from rspt_core.support.wording import format_rounded

# Unhinted text has a width proportional to its size, so it is measured once, at this size.
_REFERENCE_SIZE = 48
LINE_HEIGHT = 1.35


@cache
def get_reference_font(bold: bool) -> QFont:
    """Return the drawing's font at the size in which texts are measured."""
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(_REFERENCE_SIZE)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def measure_text(text: str, size: float, bold: bool = False) -> float:
    """Return the width of a line of text in pixels."""
    return _measure_at_reference_size(text, bold) * size / _REFERENCE_SIZE


def wrap_text(text: str, size: float, width: float, bold: bool = False) -> list[str]:
    """Break a text at its line ends, and between words where a line would exceed `width`. A longer word is split."""
    lines = []
    for paragraph in text.splitlines():
        line = ""
        for word in paragraph.split():
            if line and measure_text(f"{line} {word}", size, bold) > width:
                lines.append(line)
                line = ""
            line = f"{line} {word}" if line else word
            while len(line) > 1 and (needed := measure_text(line, size, bold)) > width:
                fitting = max(1, int(0.9 * len(line) * width / needed))
                lines.append(line[:fitting])
                line = line[fitting:]
        lines.append(line)
    return lines


@lru_cache(maxsize=2_000)
def shorten(name: str, maximum: int = 24) -> str:
    """Cut a name to one short line. Both ends are kept, since long names tend to differ at only one."""
    name = " ".join(name.split())
    return name if len(name) <= maximum else f"{name[: maximum // 2]}…{name[1 - maximum // 2 :]}"


def format_interval(lower: float, upper: float, digits: int = 4) -> str:
    """Write an interval as "[2, 5]", or a certain cost as "2"."""
    if math.isnan(lower):
        return "?"
    minimum, maximum = format_rounded(lower, digits), format_rounded(upper, digits)
    return minimum if minimum == maximum else f"[{minimum}, {maximum}]"


def format_cost(cost: float, lower: float, upper: float) -> str:
    """Write a cost with its interval as "3 in [2, 5]", or a certain cost as "2"."""
    interval = format_interval(lower, upper)
    return f"{format_rounded(cost, 4)} in {interval}" if interval.startswith("[") else format_rounded(cost, 4)


def format_value(value: float, signed: bool = False, as_percent: bool = False, digits: int = 3) -> str:
    """Write a node's number, or a share `as_percent`. With `signed`, a positive one gets a plus."""
    sign = "−" if value < 0 else "+" if signed and value > 0 else ""
    if as_percent:
        return f"{sign}{format_rounded(100 * abs(value), digits)} %"
    return sign + format_rounded(abs(value), digits)


@lru_cache(maxsize=20_000)
def _measure_at_reference_size(text: str, bold: bool) -> float:
    return QFontMetricsF(get_reference_font(bold)).horizontalAdvance(text)
