"""The open network at one moment: its structure, where its nodes stand, and the notes beside them."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from rspt_core.formats import Annotation
from rspt_core.layout.spacing import typical_spacing
from rspt_core.model.arrays import Floats
from rspt_gui.document.structure import Structure


@dataclass(frozen=True, eq=False)
class Sketch:
    """Never changed once made; an edit makes a new one that shares all it can with the old."""

    structure: Structure = field(default_factory=Structure)
    xy: Floats = field(default_factory=lambda: np.empty((0, 2)))
    annotations: tuple[Annotation, ...] = ()

    @cached_property
    def spacing(self) -> float:
        return typical_spacing(self.xy)

    def in_motion(self, xy: Floats, annotations: tuple[Annotation, ...]) -> "Sketch":
        """A moment of a drag. It keeps the spacing, or nodes would swell and shrink under the hand."""
        moment = replace(self, xy=xy, annotations=annotations)
        vars(moment)["spacing"] = self.spacing
        return moment
