"""Where sotto's files keep each field."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

FORMAT_VERSION = 1
AXES = ("x", "y", "z")


def face_axis(field: str) -> str | None:
    """The axis whose faces hold a field: "x" for u_x, and None for a field in cells."""
    stem, _, axis = field.partition("_")
    return axis if stem in ("u", "B", "A") and axis in AXES else None


def dimensions(field: str) -> tuple[str, ...]:
    """The names of a scalar field's axes, such as ("z", "y", "x_face")."""
    return tuple(f"{axis}_face" if axis == face_axis(field) else axis for axis in reversed(AXES))


def array_axis(axis: str) -> int:
    """Where an axis stands in [z, y, x]."""
    return 2 - AXES.index(axis)


def other_axes(axis: str) -> tuple[str, str]:
    """The next two axes, in the cyclic order of a cross product."""
    index = AXES.index(axis)
    return AXES[(index + 1) % 3], AXES[(index + 2) % 3]


def along(axis: str, values: Array) -> Array:
    """Turns a list of values so that it broadcasts along one axis of [z, y, x]."""
    return values.reshape([-1 if name == axis else 1 for name in reversed(AXES)])


def neighbour_mean(values: Array, axis: int = 0) -> Array:
    """The mean of each pair of neighbours, which takes faces to cells."""
    return (np.delete(values, 0, axis) + np.delete(values, -1, axis)) / 2
