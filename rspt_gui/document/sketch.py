"""The open network at one moment: its structure, where its nodes stand, and the notes beside them."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rspt_core.formats import Annotation, Assignment, FloorPlan, Observations
from rspt_core.layout.separation import measure_min_distance, remove_overlaps
from rspt_core.layout.spacing import MIN_GAP, measure_typical_spacing
from rspt_core.model.arrays import Floats
from rspt_core.model.frozen import Frozen
from rspt_gui.document.structure import NetworkArrays


@dataclass(frozen=True, eq=False)
class Geometry(Frozen):
    """What follows from the nodes' positions alone. It is computed once, and outlives every edit that moves no node."""

    xy: Floats
    before_drag: "Geometry | None" = None

    @cached_property
    def drawn(self) -> Floats:
        """See `DrawnNetwork.drawn`."""
        if self.before_drag:
            return self.xy + (self.before_drag.drawn - self.before_drag.xy)
        return remove_overlaps(self.xy, MIN_GAP)

    @cached_property
    def spacing(self) -> float:
        """See `DrawnNetwork.spacing`."""
        if self.before_drag:
            return self.before_drag.spacing
        return max(measure_typical_spacing(self.drawn), MIN_GAP)

    @cached_property
    def closest(self) -> float:
        """See `DrawnNetwork.closest`."""
        if self.before_drag:
            return self.before_drag.closest
        return measure_min_distance(self.drawn, MIN_GAP, self.spacing)


@dataclass(frozen=True, eq=False)
class DrawnNetwork(Frozen):
    """The network as it is drawn: its arrays, the nodes' positions, the notes and the floor plan.

    It is immutable. An edit makes a new one, which shares the parts that did not change.
    """

    structure: NetworkArrays = field(default_factory=NetworkArrays)
    xy: Floats = field(default_factory=lambda: np.empty((0, 2)))
    annotations: tuple[Annotation, ...] = ()
    observations: Observations | None = None  # the measurements behind the costs
    floor_plan: FloorPlan | None = None
    assignment: Assignment | None = None  # if this is an exercise of a worksheet
    geometry: Geometry = field(default_factory=lambda: Geometry(np.empty((0, 2))), repr=False)  # always that of `xy`

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.geometry.xy is not self.xy:
            self._set_fields(geometry=Geometry(self.xy))

    @property
    def drawn(self) -> Floats:
        """The positions at which the nodes are drawn: `xy`, with overlapping nodes moved apart."""
        return self.geometry.drawn

    @property
    def spacing(self) -> float:
        """The typical distance between neighbouring nodes, as drawn."""
        return self.geometry.spacing

    @property
    def closest(self) -> float:
        """The distance between the closest two nodes, as drawn."""
        return self.geometry.closest

    def with_dragged_positions(self, xy: Floats, annotations: tuple[Annotation, ...]) -> "DrawnNetwork":
        """Return the drawing in the middle of a drag, during which node sizes and overlaps are not recomputed."""
        geometry = Geometry(xy, before_drag=self.geometry)
        return replace(self, xy=geometry.xy, annotations=annotations, geometry=geometry)
