"""JSON in and out: errors with a place, and a layout with one item on each line."""

import json
from typing import Any

from rspt_core.model import limits
from rspt_core.model.errors import InputError, TooLarge

_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False)


def parse(text: str) -> Any:
    if not text.strip():
        raise InputError("the file is empty")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"the JSON is damaged or cut short ({error.msg.lower().removesuffix(' at')})"
        raise InputError(cause, place=f"line {error.lineno}") from None
    except RecursionError:
        raise TooLarge(f"more than {limits.NESTING} levels of nesting, which is the limit") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the JSON holds a number with thousands of digits") from None


def laid_out(document: dict[str, Any]) -> str:
    """Each item of a top-level list gets a line, so that the file reads and diffs well."""
    entries = []
    for key, value in document.items():
        if isinstance(value, list) and value:
            items = ",\n    ".join(map(_ENCODER.encode, value))
            entries.append(f'  "{key}": [\n    {items}\n  ]')
        else:
            entries.append(f'  "{key}": {_ENCODER.encode(value)}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {key!r} occurs twice in one object")
        found[key] = value
    return found


class JsonObject:
    """An object of a JSON file, whose values are checked as they are taken."""

    def __init__(self, value: Any, place: str = "") -> None:
        if not isinstance(value, dict):
            raise InputError("expected an object in { }", place=place)
        self.values: dict[str, Any] = value
        self.place = place

    def __contains__(self, key: str) -> bool:
        return self.values.get(key) is not None

    def text(self, key: str) -> str:
        return str(self._taken(key, str, "text in quotes"))

    def name(self, key: str) -> str:
        return str(self._taken(key, str | int, "a node's name"))

    def number(self, key: str) -> float:
        return self._finite(self._taken(key, int | float, "a number"), key)

    def numbers(self, key: str) -> list[float]:
        return [self._finite(value, key) for value in self._taken(key, list, "a list of numbers")]

    def child(self, key: str) -> "JsonObject":
        return JsonObject(self._taken(key, dict, "an object"), self._within(key))

    def children(self, key: str, noun: str) -> list["JsonObject"]:
        """The objects of a list. A list that is missing is empty."""
        items = self._taken(key, list, "a list") if key in self else []
        return [JsonObject(item, self._within(f"{noun} {index}")) for index, item in enumerate(items, 1)]

    def _within(self, part: str) -> str:
        return f"{self.place}, {part}" if self.place else part

    def _taken(self, key: str, kind: Any, wanted: str) -> Any:
        value = self.values.get(key)
        if isinstance(value, bool) or not isinstance(value, kind):
            raise InputError(f'"{key}" must be {wanted}' if key in self else f'"{key}" is missing', place=self.place)
        return value

    def _finite(self, value: Any, key: str) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e308:
            raise InputError(f'"{key}" must hold finite numbers', place=self.place)
        return float(value)
