"""Numbers and lists as people read them."""

from collections.abc import Sequence


def tidy(value: float) -> float:
    """Drop floating-point noise; whole values become `int`, so that JSON shows 7 and not 7.0."""
    value = float(value)
    if not value.is_integer():
        value = float(f"{value:.13g}")
    return int(value) if value.is_integer() and abs(value) < 1e16 else value


def number(value: float, digits: int = 12) -> str:
    """At most `digits` significant digits, but never fewer than the whole part has."""
    if 10 ** (digits - 1) <= abs(value) < 1e16:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def brief(value: float) -> str:
    """A number as it is read at a glance. Tables, tooltips and files have all its digits."""
    return number(value, 4)


def percent(share: float) -> str:
    """A gap; one that is not zero never reads as zero."""
    return "< 0.01 %" if 0 < share < 0.0001 else f"{100 * share:.2f} %"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def listing(names: Sequence[str], most: int = 8) -> str:
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"
