"""Names for new nodes."""

from collections.abc import Collection, Iterator
from itertools import count, product
from string import ascii_lowercase


def fresh_names(taken: Collection[str]) -> Iterator[str]:
    """The next numbers in a numbered network; otherwise s for the first node and then a, b, c, …"""
    if taken and all(name.isdecimal() and len(name) < 16 for name in taken):
        return map(str, count(max(map(int, taken)) + 1))
    return (name for name in _letters(first="" if taken else "s") if name not in taken)


def _letters(first: str) -> Iterator[str]:
    yield from first
    for length in count(1):
        yield from (name for name in map("".join, product(ascii_lowercase, repeat=length)) if name != first)


def copy_name(name: str, taken: Collection[str]) -> str:
    """`name` if it is free, else name2, name3, …"""
    stem = f"{name}_" if name[-1:].isdigit() else name
    return name if name not in taken else next(f"{stem}{n}" for n in count(2) if f"{stem}{n}" not in taken)
