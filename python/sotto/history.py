"""Reads history.csv."""

from pathlib import Path

import numpy as np
import xarray as xr

from sotto.error import InputError


def read_history(path: Path) -> xr.Dataset:
    # What follows the last newline is a row that is still being written.
    lines = path.read_text(errors="replace").split("\n")[:-1] if path.exists() else []
    if len(lines) < 2:
        raise InputError(f"{path.parent} has no history yet")
    try:
        table = np.loadtxt(lines[1:], delimiter=",", ndmin=2)
        columns = dict(zip(lines[0].split(","), table.T, strict=True))
        time, step = columns.pop("time"), columns.pop("step").astype(int)
    except (KeyError, ValueError) as error:
        raise InputError(f"{path} is damaged: {error}") from error
    return xr.Dataset(
        {name: ("time", values) for name, values in columns.items()},
        coords={"time": time, "step": ("time", step)},
    )
