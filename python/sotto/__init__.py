"""Read and analyse the results of sotto, and write its initial states."""

from sotto.error import InputError
from sotto.fields import in_cells
from sotto.grid import Grid
from sotto.initial import write_initial
from sotto.run import Run, open
from sotto.spectrum import spectra

__all__ = ["Grid", "InputError", "Run", "in_cells", "open", "spectra", "write_initial"]
