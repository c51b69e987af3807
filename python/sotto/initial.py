"""Writes the file that a case names as `initial.file`."""

import os
from collections.abc import Mapping

import h5py
import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from sotto.error import InputError
from sotto.grid import Grid
from sotto.layout import AXES, Array, dimensions

FIELDS = ("density", "pressure", "temperature", "u_x", "u_y", "u_z", "B_x", "B_y", "B_z")
COORDINATES = (*AXES, *(f"{axis}_face" for axis in AXES))


def write_initial(
    path: str | os.PathLike[str],
    grid: Grid,
    *,
    scalars: Mapping[str, ArrayLike] | None = None,
    **fields: ArrayLike,
) -> None:
    """Writes any of density, pressure, temperature, u_x, u_y, u_z, B_x, B_y and B_z.

    Each is a number, or an array indexed [z, y, x] at `grid.points(name)`. The array may leave out
    the axes with one cell, or have all three and broadcast. A DataArray's axes may be in any order.
    `scalars` holds the case's own scalars, by name.
    """
    scalars = scalars or {}
    if not fields and not scalars:
        raise InputError(f"give at least one of {', '.join(FIELDS)}")
    for name in fields:
        if name not in FIELDS:
            raise InputError(f"'{name}' is not an initial field; choose from {', '.join(FIELDS)}")
    for name in scalars:
        if name in FIELDS or name in COORDINATES or not name.isidentifier():
            raise InputError(f"'{name}' cannot be the name of a scalar")
    arrays = {name: laid_out(grid, name, values) for name, values in {**fields, **scalars}.items()}
    with h5py.File(path, "w") as file:
        for dimension in COORDINATES:
            file[dimension] = grid.coordinate(dimension)
            file[dimension].make_scale(dimension)
        for name, values in arrays.items():
            file[name] = values
            for axis, dimension in zip(file[name].dims, dimensions(name), strict=True):
                axis.attach_scale(file[dimension])


def laid_out(grid: Grid, name: str, given: ArrayLike) -> Array:
    """A field's values at all its points, indexed [z, y, x]."""
    if isinstance(given, xr.DataArray) and set(given.dims) <= set(dimensions(name)):
        absent = [dimension for dimension in dimensions(name) if dimension not in given.dims]
        given = given.expand_dims(absent).transpose(*dimensions(name))
    if np.iscomplexobj(given):
        raise InputError(f"{name} is complex; expected real values")
    try:
        values = np.asarray(given, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not a number or an array of numbers: {error}") from error
    if not np.isfinite(values).all():
        raise InputError(f"{name} holds a NaN or an infinity")

    shape = grid.shape(name)
    single = tuple(index for index, axis in enumerate(reversed(AXES)) if grid.cells(axis) == 1)
    if values.shape == tuple(size for index, size in enumerate(shape) if index not in single):
        values = np.expand_dims(values, single)
    # NumPy would spread a shorter shape along x, whichever axis was meant.
    fits = values.ndim == 3 and all(n in (1, m) for n, m in zip(values.shape, shape, strict=True))
    if values.ndim > 0 and not fits:
        raise InputError(
            f"{name} has shape {values.shape}; expected {shape}, along {dimensions(name)}"
        )
    return np.broadcast_to(values, shape)
