"""One field in one pair of axes."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from matplotlib.axes import Axes

from sotto.fields import VECTORS
from sotto.layout import AXES, Array
from sotto.plot.field_lines import draw_field_lines
from sotto.plot.section import Section


@dataclass(frozen=True)
class Scale:
    """The range of a field over all the panels or frames that show it."""

    least: float
    greatest: float

    @classmethod
    def spanning(cls, arrays: Iterable[Array]) -> Self:
        lows, highs = zip(*((values.min(), values.max()) for values in arrays), strict=True)
        return cls(float(min(lows)), float(max(highs)))

    def colours(self, name: str) -> tuple[str, float, float]:
        """The colour map and its ends. Wherever the sign matters, white is zero."""
        if name.endswith(("_x", "_y", "_z")) or self.least < 0 < self.greatest:
            reach = max(-self.least, self.greatest) or 1
            return "RdBu_r", -reach, reach
        return "viridis", self.least, self.greatest


def label(name: str) -> str:
    """A field's name as a reader would say it."""
    if name in VECTORS:
        return f"|{name}|".replace("_", " ")
    stem, _, axis = name.rpartition("_")
    if axis not in AXES:
        return name.replace("_", " ")
    return f"{stem.replace('_', ' ')}, {axis}" if stem in VECTORS else f"${name}$"


def draw_map(
    axes: Axes, section: Section, name: str, scale: Scale | None = None, field_lines: bool = False
) -> None:
    values = section.values(name)
    colours, low, high = (scale or Scale.spanning([values])).colours(name)
    across, up = section.axes
    x, y = section.grid.faces[across], section.grid.faces[up]
    mesh = axes.pcolormesh(x, y, values, cmap=colours, vmin=low, vmax=high, rasterized=True)
    caption = label(name)
    if field_lines and any(section.values(f"B_{axis}").any() for axis in section.axes):
        draw_field_lines(axes, section)
        caption += "  (lines: $B$)"
    axes.set(xlabel=f"${across}$", ylabel=f"${up}$", xlim=x[[0, -1]], ylim=y[[0, -1]])
    axes.set_aspect("equal")
    # An inset follows the box when the true aspect ratio shrinks it.
    unit = 0.04 / min(section.aspect, 1) / max(section.aspect, 1) ** 0.5
    bar = axes.figure.colorbar(mesh, cax=axes.inset_axes((1 + unit, 0, unit, 1)), label=caption)
    bar.ax.yaxis.set_offset_position("left")


def draw_profile(axes: Axes, section: Section, name: str, legend: str) -> None:
    (axis,) = section.axes
    centres = section.grid.coordinate(axis)
    axes.plot(centres, section.values(name), marker="." if centres.size <= 64 else "", label=legend)
    axes.set(xlabel=f"${axis}$", xlim=section.grid.faces[axis][[0, -1]])
