"""A mapping that is computed when it is first read."""

import threading
from collections.abc import Callable, ItemsView, Iterator, Mapping, ValuesView
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")


class LazyMapping(Mapping[K, V]):
    """A read-only mapping whose entries are computed by a function when they are first read."""

    def __init__(self, compute: Callable[[], dict[K, V]]) -> None:
        self._compute = compute
        self._computed: dict[K, V] | None = None
        # Python 3.11's `cached_property` has one lock for all instances, so one slow mapping would block every other.
        self._lock = threading.Lock()

    @property
    def _entries(self) -> dict[K, V]:
        if self._computed is None:
            with self._lock:
                if self._computed is None:
                    self._computed = self._compute()
        return self._computed

    def __getitem__(self, key: K) -> V:
        return self._entries[key]

    def __iter__(self) -> Iterator[K]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def items(self) -> ItemsView[K, V]:
        """Return the entries, without a call into Python for each."""
        return self._entries.items()

    def values(self) -> ValuesView[V]:
        """Return the values, without a call into Python for each."""
        return self._entries.values()

    def __repr__(self) -> str:
        return repr(self._entries)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the entries as a plain dict, without the data that they were computed from."""
        return dict, (self._entries,)
