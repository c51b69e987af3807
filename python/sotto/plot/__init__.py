"""The pictures of `sotto plot`. Each function returns a Matplotlib figure, or writes a film."""

from sotto.plot.animation import animate
from sotto.plot.field_page import field
from sotto.plot.pages import comparison, overview, spectra

__all__ = ["animate", "comparison", "field", "overview", "spectra"]
