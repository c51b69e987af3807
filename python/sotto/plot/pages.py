"""Pages that sum up a run, or set several side by side."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure

from sotto import spectrum
from sotto.fields import FACE_VECTORS
from sotto.layout import AXES
from sotto.plot import history_panels as panels
from sotto.plot.field_page import FieldSheet, default_field, telling_field
from sotto.plot.field_panels import draw_map, draw_profile, label
from sotto.plot.page import common_time, heading, house_style, new_page, run_names
from sotto.plot.section import Section, Slice
from sotto.run import Run


def _two_parts(page: Figure, rows: int, columns: int, **ratios: list[float]) -> list[SubFigure]:
    layout = page.add_gridspec(rows, columns, **ratios)
    return [page.add_subfigure(layout[0]), page.add_subfigure(layout[1])]


def _inductionless(run: Run) -> bool:
    return "hartmann" in run.case["physics"]


def _particulars(run: Run) -> str:
    cells = " \N{MULTIPLICATION SIGN} ".join(
        str(run.grid.cells(axis)) for axis in run.grid.resolved_axes or ["x"]
    )
    symbols = {"mach": "Ma", "reynolds": "Re", "magnetic_reynolds": "Rm", "alfven": "Al"}
    if _inductionless(run):
        symbols = {"mach": "Ma", "reynolds": "Re", "hartmann": "Ha"}
    numbers = [f"{symbol} = {run.case['physics'][key]:g}" for key, symbol in symbols.items()]
    status = run.summary.get("status", "running")
    return ",  ".join([f"{cells} cells", *numbers, f"{status} at step {int(run.history.step[-1])}"])


def _draw_components(axes: Axes, section: Section, vector: str) -> None:
    names = [f"{FACE_VECTORS[vector]}_{axis}" for axis in AXES]
    # A uniform component, such as an applied field, would flatten those that vary.
    round_off = 1e-10 * section.values(vector).max()
    for name in [name for name in names if np.ptp(section.values(name)) > round_off] or names:
        draw_profile(axes, section, name, f"${name}$")
    axes.set_ylabel(vector.replace("_", " "))
    axes.legend()


def _draw_state(maps: Sequence[Axes], section: Section, carried: str) -> None:
    """With no current or field to show, a scalar or the temperature takes its place."""
    flow, field = maps
    if section.is_plane:
        draw_map(flow, section, telling_field(section, "vorticity"), field_lines=True)
        has_current = section.values("current_density").any()
        name = telling_field(section, "current_density") if has_current else carried
        draw_map(field, section, name, field_lines=True)
    else:
        _draw_components(flow, section, "velocity")
        if section.values("magnetic_field").any():
            _draw_components(field, section, "magnetic_field")
        else:
            draw_profile(field, section, carried, "")
            field.set_ylabel(carried)
    flow.set_title(section.caption)
    field.set_title(section.caption)


def _draw_circuit(maps: Sequence[Axes], section: Section) -> None:
    """An imposed field tells nothing, so the potential takes its place."""
    names = [telling_field(section, vector) for vector in ("velocity", "current_density")]
    for axes, name in zip(maps, [*names, "electric_potential"], strict=True):
        if section.is_plane:
            draw_map(axes, section, name)
        else:
            draw_profile(axes, section, name, "")
            axes.set_ylabel(label(name))
    maps[0].set_title(section.caption)


@house_style()
def overview(run: Run, time: float | None = None, at: Slice = None) -> Figure:
    """Vorticity and current with field lines, energies, conservation errors and iterations."""
    section = Section(run, time, at)
    maps = 3 if _inductionless(run) else 2
    if section.aspect > 2.5:
        strip = 9 / section.aspect + 1
        page = new_page(11, maps * strip + 7)
        state, story = _two_parts(page, 2, 1, height_ratios=[maps * strip, 6.5])
    else:
        page = new_page(14, 7.6)
        state, story = _two_parts(page, 1, 2, width_ratios=[1, 1.9])
    page.suptitle(f"{heading([run])}\n{_particulars(run)}")
    if _inductionless(run):
        _draw_circuit(state.subplots(maps), section)
    else:
        carried = next(iter(run.case.get("scalars", ["temperature"])))
        _draw_state(state.subplots(maps), section, carried)
    energies, exchange, errors, iterations = story.subplots(2, 2).flat
    panels.draw_energies(energies, run)
    panels.draw_exchange(exchange, run)
    panels.draw_errors(errors, run)
    panels.draw_iterations(iterations, run)
    return page


@house_style()
def comparison(*runs: Run, time: float | None = None, at: Slice = None) -> Figure:
    """One field of each run on a shared scale, above their energies, errors and iterations."""
    time, against = common_time(runs, time), panels.clock(*runs)
    sheet = FieldSheet(runs, default_field(Section(runs[0], time, at)), at, field_lines=True)
    width, height = sheet.size()
    page = new_page(max(width, 10), height + 6)
    page.suptitle(heading(runs))
    state, story = _two_parts(page, 2, 1, height_ratios=[height, 6])
    sheet.draw(state, time, sheet.scale([time]))

    kinetic, magnetic, errors, iterations = story.subplots(2, 2).flat
    for index, (run, name) in enumerate(zip(runs, run_names(runs), strict=True)):
        # Runs that agree would hide one another if all lines were solid.
        style = ("-", "--", "-.", ":")[index % 4]
        panels.draw_curve(kinetic, run.history.kinetic_energy, against, name, style)
        panels.draw_curve(magnetic, run.history.magnetic_energy, against, name, style)
        panels.draw_curve(errors, panels.energy_error(run), against, name, style)
        panels.draw_curve(iterations, run.history.iterations[1:], against, name, style)
    kinetic.legend(kinetic.lines, run_names(runs))
    kinetic.set_ylabel("kinetic energy")
    magnetic.set_ylabel("magnetic energy")
    errors.set_ylabel("largest energy error so far")
    iterations.set_ylabel("iterations a step")
    panels.use_error_scale(errors)
    panels.use_count_scale(iterations)
    return page


@house_style()
def spectra(*runs: Run, time: float | None = None) -> Figure:
    """The kinetic and magnetic spectra, without the mean, which has no place on a log axis."""
    time = common_time(runs, time)
    page = new_page(7, 5)
    page.suptitle(heading(runs))
    axes = page.add_subplot(xlabel="wavenumber $k$", ylabel="energy in the shell")
    for index, (run, name) in enumerate(zip(runs, run_names(runs), strict=True)):
        shells = spectrum.spectra(run.snapshot(time)).isel(k=slice(1, None))
        for kind, style in (("kinetic", "-"), ("magnetic", "--")):
            if shells[kind].any():
                legend = f"{kind}, {name}: t = {float(shells['time']):.6g}"
                axes.loglog(shells.k, shells[kind], f"C{index % 10}{style}", label=legend)
    if axes.lines:
        # Below this there is only round-off.
        peak = axes.dataLim.ymax
        axes.set_ylim(max(axes.get_ylim()[0], 1e-20 * peak), 5 * peak)
        axes.legend()
    return page
