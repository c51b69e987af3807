"""Reads a run's statistics, planes and probes."""

import re
from pathlib import Path
from typing import Any

import xarray as xr
from xarray.core import indexing

from sotto.error import InputError
from sotto.layout import AXES
from sotto.snapshots import FieldSeries, attribute, open_snapshot

RECORD_FORMAT = 1
DIMENSIONS = ("z", "y", "x")
FIELDS = ("u_x", "u_y", "u_z", "B_x", "B_y", "B_z", "pressure", "density", "temperature")


def _moment(path: Path) -> tuple[float, int]:
    with open_snapshot(path) as file:
        if (version := attribute(file, "format_version")) > RECORD_FORMAT:
            raise InputError(f"{path} has format {version}, which needs a newer sotto package")
        return attribute(file, "time"), int(attribute(file, "step"))


def read_statistics(folder: Path) -> xr.Dataset:
    path = folder / "statistics.h5"
    if not path.exists():
        raise InputError(
            f"{folder} has no statistics; they need [statistics], and its start passed"
        )
    end, _ = _moment(path)
    with open_snapshot(path) as file:
        fields = {name: (DIMENSIONS, data[:]) for name, data in file.items() if data.ndim == 3}
        coordinates = {axis: file[axis][:] for axis in AXES}
        span = {"start": attribute(file, "start"), "end": end}
    return xr.Dataset(fields, coordinates, span).squeeze(drop=True)


def read_plane(folder: Path, name: str) -> xr.Dataset:
    matches = (
        re.fullmatch(rf"plane_{name}_(\d{{5,}})\.h5", path.name) for path in folder.iterdir()
    )
    paths = [folder / file for _, file in sorted((int(m[1]), m[0]) for m in matches if m)]
    if not paths:
        raise InputError(f"{folder} has no files of the plane '{name}'")
    times, steps = zip(*map(_moment, paths), strict=True)
    coordinates: dict[str, Any] = {"time": list(times), "step": ("time", list(steps))}
    fields = {}
    with open_snapshot(paths[0]) as file:
        for field, data in file.items():
            if data.ndim == 1:
                coordinates[field] = data[:]
                continue
            series = indexing.LazilyIndexedArray(FieldSeries(paths, field, data.shape))
            fields[field] = xr.Variable(("time", *DIMENSIONS), series)
    plane = xr.Dataset(fields, coordinates)
    return plane.squeeze([axis for axis in AXES if plane.sizes[axis] == 1])


def probes_of(case: dict[str, Any], history: xr.Dataset) -> xr.Dataset:
    places = case.get("probes", {})
    if not places:
        raise InputError("the case has no [probes]")
    first = next(iter(places))
    fields = {
        field: (("probe", "time"), [history[f"{probe}_{field}"].values for probe in places])
        for field in (*FIELDS, *case.get("scalars", {}))
        if f"{first}_{field}" in history
    }
    where = {axis: ("probe", [float(p[n]) for p in places.values()]) for n, axis in enumerate(AXES)}
    return xr.Dataset(fields, {"probe": list(places), **history.coords, **where})
