"""The staggered grid."""

from collections.abc import Sequence
from typing import Self

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from sotto.error import InputError
from sotto.layout import AXES, Array, along, array_axis, dimensions, neighbour_mean, other_axes


class Grid:
    """A box of cells, given by the positions of its faces."""

    def __init__(self, x_face: ArrayLike, y_face: ArrayLike = (0, 1), z_face: ArrayLike = (0, 1)):
        self.faces: dict[str, Array] = {}
        for axis, given in zip(AXES, (x_face, y_face, z_face), strict=True):
            faces = np.asarray(given, dtype=np.float64)
            if faces.ndim != 1 or faces.size < 2 or not np.all(np.diff(faces) > 0):
                raise InputError(f"{axis}_face must be two or more increasing positions")
            self.faces[axis] = faces

    @classmethod
    def uniform(
        cls,
        cells: Sequence[int],
        x: tuple[float, float] = (0, 1),
        y: tuple[float, float] = (0, 1),
        z: tuple[float, float] = (0, 1),
    ) -> Self:
        """The grid of a case file with the same `cells`, `x`, `y` and `z`."""
        if not 1 <= len(cells) <= 3:
            raise InputError(f"cells must be one to three counts, not {len(cells)}")
        nx, ny, nz = (*cells, 1, 1)[:3]
        return cls(np.linspace(*x, nx + 1), np.linspace(*y, ny + 1), np.linspace(*z, nz + 1))

    @classmethod
    def of(cls, snapshots: xr.Dataset) -> Self:
        """The grid on which snapshots lie."""
        return cls(*(snapshots[f"{axis}_face"].values for axis in AXES))

    def cells(self, axis: str) -> int:
        return self.faces[axis].size - 1

    def length(self, axis: str) -> float:
        return float(self.faces[axis][-1] - self.faces[axis][0])

    def widths(self, axis: str) -> Array:
        return np.diff(self.faces[axis])

    def coordinate(self, dimension: str) -> Array:
        """The cell centres for "x", and the faces for "x_face"."""
        faces = self.faces[dimension[0]]
        return faces if dimension.endswith("_face") else neighbour_mean(faces)

    @property
    def resolved_axes(self) -> list[str]:
        """The axes with more than one cell."""
        return [axis for axis in AXES if self.cells(axis) > 1]

    @property
    def stretched_axes(self) -> list[str]:
        """The axes whose cells differ in width by more than the faces' round-off."""
        return [
            axis
            for axis in AXES
            if np.ptp(self.widths(axis)) > 1e-14 * np.abs(self.faces[axis]).max()
        ]

    def shape(self, field: str) -> tuple[int, ...]:
        """The shape of a field such as "density" or "u_x"."""
        return tuple(self.coordinate(dimension).size for dimension in dimensions(field))

    def points(self, field: str) -> list[Array]:
        """The x, y and z at which a field lies, ready to broadcast to [z, y, x]."""
        return [along(name[0], self.coordinate(name)) for name in reversed(dimensions(field))]

    def edges(self, axis: str) -> list[Array]:
        """The x, y and z of the cell edges that run along an axis."""
        return [
            along(name, self.coordinate(name if name == axis else f"{name}_face")) for name in AXES
        ]

    def curl(self, x: ArrayLike = 0, y: ArrayLike = 0, z: ArrayLike = 0) -> list[Array]:
        """The curl, on faces, of a potential on `edges`. Its discrete divergence is zero."""
        potential = {"x": x, "y": y, "z": z}

        def derivative(component: str, axis: str) -> Array:
            shape = np.broadcast_shapes(*(points.shape for points in self.edges(component)))
            values = np.broadcast_to(np.asarray(potential[component], dtype=np.float64), shape)
            return np.diff(values, axis=array_axis(axis)) / along(axis, self.widths(axis))

        return [derivative(k, j) - derivative(j, k) for j, k in map(other_axes, AXES)]
