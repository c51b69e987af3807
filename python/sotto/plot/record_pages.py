"""Pages for what a case asks to have recorded."""

import math
from collections.abc import Mapping

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sotto.error import InputError
from sotto.layout import AXES
from sotto.plot.field_panels import Scale
from sotto.plot.history_panels import clock, draw_curve
from sotto.plot.page import heading, house_style, new_page
from sotto.plot.section import Slice
from sotto.run import Run


def _panels(run: Run, caption: str, count: int) -> tuple[Figure, list[Axes]]:
    columns = min(count, 3 if count < 10 else 5)
    rows = math.ceil(count / columns)
    page = new_page(4.2 * columns, 3.1 * rows + 0.7)
    page.suptitle(f"{heading([run])}\n{caption}")
    return page, [page.add_subplot(rows, columns, n + 1) for n in range(count)]


def _draw(axes: Axes, values: xr.DataArray) -> None:
    """A map, a profile or a number."""
    name = str(values.name)
    axes.set_title(name)
    if values.ndim == 2:
        colours, low, high = Scale.spanning([values.values]).colours("")
        up, across = values.dims
        mesh = axes.pcolormesh(
            values[across], values[up], values, cmap=colours, vmin=low, vmax=high
        )
        mesh.set_rasterized(True)
        axes.figure.colorbar(mesh, ax=axes)
        axes.set(xlabel=f"${across}$", ylabel=f"${up}$")
    elif values.ndim == 1:
        axes.plot(values[values.dims[0]], values)
        axes.set_xlabel(f"${values.dims[0]}$")
    else:
        axes.text(0.5, 0.5, f"{float(values):.6g}", ha="center", fontsize="x-large")
        axes.set_axis_off()


def _sheet(run: Run, caption: str, fields: xr.Dataset, name: str | None, at: Slice) -> Figure:
    if name is not None and name not in fields.data_vars:
        raise InputError(f"there is no '{name}' here; choose from {', '.join(map(str, fields))}")
    cuts = dict(at or {})
    if unknown := set(cuts) - set(fields.dims):
        raise InputError(f"cannot cut along {min(unknown)}, which these fields do not vary along")
    if not cuts and all(axis in fields.dims for axis in AXES):
        cuts["z"] = float(fields.z.mean())
    fields = fields.sel(cuts, method="nearest")
    caption += "".join(f",  {axis} = {float(fields[axis]):.4g}" for axis in cuts)
    names = [name] if name else [n for n in fields if fields[n].values.any()] or list(fields)
    page, panels = _panels(run, caption, len(names))
    for axes, field in zip(panels, names, strict=True):
        _draw(axes, fields[field])
    return page


@house_style()
def statistics(run: Run, name: str | None = None, at: Slice = None) -> Figure:
    """Every mean and covariance that is not zero, or the one named."""
    span = run.statistics.attrs
    return _sheet(run, f"from t = {span['start']:g} to {span['end']:g}", run.statistics, name, at)


@house_style()
def plane(
    run: Run, which: str, name: str | None = None, time: float | None = None, at: Slice = None
) -> Figure:
    """The fields on one of the case's planes, at the nearest time or else the last."""
    if which not in run.planes:
        raise InputError(f"the case has no plane '{which}'; it has [{', '.join(run.planes)}]")
    series = run.planes[which]
    fields = series.isel(time=-1) if time is None else series.sel(time=time, method="nearest")
    return _sheet(run, f"{which} at t = {float(fields['time']):g}", fields, name, at)


@house_style()
def series(run: Run) -> Figure:
    """The scalars, the probes and the case's own means, through time."""
    history = run.history
    curves: dict[str, Mapping[str, xr.DataArray]] = {}
    for scalar in run.case.get("scalars", {}):
        curves[scalar] = {part: history[f"{scalar}_{part}"] for part in ("max", "total", "min")}
        curves[f"variance of {scalar}"] = {"": history[f"{scalar}_variance"]}
    for field, values in run.probes.items() if "probes" in run.case else ():
        curves[f"{field} at the probes"] = {p: values.sel(probe=p) for p in run.case["probes"]}
    for mean in run.case.get("means", {}):
        curves[f"mean {mean}"] = {"": history[mean]}
    if not curves:
        raise InputError("the case has no [scalars], [probes] or [means]")
    page, panels = _panels(run, "history", len(curves))
    for axes, (title, lines) in zip(panels, curves.items(), strict=True):
        for label, line in lines.items():
            draw_curve(axes, line, clock(run), label)
        axes.set_title(title)
        if 1 < len(lines) <= 10:
            axes.legend()
    return page
