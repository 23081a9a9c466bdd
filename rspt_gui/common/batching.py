"""Lets a widget refresh once after a burst of signals, and not once for each.

One edit makes the document emit several signals, and most panels follow more than one.
Use this in the window's thread only.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeVar

T = TypeVar("T")

_depth = 0
_postponed: dict[tuple[Callable[[Any], None], Any], None] = {}  # (method, its object), in the order of last asking


@contextmanager
def batch() -> Iterator[None]:
    """Postpone the methods marked `once_per_batch` until the outermost batch ends. It also works as a decorator."""
    global _depth
    _depth += 1
    try:
        yield
    finally:
        try:
            while _postponed and _depth == 1:
                method, owner = call = next(iter(_postponed))
                del _postponed[call]
                method(owner)
        finally:
            _depth -= 1


def once_per_batch(method: Callable[[T], None]) -> Callable[[T], None]:
    """Mark a method that only brings a widget up to date. Outside a `batch` it runs at once."""

    @wraps(method)
    def run_or_postpone(self: T) -> None:
        if _depth:
            _postponed.pop((method, self), None)
            _postponed[method, self] = None
        else:
            method(self)

    return run_or_postpone
