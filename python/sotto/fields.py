"""Any field of a snapshot, as one number in each cell."""

import numpy as np
import xarray as xr

from sotto.case import case_of, walled_axes
from sotto.error import InputError
from sotto.grid import Grid
from sotto.layout import AXES, Array, along, array_axis, face_axis, neighbour_mean, other_axes

FACE_VECTORS = {"velocity": "u", "magnetic_field": "B"}
CURLS = {"vorticity": "u", "current_density": "B"}
VECTORS = (*FACE_VECTORS, *CURLS)


def field_names(snapshot: xr.Dataset) -> list[str]:
    """Every name that `in_cells` takes."""
    stored = [str(name) for name in snapshot.data_vars if name not in VECTORS]
    return stored + [vector + part for vector in VECTORS for part in ("", "_x", "_y", "_z")]


def in_cells(snapshot: xr.Dataset, name: str, **cut: int) -> xr.DataArray:
    """A field of one snapshot at the cell centres, indexed [z, y, x].

    The name is that of a dataset ("density", "u_x"), of a vector's component ("vorticity_z") or of
    a vector, for its magnitude. A cut such as `z=3` reads only that layer of cells.
    """
    if "time" in snapshot.dims:
        raise InputError("expected one snapshot, such as run.snapshot(), and not a series")
    if name not in field_names(snapshot):
        known = ", ".join(field_names(snapshot))
        raise InputError(f"there is no field '{name}'; choose from {known}")
    window = {axis: range(snapshot.sizes[axis]) for axis in AXES}
    for axis, index in cut.items():
        cell = window[axis][index]
        window[axis] = range(cell, cell + 1)
    coordinates = {axis: snapshot[axis].values[window[axis]] for axis in AXES}
    field = xr.DataArray(_values(snapshot, name, window), coordinates, AXES[::-1], name=name)
    return field.squeeze(list(cut))


def _values(snapshot: xr.Dataset, name: str, window: dict[str, range]) -> Array:
    if name in VECTORS:
        squares = [_values(snapshot, f"{name}_{axis}", window) ** 2 for axis in AXES]
        return np.asarray(np.sqrt(sum(squares)))
    cells = {axis: slice(span.start, span.stop) for axis, span in window.items()}
    if normal := face_axis(name):
        span = cells.pop(normal)
        cells[f"{normal}_face"] = slice(span.start, span.stop + 1)
        return neighbour_mean(snapshot[name].isel(cells).values, array_axis(normal))
    if name in snapshot:
        return snapshot[name].isel(cells).values

    vector, _, axis = name.rpartition("_")
    if vector in FACE_VECTORS:
        return _values(snapshot, f"{FACE_VECTORS[vector]}_{axis}", window)
    if vector in snapshot:
        stored = snapshot[vector].isel(cells).isel(component=AXES.index(axis)).values
        if not np.isnan(stored).all():  # only other snapshots of the run may hold it
            return stored
    if vector == "current_density" and "hartmann" in case_of(snapshot)["physics"]:
        raise InputError("an inductionless current is no curl of B; set output.current_density")
    stem, (j, k) = CURLS[vector], other_axes(axis)
    curl = _derivative(snapshot, f"{stem}_{k}", j) - _derivative(snapshot, f"{stem}_{j}", k)
    return curl[cells["z"], cells["y"], cells["x"]]


def _derivative(snapshot: xr.Dataset, name: str, axis: str) -> Array:
    """The solver's own derivative, except beside a wall, where it is one-sided."""
    values, position = in_cells(snapshot, name).values, array_axis(axis)
    widths = Grid.of(snapshot).widths(axis)
    spacing = along(axis, (widths + np.roll(widths, 1)) / 2)
    slopes = (values - np.roll(values, 1, position)) / spacing
    faces = np.arange(widths.size + 1)
    walled = axis in walled_axes(case_of(snapshot))
    faces = faces.clip(1, widths.size - 1) if walled else faces % widths.size
    return neighbour_mean(slopes.take(faces, position), position)
