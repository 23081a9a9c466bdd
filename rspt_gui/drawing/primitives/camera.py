"""Which part of the plane a picture shows."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from rspt_core.model.arrays import Floats

LEAST_ZOOM, MOST_ZOOM = 1e-5, 8.0


@dataclass(frozen=True)
class Camera:
    """A point p of the plane lands on pixel p · zoom + (x, y) of a picture of `width` × `height`."""

    width: float
    height: float
    zoom: float = 1.0
    x: float = 0.0
    y: float = 0.0

    def to_screen(self, points: ArrayLike) -> Floats:
        return np.asarray(points, dtype=float) * self.zoom + (self.x, self.y)

    def to_plane(self, pixels: ArrayLike) -> Floats:
        return (np.asarray(pixels, dtype=float) - (self.x, self.y)) / self.zoom

    @property
    def middle(self) -> Floats:
        return np.array([self.width, self.height]) / 2

    def panned(self, dx: float, dy: float) -> "Camera":
        return replace(self, x=self.x + float(dx), y=self.y + float(dy))

    def zoomed(self, factor: float, pixel: Floats) -> "Camera":
        """What lies under `pixel` stays there."""
        closer = replace(self, zoom=min(max(self.zoom * factor, LEAST_ZOOM), MOST_ZOOM))
        return closer.panned(*(pixel - closer.to_screen(self.to_plane(pixel))))

    def centred_on(self, point: Floats) -> "Camera":
        return self.panned(*(self.middle - self.to_screen(point)))
