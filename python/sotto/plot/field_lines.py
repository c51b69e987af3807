"""Magnetic field lines on a plane."""

import numpy as np
from matplotlib.axes import Axes

from sotto.layout import Array
from sotto.plot.section import Section

COLOUR = "#00000080"
WIDTH = 0.6


def flux_function(section: Section) -> Array:
    """At the cell corners of a 2-D run. Unlike the evolved potential, it holds the mean field."""
    across, up = section.axes
    field_across = section.snapshot[f"B_{across}"].isel(section.cut).values
    field_up = section.snapshot[f"B_{up}"].isel(section.cut).values
    bottom = np.cumsum(np.append(0, -field_up[0] * section.grid.widths(across)))
    rises = field_across * section.grid.widths(up)[:, None]
    return np.cumsum(np.vstack([bottom, rises]), axis=0)


def draw_field_lines(axes: Axes, section: Section) -> None:
    if len(section.grid.resolved_axes) == 2:
        _draw_flux_contours(axes, section)
    else:
        _trace_projected_field(axes, section)


def _draw_flux_contours(axes: Axes, section: Section) -> None:
    flux = flux_function(section)
    levels = np.linspace(flux.min(), flux.max(), 18)[1:-1]
    corners = [section.grid.faces[axis] for axis in section.axes]
    axes.contour(*corners, flux, levels, colors=COLOUR, linewidths=WIDTH, linestyles="solid")


def _trace_projected_field(axes: Axes, section: Section) -> None:
    """A slice of a 3-D field has no flux function. Matplotlib traces on even grids only."""
    x, y = (section.grid.coordinate(axis) for axis in section.axes)
    even_x, even_y = (np.linspace(line[0], line[-1], 2 * line.size) for line in (x, y))

    def resampled(axis: str) -> Array:
        rows = np.array([np.interp(even_x, x, row) for row in section.values(f"B_{axis}")])
        return np.array([np.interp(even_y, y, column) for column in rows.T]).T

    across, up = map(resampled, section.axes)
    axes.streamplot(
        even_x, even_y, across, up, density=0.7, color=COLOUR, linewidth=WIDTH, arrowsize=0.6
    )
