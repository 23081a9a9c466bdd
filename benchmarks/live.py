"""Times Live mode from an edit to the tree on the screen. Run it alone: python -m benchmarks.live FOLDER"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.baseline import PROJECT, baseline_folder
from benchmarks.common import files, main, table, write_field
from benchmarks.side_by_side import measure_window

_SEEDS = (31, 32)
_EDITS = {200: 11, 1000: 5}  # by the number of sensors


def _list_rows(path: Path, edits: int) -> Iterator[list[str]]:
    for label, code in (("Today", PROJECT), ("Baseline", baseline_folder())):
        figures = measure_window(code, "live", path, edits)
        first, proven, spent, excess = np.transpose(figures["edits"])
        times = (f"{np.median(ms):.0f} / {ms.max():.0f}" for ms in (first, proven, spent))
        drag = "no slider" if figures["drag"] is None else f"{figures['drag']:.1f}"
        yield [path.stem, label, *times, f"{excess.max():.2f}", drag]


def time_editing(folder: Path) -> None:
    """Print the median and the worst time after an edit, and how many trees a second follow a dragged interval."""
    header = ["Instance", "Code", "First tree, ms", "Proven tree, ms", "CPU time of the window's thread, ms"]
    with tempfile.TemporaryDirectory() as fields:
        cases = [
            (path, edits)
            for nodes, edits in _EDITS.items()
            for path in (*files(folder, f"sensors-{nodes}.dat"), *(write_field(fields, nodes, seed) for seed in _SEEDS))
        ]
        rows = (row for case in cases for row in _list_rows(*case))
        table([*header, "First tree's excess, %", "Trees/s in a drag"], rows)


if __name__ == "__main__":
    main(__doc__, {"editing": time_editing})
