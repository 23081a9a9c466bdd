"""What people call their columns."""

import re
import unicodedata
from collections.abc import Sequence


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# For each role, the words that say it alone and the words that hint at it, which count only where no column says it.
_SAYS = {
    "tail": _set("tail parent from source src origin sender tx transmitter init pai padre origem origen von quelle de"),
    "head": _set("head child to target dst dest destination receiver rx term filho hijo destino nach ziel para vers"),
    "lower": _set("lower low lo lb min minimum minimal minimo least lowest best optimistic inferior untere"),
    "upper": _set("upper high hi ub max maximum maximal maximo greatest highest worst pessimistic superior obere"),
    "time": _set("time datetime timestamp ts hora zeit uhrzeit heure"),
}
_HINTS = {
    "tail": _set("u i a 1 start predecessor pred"),
    "head": _set("v j b 2 end successor"),
    "lower": _set("l"),
    "upper": _set("u"),
    "time": _set("date day t round epoch data datum fecha"),
}
_FILLER = _set("node vertex mote router id name addr address no preferred bound limit value cost case utc s ms")
_COSTS = _set("cost costs weight etx delay latency rtt length distance metric value custo peso kosten gewicht cout")
_INTERVALS = _set("interval range bounds label intervalo intervall intervalle")
_DELIVERY = _set("pdr prr delivery")
_UNIT = re.compile(r"[(\[][^()\[\]]*[)\]]")


def words_of(name: str) -> list[str]:
    """`Min. Cost (ms)`, `min_cost` and `minCost` all give min, cost."""
    bare = "".join(mark for mark in unicodedata.normalize("NFKD", name[:100]) if not unicodedata.combining(mark))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _UNIT.sub(" ", bare)).casefold()
    spaced = re.sub(r"(?<=[a-z]{2})(?=(?:cost|bound|node|etx|weight|delay)\b)|(?<=cost)(?=min|max)", " ", spaced)
    return re.findall(r"[^\W\d_]+|\d+", spaced)


def columns_for(role: str, header: Sequence[str]) -> list[int]:
    """The columns whose names fit the role best. More than one is a doubt."""
    fits = [_fit(role, words_of(name)) for name in header]
    best = max(fits, default=0)
    return [column for column, fit in enumerate(fits) if fit == best > 0]


def names_both_ends(header: Sequence[str]) -> bool:
    tails, heads = columns_for("tail", header), columns_for("head", header)
    return bool(tails and heads and tails != heads)


def names_cost(name: str) -> bool:
    return not (_COSTS | _INTERVALS | _DELIVERY).isdisjoint(words_of(name))


def names_interval(name: str) -> bool:
    return not _INTERVALS.isdisjoint(words_of(name))


def names_delivery(name: str) -> bool:
    return not {"pdr", "prr"}.isdisjoint(words := words_of(name)) or words in (["delivery", "ratio"], ["delivery"])


def _fit(role: str, words: list[str]) -> int:
    core = [word for word in words if word not in _FILLER]
    if len(core) == 1 and core[0] in _SAYS[role] and not (role in ("tail", "head") and "cost" in words):
        return 3
    if role in ("lower", "upper") and not _SAYS[role].isdisjoint(core):
        return 2
    if role == "time" and core in (["date", "time"], ["time", "stamp"]):
        return 3
    if len(core) == 1 and core[0] in _HINTS[role] and not (core[0].isdigit() and len(words) == 1):
        return 1
    return int(role == "head" and words in (["node"], ["node", "id"], ["mote"]))  # as in `node, parent`
