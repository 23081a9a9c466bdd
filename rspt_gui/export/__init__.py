"""Figures of the figure: PNG, SVG, PDF and TikZ, to a file or to the clipboard."""

from rspt_gui.export.figures import FIGURE_FORMATS, FigureFormat, export_figure, figure_format

__all__ = ["FIGURE_FORMATS", "FigureFormat", "export_figure", "figure_format"]
