"""An output folder."""

import json
import os
import tomllib
from functools import cached_property
from pathlib import Path
from typing import Any

import xarray as xr

from sotto.error import InputError
from sotto.grid import Grid
from sotto.history import read_history
from sotto.records import probes_of, read_plane, read_statistics
from sotto.snapshots import read_snapshots


class Run:
    """The results of one run. Each part is read when first used, and then stays as it was."""

    def __init__(self, folder: str | os.PathLike[str]):
        self.folder = Path(folder).expanduser().absolute()
        if not self.folder.is_dir():
            raise InputError(f"{folder} is not a folder")
        if not (self.folder / "case.toml").is_file():
            raise InputError(f"{folder} has no case.toml; expected the output folder of a run")

    def __repr__(self) -> str:
        return f"sotto.open({str(self.folder)!r})"

    @cached_property
    def case(self) -> dict[str, Any]:
        """The resolved case, by section and key."""
        path = self.folder / "case.toml"
        try:
            return tomllib.loads(path.read_text(encoding="utf-8"))
        except ValueError as error:
            raise InputError(f"{path} is damaged: {error}") from error

    @cached_property
    def summary(self) -> dict[str, Any]:
        """What summary.json holds; empty until the run has written one."""
        path = self.folder / "summary.json"
        return json.loads(path.read_bytes()) if path.exists() else {}

    @property
    def warnings(self) -> list[str]:
        """Every reason that the run gave to doubt its result."""
        return list(self.summary.get("warnings", []))

    @cached_property
    def history(self) -> xr.Dataset:
        """The columns of history.csv, along `time`."""
        return read_history(self.folder / "history.csv")

    @cached_property
    def snapshots(self) -> xr.Dataset:
        """All fields, indexed [time, z, y, x]. Only the values that are used get read."""
        return read_snapshots(self.folder)

    @cached_property
    def statistics(self) -> xr.Dataset:
        """Means, variances and covariances, along the directions that were not averaged over."""
        return read_statistics(self.folder)

    @cached_property
    def probes(self) -> xr.Dataset:
        """The fields at the case's probes, indexed [probe, time]."""
        return probes_of(self.case, self.history)

    @cached_property
    def planes(self) -> dict[str, xr.Dataset]:
        """Each of the case's planes through time. Only the values that are used get read."""
        return {name: read_plane(self.folder, name) for name in self.case.get("planes", {})}

    @cached_property
    def grid(self) -> Grid:
        return Grid.of(self.snapshots)

    def snapshot(self, time: float | None = None) -> xr.Dataset:
        """The snapshot nearest to a time, or else the last."""
        if time is None:
            return self.snapshots.isel(time=-1)
        return self.snapshots.sel(time=time, method="nearest")


def open(folder: str | os.PathLike[str]) -> Run:
    """Opens an output folder. The run may still be going: open it again to see what is new."""
    return Run(folder)
