"""Kinetic and magnetic energy by shells of wavenumber."""

import numpy as np
import xarray as xr

from sotto.case import case_of, walled_axes
from sotto.error import InputError
from sotto.grid import Grid
from sotto.layout import AXES, Array, along, array_axis


def spectra(snapshots: xr.Dataset) -> xr.Dataset:
    """The `kinetic` and `magnetic` energy in each shell `k`, for one snapshot or a series.

    They sum to the history's K and M. Shells are 2 pi / L wide, with L the longest side that has
    more than one cell, and centred on multiples of that.
    """
    if "time" in snapshots.dims:
        each = [spectra(snapshots.isel(time=index)) for index in range(snapshots.sizes["time"])]
        return xr.concat(each, "time", coords="all")

    case, grid = case_of(snapshots), Grid.of(snapshots)
    for fault, axes in (("has walls", walled_axes(case)), ("is stretched", grid.stretched_axes)):
        if axes:
            where = " and ".join(axes)
            raise InputError(f"spectra need a uniform, periodic grid; this one {fault} in {where}")

    # Transforming sqrt(rho) u on the solver's own faces makes Parseval's sum exactly its K.
    density = snapshots["density"].values
    kinetic = magnetic = np.zeros(density.shape)
    for axis in AXES:
        face_density = (density + np.roll(density, 1, array_axis(axis))) / 2
        kinetic = kinetic + _energy(np.sqrt(face_density) * _one_period(snapshots, "u", axis))
        magnetic = magnetic + _energy(_one_period(snapshots, "B", axis) / case["physics"]["alfven"])

    width = 2 * np.pi / max(map(grid.length, grid.resolved_axes or ["x"]))
    shell = np.rint(_wavenumber(grid) / width).astype(int).ravel()
    return xr.Dataset(
        {
            "kinetic": ("k", np.bincount(shell, kinetic.ravel())),
            "magnetic": ("k", np.bincount(shell, magnetic.ravel())),
        },
        coords={"k": width * np.arange(shell.max() + 1), **_moment(snapshots)},
    )


def _moment(snapshot: xr.Dataset) -> dict[str, xr.DataArray]:
    return {name: snapshot[name] for name in ("time", "step") if name in snapshot.coords}


def _one_period(snapshot: xr.Dataset, stem: str, axis: str) -> Array:
    """A component without its last face, which repeats the first."""
    return snapshot[f"{stem}_{axis}"].isel({f"{axis}_face": slice(-1)}).values


def _energy(values: Array) -> Array:
    amplitudes: Array = np.abs(np.fft.fftn(values, norm="forward"))
    return amplitudes**2 / 2


def _wavenumber(grid: Grid) -> Array:
    square = np.zeros(grid.shape("density"))
    for axis in AXES:
        cells = grid.cells(axis)
        waves = np.asarray(np.fft.fftfreq(cells, grid.length(axis) / cells), dtype=np.float64)
        square += along(axis, 2 * np.pi * waves) ** 2
    return np.sqrt(square)
