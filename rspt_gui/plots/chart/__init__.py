"""A plot as a value, and its way to the shapes that the screen and every figure format can draw."""

from rspt_gui.plots.chart.layout import ChartLayout
from rspt_gui.plots.chart.parts import Axis, Bars, Callout, Chart, Curve, Dots, Mark, Stripe

__all__ = ["Axis", "Bars", "Callout", "Chart", "ChartLayout", "Curve", "Dots", "Mark", "Stripe"]
