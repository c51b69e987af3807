"""The plane or line of a snapshot that a picture shows."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from sotto.error import InputError
from sotto.fields import in_cells
from sotto.layout import AXES, Array
from sotto.run import Run

Slice: TypeAlias = Mapping[str, float] | None


class Section:
    """The cells at given positions, such as {"z": 0.5}. By default 3-D is cut halfway up z."""

    def __init__(self, run: Run, time: float | None = None, at: Slice = None):
        self.snapshot = run.snapshot(time)
        self.grid = run.grid
        cut = {axis: self._cell(axis, position) for axis, position in (at or {}).items()}
        resolved = self.grid.resolved_axes or ["x"]
        self.axes = [axis for axis in resolved if axis not in cut]
        if len(self.axes) == 3:
            cut["z"] = self._cell("z", self.grid.faces["z"][0] + self.grid.length("z") / 2)
            self.axes.remove("z")
        if not self.axes:
            raise InputError("the slices leave a single cell; leave one of them out")
        self.cut = {axis: cut.get(axis, 0) for axis in AXES if axis not in self.axes}

    def _cell(self, axis: str, position: float) -> int:
        if axis not in AXES:
            raise InputError(f"cannot slice along '{axis}'; choose x, y or z")
        faces = self.grid.faces[axis]
        if not faces[0] <= position <= faces[-1]:
            extent = f"{faces[0]:g} to {faces[-1]:g}"
            raise InputError(f"{axis} = {position:g} is outside the box, which spans {extent}")
        return int(np.searchsorted(faces[1:-1], position, side="right"))

    @property
    def is_plane(self) -> bool:
        return len(self.axes) == 2

    @property
    def aspect(self) -> float:
        """Width over height, as drawn."""
        if not self.is_plane:
            return 1.4
        across, up = self.axes
        return self.grid.length(across) / self.grid.length(up)

    @property
    def caption(self) -> str:
        """The time and place actually shown, which are the nearest to those asked for."""
        places = [
            f"{axis} = {self.grid.coordinate(axis)[cell]:.4g}"
            for axis, cell in self.cut.items()
            if self.grid.cells(axis) > 1
        ]
        return ", ".join([f"t = {float(self.snapshot['time']):.6g}", *places])

    def values(self, name: str) -> Array:
        """A field along the line, or on the plane with rows running across."""
        return in_cells(self.snapshot, name, **self.cut).values
