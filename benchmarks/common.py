"""What the benchmarks share: their flags, their instances, a fresh process for each figure, and the table."""

import argparse
import multiprocessing
import sys
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import psutil

from rspt_core import write
from rspt_core.generators import generate

T = TypeVar("T")
Part = Callable[[Path], None]


def main(description: str | None, parts: Mapping[str, Part]) -> None:
    """Parse the command line, and run the parts that it names on its folder."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("folder", type=Path, help="holds the instance files, at any depth")
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)} (default: all)")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    for name in arguments.parts or parts:
        print(f"\n## {name}\n")
        parts[name](arguments.folder)


def files(folder: Path, *patterns: str) -> list[Path]:
    """Find the files that match the patterns at any depth, sorted with their numbers as numbers."""
    found = [path for pattern in patterns for path in folder.rglob(pattern)]
    if not found:
        print(f"{folder} has no {' or '.join(patterns)}", file=sys.stderr)
    return sorted(found, key=lambda path: [part.zfill(6) for part in path.stem.split("-")])


def write_field(folder: str, nodes: int, seed: int) -> Path:
    """Write a generated field of sensors into the folder, in a format that keeps its root and its positions."""
    path = Path(folder) / f"field-{nodes}-seed-{seed}.graphml"
    write(generate("sensors", nodes=nodes, seed=seed), path)
    return path


def in_new_process(work: Callable[..., T], *arguments: Any) -> T:
    """Call a function in a fresh process, so that no earlier figure affects its time or memory."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def peak_megabytes() -> float:
    """Return the most memory that this process has used."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def table(header: list[str], rows: Iterable[Iterable[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print(f"| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
