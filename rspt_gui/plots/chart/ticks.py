"""Round places along an axis, and their labels."""

import math

from rspt_gui.plots.chart.parts import Axis


def ticks_of(axis: Axis, most: float) -> dict[float, str]:
    """The axis's own ticks, or else at most about `most` round ones."""
    if axis.ticks is not None:
        return dict(axis.ticks)
    step = _round_step((axis.most - axis.least) / max(most, 1.5))
    if axis.label:
        return {place: axis.label(round(place)) for place in _multiples(axis, max(step, 1))}
    return {place: f"{place + 0.0:.12g}".replace("-", "−") for place in _multiples(axis, step)}


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


def _multiples(axis: Axis, step: float) -> list[float]:
    return [times * step for times in range(math.ceil(axis.least / step), math.floor(axis.most / step + 1e-9) + 1)]
