"""A plot as a value, and its way to the shapes that the screen and every figure format can draw."""

from rspt_gui.plots.chart.layout import ChartLayout
from rspt_gui.plots.chart.parts import Axis, Band, Bars, Callout, Chart, Curve, Dots, Mark

__all__ = ["Axis", "Band", "Bars", "Callout", "Chart", "ChartLayout", "Curve", "Dots", "Mark"]
