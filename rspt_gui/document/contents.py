"""A document's contents, and their way to and from a file's project. All of it may run in a job."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from rspt_core.formats import FORMATS, Project, StoredRun
from rspt_core.layout import following_tree, layered
from rspt_core.layout.spacing import LAYER_GAP, ROW_GAP, typical_spacing
from rspt_core.model.arrays import Floats
from rspt_core.model.problem import Problem
from rspt_core.model.result import Result
from rspt_gui.document.sketch import Sketch
from rspt_gui.document.structure import Structure

LIVE_PREFIX = "Live: "
_MOST_NODES_LEFT_TANGLED = 40


@dataclass(eq=False)
class Run:
    """A named result, with the problem that it solves. While it is up to date, `structure` is the document's own."""

    name: str
    result: Result
    structure: Structure
    options: Mapping[str, Any] = field(default_factory=dict)  # with `start`, what the playback runs again
    start: Mapping[str, str] | None = None

    @property
    def live(self) -> bool:
        """Whether Live mode made it. That shows in the name, which is saved."""
        return self.name.startswith(LIVE_PREFIX)

    @property
    def problem(self) -> Problem:
        return self.structure.problem


@dataclass(frozen=True)
class Contents:
    """Everything that a document holds, as one value.

    Positions in metres or degrees are multiplied by `unit` for the canvas: a power of two, so nothing is rounded.
    """

    sketch: Sketch = field(default_factory=Sketch)
    runs: tuple[Run, ...] = ()
    unit: float = 1.0
    notes: tuple[str, ...] = ()  # what the reader merged, dropped or repaired
    unplaced: bool = False  # the file has no positions
    imported: bool = False  # the file was in another format, whatever its name


def contents_of(project: Project) -> Contents:
    network = project.network
    structure = Structure.of(network)
    xy = np.array([network.positions.get(name, (np.nan, np.nan)) for name in network.nodes]).reshape(-1, 2)
    unit = 1.0 if project.annotations else _unit(xy[np.isfinite(xy).all(axis=1)])
    runs = tuple(
        Run(
            run.name,
            run.result,
            structure if run.is_current(network) else Structure.of(run.problem),
            run.options,
            run.start,
        )
        for run in project.runs
    )
    sketch = Sketch(structure, _completed(xy * unit, structure), project.annotations, project.observations)
    structure.prepare()
    imported = project.reading is not None and project.reading.format != FORMATS["rspt"].label
    return Contents(sketch, runs, unit, network.notes, not network.positions, imported)


def project_of(contents: Contents) -> Project:
    """The contents as they are saved.

    Notes have a fixed size on the canvas, so a drawing that has any is stored, and opened, at the canvas's scale.
    """
    sketch, structure = contents.sketch, contents.sketch.structure
    unit = 1.0 if sketch.annotations else contents.unit
    positions = {name: (x, y) for name, (x, y) in zip(structure.names, (sketch.xy / unit).tolist(), strict=True)}
    network = structure.placed(positions)
    runs = tuple(
        StoredRun(
            run.name,
            run.result,
            network if run.structure is structure else run.problem,
            run.options,
            run.start,
        )
        for run in contents.runs
    )
    return Project(network, sketch.annotations, runs, sketch.observations)


def untangled(sketch: Sketch, parent: Mapping[str, str]) -> Sketch:
    """The sketch rearranged so that the tree's arcs do not cross. A small one is left as it is."""
    structure = sketch.structure
    if len(structure.names) <= _MOST_NODES_LEFT_TANGLED:
        return sketch
    tree = structure.arcs_named((above, node) for node, above in parent.items())
    return replace(sketch, xy=following_tree(sketch.xy, structure.ends[tree]))


def _unit(xy: Floats) -> float:
    spacing = typical_spacing(xy)
    if ROW_GAP / 2 <= spacing <= 4 * LAYER_GAP:
        return 1.0
    return float(2.0 ** np.clip(np.round(np.log2(1.3 * ROW_GAP / spacing)), -500, 500))


def _completed(xy: Floats, structure: Structure) -> Floats:
    """Give every node a position.

    Nodes with no position go in rows under the others. Where most have none, all are laid out afresh.
    """
    missing = ~np.isfinite(xy).all(axis=1)
    placed = xy[~missing]
    if len(np.unique(placed, axis=0)) < max(len(xy) / 2, min(len(xy), 2)):
        return layered(len(xy), structure.ends, structure.root)
    if missing.any():
        xy[missing] = rows_below(placed, int(missing.sum()))
    return xy


def rows_below(xy: Floats, amount: int) -> Floats:
    """Free places under the nodes at `xy`."""
    per_row = max(4, int(np.ptp(xy[:, 0]) / LAYER_GAP), int(amount**0.5))
    row, column = np.divmod(np.arange(amount), per_row)
    return np.column_stack((xy[:, 0].min() + column * LAYER_GAP, xy[:, 1].max() + (row + 1) * ROW_GAP))
