"""The pictures of `sotto plot`. Each function returns a Matplotlib figure, or writes a film."""

from sotto.plot.animation import animate
from sotto.plot.field_page import field
from sotto.plot.pages import comparison, overview, spectra
from sotto.plot.record_pages import plane, series, statistics

__all__ = ["animate", "comparison", "field", "overview", "plane", "series", "spectra", "statistics"]
