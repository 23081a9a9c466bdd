"""A mapping that is worked out when it is first read."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class LazyMapping(Mapping[K, V]):
    def __init__(self, work_out: Callable[[], dict[K, V]]) -> None:
        self._work_out = work_out

    @cached_property
    def _found(self) -> dict[K, V]:
        return self._work_out()

    def __getitem__(self, key: K) -> V:
        return self._found[key]

    def __iter__(self) -> Iterator[K]:
        return iter(self._found)

    def __len__(self) -> int:
        return len(self._found)

    def __repr__(self) -> str:
        return repr(self._found)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process gets the entries, and not all that it takes to find them."""
        return dict, (self._found,)
