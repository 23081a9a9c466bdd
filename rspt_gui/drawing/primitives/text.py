"""The drawing's font, and how much room a text takes in it."""

from functools import cache, lru_cache

from PySide6.QtGui import QFont, QFontMetricsF, QGuiApplication

from rspt_core.support.wording import number

# Unhinted text has a width proportional to its size, so it is measured once, at this size.
_REFERENCE_SIZE = 48
LINE_HEIGHT = 1.35


@cache
def reference_font(bold: bool) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(_REFERENCE_SIZE)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def text_width(text: str, size: float, bold: bool = False) -> float:
    return _reference_width(text, bold) * size / _REFERENCE_SIZE


def wrapped(text: str, size: float, width: float, bold: bool = False) -> list[str]:
    """Break at line ends, and between words where a line would be wider than `width`. A longer word is split."""
    lines = []
    for paragraph in text.splitlines():
        line = ""
        for word in paragraph.split():
            if line and text_width(f"{line} {word}", size, bold) > width:
                lines.append(line)
                line = ""
            line = f"{line} {word}" if line else word
            while len(line) > 1 and (needed := text_width(line, size, bold)) > width:
                fitting = max(1, int(0.9 * len(line) * width / needed))
                lines.append(line[:fitting])
                line = line[fitting:]
        lines.append(line)
    return lines


def shortened(name: str, most: int = 24) -> str:
    """A name cut to one short line. Both ends are kept, since long names tend to differ at only one."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"


def interval_text(lower: float, upper: float, digits: int = 4) -> str:
    """Such as "[2, 5]". A certain cost is just "2"."""
    least, most = number(lower, digits), number(upper, digits)
    return least if least == most else f"[{least}, {most}]"


def cost_text(cost: float, lower: float, upper: float) -> str:
    """Such as "3 in [2, 5]". A certain cost is just "2"."""
    interval = interval_text(lower, upper)
    return f"{number(cost, 4)} in {interval}" if interval.startswith("[") else number(cost, 4)


def value_text(value: float, signed: bool = False) -> str:
    sign = "−" if value < 0 else "+" if signed and value > 0 else ""
    return sign + number(abs(value), 3)


@lru_cache(maxsize=20_000)
def _reference_width(text: str, bold: bool) -> float:
    return QFontMetricsF(reference_font(bold)).horizontalAdvance(text)
