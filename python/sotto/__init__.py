"""Run sotto's solver, read and analyse its results, and write its initial states."""

from sotto.error import Error, InputError, ResultWarning, SolverError
from sotto.fields import in_cells
from sotto.grid import Grid
from sotto.initial import write_initial
from sotto.run import Run, open
from sotto.simulation import Simulation, StepReport
from sotto.spectrum import spectra

__all__ = [
    "Error",
    "Grid",
    "InputError",
    "ResultWarning",
    "Run",
    "Simulation",
    "SolverError",
    "StepReport",
    "in_cells",
    "open",
    "spectra",
    "write_initial",
]
