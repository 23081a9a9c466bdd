"""The open network at one moment: its structure, where its nodes stand, and the notes beside them."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rspt_core.formats import Annotation, Observations
from rspt_core.layout.spacing import typical_spacing
from rspt_core.model.arrays import Floats
from rspt_gui.document.structure import Structure


@dataclass(frozen=True, eq=False)
class Sketch:
    """A structure with positions and notes. It is immutable: an edit makes a new one that shares what it can."""

    structure: Structure = field(default_factory=Structure)
    xy: Floats = field(default_factory=lambda: np.empty((0, 2)))
    annotations: tuple[Annotation, ...] = ()
    observations: Observations | None = None  # the measurements behind the costs

    @cached_property
    def spacing(self) -> float:
        return typical_spacing(self.xy)

    def in_motion(self, xy: Floats, annotations: tuple[Annotation, ...]) -> "Sketch":
        """The sketch in the middle of a drag. It keeps the spacing, so that nodes keep their size."""
        moment = replace(self, xy=xy, annotations=annotations)
        vars(moment)["spacing"] = self.spacing
        return moment
