"""Joins a run's snapshot files into one lazy dataset, with no need of dask."""

import re
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import xarray as xr
from xarray.backends import BackendArray
from xarray.core import indexing

from sotto.error import InputError
from sotto.layout import FORMAT_VERSION, Array, dimensions


def open_snapshot(path: Path) -> h5py.File:
    try:
        return h5py.File(path, "r")
    except OSError as error:
        raise OSError(f"cannot read {path}: {error}") from error


def attribute(file: h5py.File, name: str) -> Any:
    if name not in file.attrs:
        raise InputError(f"{file.filename} has no attribute '{name}'; it is not a snapshot")
    value = np.asarray(file.attrs[name]).item()
    return value.decode(errors="replace") if isinstance(value, bytes) else value


class FieldSeries(BackendArray):
    """One field through time. A file is open only while it is read, so there may be thousands."""

    def __init__(self, paths: list[Path], name: str, shape: tuple[int, ...]):
        self.paths = paths
        self.name = name
        self.shape = (len(paths), *shape)
        self.dtype = np.dtype(np.float64)

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        support = indexing.IndexingSupport.OUTER_1VECTOR
        return indexing.explicit_indexing_adapter(key, self.shape, support, self.read)

    def read(self, key: tuple[Any, ...]) -> Array:
        """Takes an index, a slice or, for one axis at most, an increasing list of indices."""
        chosen = [np.arange(size)[part] for size, part in zip(self.shape, key, strict=True)]
        values = np.empty([indices.size for indices in chosen if indices.ndim > 0])
        for row in np.ndindex(chosen[0].shape):
            with open_snapshot(self.paths[chosen[0][row]]) as file:
                values[row] = file[self.name][key[1:]] if self.name in file else np.nan
        return values


def snapshot_paths(folder: Path) -> list[Path]:
    matches = (re.fullmatch(r"fields_(\d{5,})\.h5", path.name) for path in folder.iterdir())
    numbered = sorted((int(match[1]), match[0]) for match in matches if match)
    return [folder / name for _, name in numbered]


def read_moment(path: Path) -> tuple[float, int, frozenset[str]]:
    """The time, the step and the names of the datasets."""
    with open_snapshot(path) as file:
        if (version := attribute(file, "format_version")) > FORMAT_VERSION:
            raise InputError(f"{path} has format {version}, which needs a newer sotto package")
        return attribute(file, "time"), attribute(file, "step"), frozenset(file)


def read_snapshots(folder: Path) -> xr.Dataset:
    paths = snapshot_paths(folder)
    if not paths:
        raise InputError(f"{folder} has no snapshots")
    times, steps, names = zip(*map(read_moment, paths), strict=True)
    coordinates: dict[str, Any] = {"time": list(times), "step": ("time", list(steps))}
    fields = {}
    # A resumed run may write other fields than before, so each different set is looked at.
    for path in dict(zip(names, paths, strict=True)).values():
        with open_snapshot(path) as file:
            for name, dataset in file.items():
                if dataset.ndim == 1:
                    coordinates[name] = dataset[:]
                    continue
                axes = ("time", *dimensions(name), "component")[: dataset.ndim + 1]
                series = FieldSeries(paths, name, dataset.shape)
                fields[name] = xr.Variable(axes, indexing.LazilyIndexedArray(series))
    with open_snapshot(paths[-1]) as file:
        attributes = {name: attribute(file, name) for name in ("title", "case")}
    return xr.Dataset(fields, coordinates, attributes)
