"""Values that cannot be changed once they are made, down to the mappings and arrays inside them."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, NoReturn, TypeVar

import numpy as np

K = TypeVar("K")
V = TypeVar("V")

_CHANGEABLE = (dict, list, set, np.ndarray)


def _refuse(*_arguments: Any, **_keywords: Any) -> NoReturn:
    raise TypeError("this value is read-only; change a copy of it, made with .copy()")


class FrozenDict(dict[K, V]):
    """A dictionary that refuses changes. It prints, compares and turns into JSON like any other.

    A copy of it is an ordinary dictionary, which may be changed.
    """

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


class FrozenList(list[V]):
    """A list that refuses changes. A copy of it is an ordinary list."""

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)


def freeze(value: Any) -> Any:
    """Return a read-only copy of a dictionary, list, set or array. Return anything else as it is.

    What is read-only already is not copied. The values of a dictionary are frozen too.
    """
    if isinstance(value, np.ndarray):
        if value.flags.writeable or (isinstance(value.base, np.ndarray) and value.base.flags.writeable):
            value = value.copy(order="K")
            value.flags.writeable = False
        return value
    if isinstance(value, dict) and not isinstance(value, FrozenDict):
        if set(map(type, value.values())).isdisjoint(_CHANGEABLE):
            return FrozenDict(value)
        return FrozenDict({key: freeze(item) for key, item in value.items()})
    if isinstance(value, list) and not isinstance(value, FrozenList):
        return FrozenList(value)
    return frozenset(value) if isinstance(value, set) else value


def _list_field_names(instance: Any) -> tuple[str, ...]:
    kind: Any = type(instance)
    return _list_class_fields(kind)


@cache
def _list_class_fields(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))


@dataclass(frozen=True, eq=False, repr=False)
class Frozen:
    """The base of a frozen dataclass that holds dictionaries, lists or arrays. It makes them read-only.

    They are read-only in copies and after pickling too. Cached properties are not copied, but computed again.
    """

    def __post_init__(self) -> None:
        for name in _list_field_names(self):
            if isinstance(value := getattr(self, name), _CHANGEABLE):
                object.__setattr__(self, name, freeze(value))

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _list_field_names(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set_fields(**state)

    def _set_fields(self, **values: Any) -> None:
        """Freeze and store fields. Call it only while the object is being made."""
        for name, value in values.items():
            object.__setattr__(self, name, freeze(value))
