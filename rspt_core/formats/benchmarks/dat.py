"""Benchmark files: `n m`, then m lines `tail head lower upper`, then `source destination`."""

from collections.abc import Iterator

from rspt_core.formats.pipeline.cells import exact, shown
from rspt_core.formats.pipeline.project import Project
from rspt_core.formats.pipeline.source import Source
from rspt_core.formats.pipeline.validation import Draft, validated
from rspt_core.model import limits
from rspt_core.model.errors import InputError
from rspt_core.model.network import Network, require_root
from rspt_core.support.wording import count, listing


def read(source: Source) -> Project:
    rows = _rows(source)
    place, words = next(rows, ("", []))
    node_count, arc_count = _counts(words, place)
    draft = Draft(oriented=True)
    repaired, destination = [], None
    for place, words in rows:
        if destination is not None:
            raise InputError("nothing may follow the line `source destination`", place=place)
        if len(words) == 4:
            lower, upper = _cost(words[2], place), _cost(words[3], place)
            if lower > upper >= 0:
                lower = upper
                repaired.append(place)
            draft.add(words[0], words[1], lower, upper, place)
        elif len(words) == 2:
            draft.root, destination = words
        else:
            raise InputError(f"expected `tail head lower upper`, found {shown(' '.join(words))}", place=place)
    if len(draft.rows) != arc_count:
        raise InputError(f"{count(arc_count, 'arc')} expected from the first line, but {len(draft.rows):,} found")
    if destination is None:
        source.notes.append("The last line, `source destination`, is missing, so the file names no root.")
    if repaired:
        source.notes.append(
            f"Read {count(len(repaired), 'arc')} with lower above upper as [upper, upper]: {listing(repaired, 3)}."
        )
    draft.nodes = _nodes(draft, node_count, source)
    return validated(draft, source)


def write(project: Project) -> bytes:
    network = project.network
    root = require_root(network)
    index = numbering(network)
    destination = next((name for name in reversed(network.nodes) if name != root), root)
    lines = [
        f"{len(network.nodes)} {len(network.arcs)}",
        *(f"{index[arc.tail]} {index[arc.head]} {exact(arc.lower)} {exact(arc.upper)}" for arc in network.arcs),
        f"{index[root]} {index[destination]}\n",
    ]
    return "\n".join(lines).encode()


def numbering(network: Network) -> dict[str, str]:
    """Other programs expect nodes 0 to n − 1. Nodes that are so named already keep their numbers."""
    numbers = [str(index) for index in range(len(network.nodes))]
    return dict(zip(numbers if set(numbers) == set(network.nodes) else network.nodes, numbers, strict=True))


def _rows(source: Source) -> Iterator[tuple[str, list[str]]]:
    lines = source.lines()
    for number, line in enumerate(source.watched(lines, len(lines)), 1):
        if words := line.partition("#")[0].split():
            yield f"line {number}", words


def _counts(words: list[str], place: str) -> tuple[int, int]:
    if not words:
        raise InputError("the file is empty")
    if len(words) != 2 or not all(word.isdecimal() and len(word) < 100 for word in words):
        raise InputError(
            f"expected the numbers of nodes and arcs, found {shown(' '.join(words))}. "
            "To read a plain table of arcs, use --input-format text",
            place=place,
        )
    nodes, arcs = map(int, words)
    limits.check_count(nodes, limits.NODES, "nodes", place)
    limits.check_count(arcs, limits.ARCS, "arcs", place)
    return nodes, arcs


def _cost(word: str, place: str) -> float:
    try:
        return float(word.replace("_", "?"))  # Python alone reads 1_0 as ten
    except ValueError:
        raise InputError(f"the cost {shown(word)} is not a number such as 2 or 2.5", place=place) from None


def _nodes(draft: Draft, node_count: int, source: Source) -> list[str]:
    """The announced nodes, numbered from 0 or from 1, so that ones without arcs are kept."""
    used = {name for row in draft.rows for name in row[:2]}
    for first in (0, 1):
        numbered = [str(index) for index in range(first, first + node_count)]
        if used.issubset(numbered):
            return numbered
    if len(used) != node_count:
        source.notes.append(f"The first line announces {count(node_count, 'node')}, but the arcs name {len(used):,}.")
    return []
