"""What the package raises and warns of. Each message is meant for the user."""


class Error(Exception):
    """The base of sotto's exceptions."""


class InputError(Error, ValueError):
    """A case, folder, name or array is not what was expected."""


class SolverError(Error, RuntimeError):
    """A step could not be completed. The simulation still holds its last good state."""


class ResultWarning(UserWarning):
    """A reason to doubt a simulation's result, such as too coarse a grid."""
