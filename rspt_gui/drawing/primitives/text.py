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


def wrapped(text: str, size: float, width: float) -> list[str]:
    """Break at line ends, and between words where a line would be wider than `width`."""
    lines = []
    for paragraph in text.splitlines():
        line = ""
        for word in paragraph.split():
            if line and text_width(f"{line} {word}", size) > width:
                lines.append(line)
                line = word
            else:
                line = f"{line} {word}" if line else word
        lines.append(line)
    return lines


def shortened(name: str, most: int = 24) -> str:
    """A name cut to one short line. Both ends are kept, since long names tend to differ at only one."""
    name = " ".join(name.split())
    return name if len(name) <= most else f"{name[: most // 2]}…{name[1 - most // 2 :]}"


def interval_text(lower: float, upper: float, digits: int = 4) -> str:
    return f"[{number(lower, digits)}, {number(upper, digits)}]"


@lru_cache(maxsize=20_000)
def _reference_width(text: str, bold: bool) -> float:
    return QFontMetricsF(reference_font(bold)).horizontalAdvance(text)
