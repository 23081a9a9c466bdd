"""JSON in and out: errors with a place, and a layout with one item on each line."""

import json
import re
from collections import Counter
from itertools import accumulate
from typing import Any

from rspt_core.model import limits
from rspt_core.model.errors import InputError

_ENCODER = json.JSONEncoder(ensure_ascii=False, allow_nan=False)
_NO_STRUCTURE = bytes(set(range(256)) - set(b'[]{},"'))
_STEPS = [(byte in b"[{") - (byte in b"]}") for byte in range(256)]
_NUMBERS, _NAMES = (int, float), (str, int)  # compared by type, since True is an int too


def parse(text: str) -> Any:
    if not text or text.isspace():
        raise InputError("the file is empty")
    _check_size(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"the JSON is damaged or cut short ({error.msg.lower().removesuffix(' at')})"
        raise InputError(cause, place=f"line {error.lineno}") from None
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


def _check_size(text: str) -> None:
    """Parsing takes many times the text's memory, so the limits are checked on the text."""
    if arcs := re.search(r'"arcs"\s*:\s*\[\s*\{', text):
        end = re.compile(r"\}\s*\]|\Z").search(text, arcs.end())
        limits.check_count(text.count('"upper":', arcs.end(), end.end() if end else None), limits.ARCS, "arcs")
    unescaped = text.replace("\\\\", "").replace('\\"', "")
    marks = unescaped.encode("ascii", "ignore").translate(None, _NO_STRUCTURE).replace(b'""', b"")
    marks = re.sub(rb'"[^"]*"?', b"", marks)
    limits.check_count(marks.count(b",") + marks.count(b"[") + marks.count(b"{"), limits.CELLS, "values")
    limits.check_nesting(max(accumulate(map(_STEPS.__getitem__, marks.replace(b",", b""))), default=0))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"the key {key!r} occurs twice in one object")
    return found


class JsonObject:
    """An object of a JSON file, whose values are checked as they are taken."""

    __slots__ = ("place", "values")

    def __init__(self, value: Any, place: str = "") -> None:
        if not isinstance(value, dict):
            raise InputError("expected an object in { }", place=place)
        self.values: dict[str, Any] = value
        self.place = place

    def __contains__(self, key: str) -> bool:
        return self.values.get(key) is not None

    def text(self, key: str) -> str:
        return str(self._taken(key, (str,), "text in quotes"))

    def name(self, key: str) -> str:
        return str(self._taken(key, _NAMES, "a node's name"))

    def number(self, key: str) -> float:
        return self._finite(self._taken(key, _NUMBERS, "a number"), key)

    def numbers(self, key: str) -> list[float]:
        return [self._finite(value, key) for value in self._taken(key, (list,), "a list of numbers")]

    def child(self, key: str) -> "JsonObject":
        return JsonObject(self._taken(key, (dict,), "an object"), self._within(key))

    def children(self, key: str, noun: str) -> list["JsonObject"]:
        """The objects of a list. A list that is missing is empty."""
        items = self._taken(key, (list,), "a list") if key in self else []
        return [JsonObject(item, self._within(f"{noun} {index}")) for index, item in enumerate(items, 1)]

    def _within(self, part: str) -> str:
        return f"{self.place}, {part}" if self.place else part

    def _taken(self, key: str, kinds: tuple[type, ...], wanted: str) -> Any:
        value = self.values.get(key)
        if type(value) not in kinds:
            raise InputError(f'"{key}" must be {wanted}' if key in self else f'"{key}" is missing', place=self.place)
        return value

    def _finite(self, value: Any, key: str) -> float:
        if type(value) not in _NUMBERS or not abs(value) < 1e308:
            raise InputError(f'"{key}" must hold finite numbers', place=self.place)
        return float(value)
