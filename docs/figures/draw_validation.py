"""Draws the figures of docs/validation.md from what `sotto verify --full --output DIR` saved."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import h5py
import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import CenteredNorm
from matplotlib.figure import Figure
from numpy.typing import NDArray
from PIL import Image

Array = NDArray[np.float64]
Table = dict[str, Array]

GAMMA = 5 / 3
K = 2 * np.pi
GRIDS = ("uniform", "stretched")
VORTEX_MACHS = (0.001, 0.1, 0.5)
ORSZAG_TANG_MACHS = (0.001, 0.1, 0.3, 0.5)
CURLS = {"u": r"vorticity $\omega_z$", "B": "current density $j_z$"}
MEANS = {
    "K": "$K$",
    "M": "$M$",
    "vorticity": r"$\langle\omega^2\rangle$",
    "current": r"$\langle j^2\rangle$",
}


# Reading


def read_table(path: Path) -> Table:
    rows = np.genfromtxt(path, delimiter=",", names=True, ndmin=1)
    return {name: rows[name] for name in rows.dtype.names or ()}


def read_history(run: Path) -> Table:
    return read_table(run / "history.csv")


class Plane:
    """The fields of a periodic run in two dimensions, indexed [y, x]."""

    def __init__(self, run: Path):
        with h5py.File(run / "fields.h5") as file:
            self.data: Table = {name: file[name][()] for name in file}
        self.x, self.y = self.data["x"], self.data["y"]
        self.x_face, self.y_face = self.data["x_face"], self.data["y_face"]

    def __getitem__(self, name: str) -> Array:
        return np.asarray(self.data[name][0])

    def curl(self, vector: str) -> Array:
        """At the grid points, where the scheme has it; the last row and column repeat the first."""

        def slope(values: Array, faces: Array, axis: int) -> Array:
            widths = np.pad(np.diff(faces), 1, "wrap")
            gaps = np.expand_dims((widths[1:] + widths[:-1]) / 2, 1 - axis)
            padding = [(1, 1) if each == axis else (0, 0) for each in range(2)]
            return np.diff(np.pad(values, padding, "wrap"), axis=axis) / gaps

        along_x = slope(self[f"{vector}_y"], self.x_face, 1)
        return along_x - slope(self[f"{vector}_x"], self.y_face, 0)

    def divergence(self) -> Array:
        along_x = np.diff(self["u_x"], axis=1) / np.diff(self.x_face)
        return along_x + np.diff(self["u_y"], axis=0) / np.diff(self.y_face)[:, None]

    def energy(self, vector: str) -> Array:
        return np.asarray((self[vector] ** 2).sum(axis=-1) / 2)

    def cut(self, values: Array, y: float) -> Array:
        """A field in cells or at grid points, along a line of constant y."""
        heights = self.y if len(values) == len(self.y) else self.y_face
        return np.array([np.interp(y, heights, column) for column in values.T])


# Panels


def page(rows: int, columns: int, height: float = 2.7) -> tuple[Figure, Any]:
    figure = Figure(figsize=(10, rows * height), dpi=100, layout="constrained")
    return figure, figure.subplots(rows, columns)


def split_page(upper: float, lower: float) -> tuple[Figure, Any, Any]:
    """Two parts of these heights, each with its own layout."""
    figure = Figure(figsize=(10, upper + lower), dpi=100, layout="constrained")
    parts = figure.add_gridspec(2, 1, height_ratios=(upper, lower))
    return figure, figure.add_subfigure(parts[0]), figure.add_subfigure(parts[1])


def label(axes: Axes, x: str, y: str, title: str = "") -> None:
    axes.set(xlabel=x, ylabel=y, title=title)
    if axes.get_legend_handles_labels()[0]:
        axes.legend()


def label_map(axes: Axes, plane: Plane, title: str) -> None:
    axes.set(xlim=plane.x_face[[0, -1]], ylim=plane.y_face[[0, -1]], aspect="equal")
    axes.locator_params(nbins=2)
    label(axes, "$x$", "$y$", title)


def draw_map(axes: Axes, plane: Plane, values: Array, title: str, **colours: Any) -> Any:
    in_cells = len(values) == len(plane.y)
    x, y = (plane.x, plane.y) if in_cells else (plane.x_face, plane.y_face)
    picture = axes.pcolormesh(x, y, values, shading="nearest", **colours)
    label_map(axes, plane, title)
    return picture


def diverging(*fields: Array) -> dict[str, Any]:
    reach = max(np.abs(field).max() for field in fields)
    return {"cmap": "RdBu_r", "norm": CenteredNorm(halfrange=reach)}


def draw_curls(figure: Figure, panels: Any, planes: dict[float, Plane]) -> None:
    """A row of vorticity and a row of current density, each on one scale."""
    for row, (vector, name) in zip(panels, CURLS.items(), strict=True):
        colours = diverging(*(plane.curl(vector) for plane in planes.values()))
        for axes, (mach, plane) in zip(row, planes.items(), strict=True):
            picture = draw_map(axes, plane, plane.curl(vector), f"Ma = {mach}", **colours)
        figure.colorbar(picture, ax=row, label=name, shrink=0.85)


def draw_drift(axes: Axes, history: Table, columns: Sequence[str], scale: float, name: str) -> None:
    """The largest change so far, in any of the columns."""
    change = np.max([np.abs(history[column] - history[column][0]) for column in columns], axis=0)
    worst = np.maximum.accumulate(change) / abs(scale)
    axes.semilogy(history["time"], np.where(worst > 0, worst, np.nan), label=name)


def mark_steps(axes: Axes, steps: Array) -> None:
    axes.set_xticks(steps, [f"{step:g}" for step in steps])
    axes.set_xticks([], minor=True)
    axes.tick_params(axis="y", which="minor", labelleft=False)


def draw_errors(axes: Axes, steps: Array, errors: Array, name: str, style: str = "o-") -> None:
    order = np.argsort(steps)
    axes.loglog(steps[order], np.abs(np.where(errors, errors, np.nan))[order], style, label=name)
    mark_steps(axes, steps)


def draw_slope(axes: Axes, steps: Array, first: float, slope: int) -> None:
    line = abs(first) * (steps / steps[0]) ** slope
    axes.loglog(steps, line, "k--", linewidth=0.8, label=f"order {abs(slope)}")
    mark_steps(axes, steps)


def widen_round_off(panels: Sequence[Axes]) -> None:
    """Keeps a change in the last bit from filling a panel."""
    for axes in panels:
        if axes.get_ylim()[1] < 1e-12:
            axes.set_ylim(1e-18, 1e-12)


def draw_invariants(panels: Sequence[Axes], history: Table, name: str) -> None:
    kinetic, magnetic = history["kinetic_energy"][0], history["magnetic_energy"][0]
    drifts = {
        "momentum": ([f"momentum_{axis}" for axis in "xyz"], np.sqrt(2 * kinetic)),
        "mean field": ([f"flux_{axis}" for axis in "xyz"], np.sqrt(2 * magnetic)),
        "total energy": (["total_energy"], history["total_energy"][0]),
        "dynamic energy": (["dynamic_energy"], kinetic + magnetic),
        "entropy": (["entropy"], history["entropy"][0] or 1),
    }
    for axes, (title, (columns, scale)) in zip(panels, drifts.items(), strict=True):
        draw_drift(axes, history, columns, scale, name)
        axes.set(xlabel="$t$", ylabel="largest error so far", title=title)
    panels[0].legend()


# Figures


def random_box(results: Path) -> Figure:
    folder = results / "random-box"
    figure, panels = page(2, 3)
    *against_time, against_step = panels.flat
    for grid in GRIDS:
        draw_invariants(against_time, read_history(folder / grid), grid)
    table = read_table(folder / "time-steps.csv")
    for name in ("total", "dynamic"):
        draw_errors(against_step, table["dt"], table[f"{name}_energy"], f"{name} energy")
    label(against_step, "time step", "largest error", "uniform grid")
    widen_round_off(figure.axes)
    return figure


def vortex_fields(results: Path) -> Figure:
    folder = results / "advected-vortex"
    planes = {mach: Plane(folder / f"mach{mach}-cells80") for mach in VORTEX_MACHS}
    figure, maps, cuts = split_page(5.6, 2.6)
    draw_curls(figure, maps.subplots(2, 3), planes)
    *curl_panels, energy_panel = cuts.subplots(1, 3)
    for mach, plane in planes.items():
        for axes, (vector, name) in zip(curl_panels, CURLS.items(), strict=True):
            axes.plot(plane.x_face, plane.cut(plane.curl(vector), 0.5))
            label(axes, "$x$", name, "$y$ = 0.5")
        flow = plane.energy("velocity") + plane.energy("magnetic_field") / plane["density"]
        total = plane["temperature"] + GAMMA * (GAMMA - 1) * mach**2 * flow
        energy_panel.plot(plane.x, plane.cut(total, 0.5), label=f"Ma = {mach}")
    label(energy_panel, "$x$", "total energy per mass", "$y$ = 0.5")
    return figure


def vortex_errors(results: Path) -> Figure:
    folder = results / "advected-vortex"
    figure, panels = page(3, 3, 2.5)
    for mach in VORTEX_MACHS:
        history = read_history(folder / f"mach{mach}-cells80")
        draw_invariants(panels.flat[:5], history, f"Ma = {mach}")
    series = {"stretched": "stretched, Ma = 0.1"} | {f"mach{m}": f"Ma = {m}" for m in VORTEX_MACHS}
    columns = ("momentum", "mean_field", "total_energy", "dynamic_energy")
    for axes, column in zip(panels.flat[5:], columns, strict=True):
        for (file, name), colour in zip(series.items(), ("C3", "C0", "C1", "C2"), strict=True):
            table = read_table(folder / f"{file}.csv")
            draw_errors(axes, table["cells"], table[column], name, f"{colour}o-")
        axes.set(xlabel="cells a side", ylabel="largest error", title=column.replace("_", " "))
    panels.flat[5].legend()
    widen_round_off(figure.axes)
    return figure


def taylor_profiles(panels: Any, folder: Path) -> None:
    x = np.linspace(0, 1, 201)
    fields = (("u", "velocity", "$K$", 1e4), ("B", "magnetic_field", "$M$", 50))
    for (curl_panel, energy_panel), (vector, centred, energy, reynolds) in zip(
        panels, fields, strict=True
    ):
        amplitude = np.exp(-2 * K**2 * 0.5 / reynolds)
        curl_panel.plot(x, -2 * K * amplitude * np.cos(K * x), "k", linewidth=0.8)
        energy_panel.plot(x, (amplitude * np.sin(K * x)) ** 2 / 2, "k", linewidth=0.8)
        for grid, style in zip(GRIDS, "ox", strict=True):
            plane = Plane(folder / f"rm50-{grid}-mach1e-06-cells40")
            curl_panel.plot(plane.x_face, plane.cut(plane.curl(vector), 0.5), style, label=grid)
            energy_panel.plot(plane.x, plane.cut(plane.energy(centred), 0.5), style)
        label(curl_panel, "$x$", CURLS[vector], "$y$ = 0.5")
        label(energy_panel, "$x$", energy, "$y$ = 0.5")


def taylor_decay(panels: Any, folder: Path) -> None:
    for numbers in ((10000, 50), (100, 1)):
        history = read_history(folder / f"rm{numbers[1]}-uniform-mach1e-06-cells40")
        energies = (("kinetic_energy", "Re", "K"), ("magnetic_energy", "Rm", "M"))
        for axes, reynolds, (column, name, symbol) in zip(panels, numbers, energies, strict=True):
            time, share = history["time"], history[column] / history[column][0]
            axes.plot(time, np.exp(-4 * K**2 * time / reynolds), "k", linewidth=0.8)
            axes.plot(time[::20], share[::20], "o", label=f"{name} = {reynolds}")
            label(axes, "$t$", f"${symbol}/{symbol}_0$", "decay")


def taylor_vortex(results: Path) -> Figure:
    folder = results / "taylor-vortex"
    figure, panels = page(2, 4)
    taylor_profiles(panels[:, :2], folder)
    taylor_decay(panels[:, 2], folder)
    for axes, grid in zip(panels[:, 3], GRIDS, strict=True):
        table = read_table(folder / f"rm50-{grid}-mach1e-06.csv")
        for column, name in zip(MEANS, ("$K$", "$M$", r"$\omega_z$", "$j_z$"), strict=True):
            draw_errors(axes, table["cells"], table[column], name)
        draw_slope(axes, table["cells"], 0.15, -2)
        label(axes, "cells a side", "error", grid)
        axes.legend(ncols=2, loc="lower left", columnspacing=0.8, handlelength=1.2)
        axes.set_ylim(bottom=1e-5)
    return figure


def orszag_tang_run(results: Path, mach: float, reynolds: int = 400) -> Path:
    return results / "orszag-tang" / f"mach{mach}-re{reynolds}-cells80"


def orszag_tang_fields(results: Path) -> Figure:
    planes = {mach: Plane(orszag_tang_run(results, mach)) for mach in ORSZAG_TANG_MACHS}
    figure, panels = page(3, 4, 2.45)
    draw_curls(figure, panels[:2], planes)
    vectors = {"velocity": "streamlines", "magnetic_field": "field lines"}
    pictured = [(vector, mach) for vector in vectors for mach in (0.001, 0.5)]
    top = max(np.sqrt(2 * planes[mach].energy(vector)).max() for vector, mach in pictured)
    for axes, (vector, mach) in zip(panels[2], pictured, strict=True):
        plane = planes[mach]
        u, v = plane[vector][..., 0], plane[vector][..., 1]
        axes.streamplot(plane.x, plane.y, u, v, color="w", linewidth=0.5, arrowsize=0.5)
        title = f"{vectors[vector]}, Ma = {mach}"
        picture = draw_map(axes, plane, np.hypot(u, v), title, vmin=0, vmax=top)
    figure.colorbar(picture, ax=panels[2], label="$|u|$ or $|B|$", shrink=0.85)
    return figure


def pressure_work(plane: Plane) -> Array:
    return (GAMMA - 1) * plane["density"] * plane["temperature"] * plane.divergence()


def extremes_at_points(in_cells: Array) -> tuple[float, float]:
    for axis in range(2):
        in_cells = (in_cells + np.roll(in_cells, 1, axis)) / 2
    return in_cells.min(), in_cells.max()


def orszag_tang_compression(results: Path) -> Figure:
    planes = [Plane(orszag_tang_run(results, mach)) for mach in ORSZAG_TANG_MACHS]
    figure, maps, curves = split_page(2.65, 2.65)
    plane = planes[-1]
    work, rate = pressure_work(plane), -plane["density"] * plane.divergence()
    fields = {
        "pressure work": (work, diverging(work)),
        "density": (plane["density"], {}),
        r"$D\rho/Dt$": (rate, diverging(rate)),
    }
    for axes, (name, (values, colours)) in zip(maps.subplots(1, 3), fields.items(), strict=True):
        figure.colorbar(draw_map(axes, plane, values, "Ma = 0.5", **colours), ax=axes, label=name)

    work_panel, density_panel, ratio_panel = curves.subplots(1, 3)
    works = np.array([extremes_at_points(pressure_work(plane)) for plane in planes])
    densities = np.array([extremes_at_points(plane["density"]) for plane in planes])
    work_panel.plot(ORSZAG_TANG_MACHS, works, "o-", label=["least", "greatest"])
    density_panel.plot(ORSZAG_TANG_MACHS, densities, "o-", label=["least", "greatest"])
    ratio_panel.plot(ORSZAG_TANG_MACHS, -works[:, 0] / works[:, 1], "C2o-", label="work")
    ratio_panel.plot(ORSZAG_TANG_MACHS, densities[:, 1] / densities[:, 0], "C3o-", label="density")
    ratio_panel.plot([0.5, 0.5], [3.6, 2.4], "kx", markersize=8, label="Yanaoka")
    label(work_panel, "Ma", "pressure work")
    label(density_panel, "Ma", "density")
    label(ratio_panel, "Ma", "ratio of extremes")
    return figure


def orszag_tang_histories(results: Path) -> Figure:
    figure, panels = page(2, 3)
    families = {
        "Re = 400": {f"Ma = {mach}": (mach, 400) for mach in ORSZAG_TANG_MACHS},
        "Ma = 0.5": {f"Re = {reynolds}": (0.5, reynolds) for reynolds in (100, 200, 400, 1000)},
    }
    for row, (title, runs) in zip(panels, families.items(), strict=True):
        for name, numbers in runs.items():
            history = read_history(orszag_tang_run(results, *numbers))
            row[0].plot(history["time"], history["mean_square_vorticity"])
            row[1].plot(history["time"], history["mean_square_current"], label=name)
        label(row[0], "$t$", r"$\langle\omega^2\rangle$", title)
        label(row[1], "$t$", r"$\langle j^2\rangle$", title)

    table = read_table(results / "orszag-tang" / "spectral-mach0.5.csv")
    for column, name in MEANS.items():
        draw_errors(panels[0, 2], table["cells"], table[column], name)
    draw_slope(panels[0, 2], table["cells"], 0.4, -2)
    label(panels[0, 2], "cells a side", "relative error", "against spectral, Ma = 0.5")

    table = read_table(results / "orszag-tang" / "total-energy.csv")
    cells, errors = table["cells"][:-1], table["total_energy"][:-1] / table["total_energy"][-1] - 1
    draw_errors(panels[1, 2], cells, errors, "total energy")
    draw_slope(panels[1, 2], cells, 1.5 * errors[0], -2)
    label(panels[1, 2], "cells a side", "relative error", "against 160 cells, Re = 1000")
    panels[1, 2].set_ylim(1e-4, 1e-2)
    return figure


def convergence(results: Path) -> Figure:
    figure, (in_time, waves, helical) = page(1, 3, 3.2)
    for scheme, mach in (("implicit-euler", 0.5), ("midpoint", 0.5), ("midpoint", 0)):
        table = read_table(results / "time-order" / f"{scheme}-mach{mach}.csv")
        draw_errors(in_time, table["dt"], table["change"], f"{scheme}, Ma = {mach}")
    draw_slope(in_time, table["dt"], 0.4 * table["change"][0], 2)
    in_time.set_ylim(bottom=3e-8)
    label(in_time, "time step", "rms change on halving it", "order in time")

    for wave in ("sound", "slow", "alfven", "fast"):
        table = read_table(results / "waves" / f"{wave}.csv")
        draw_errors(waves, table["cells"], table["error"], wave)
    draw_slope(waves, table["cells"], 0.15, -2)
    label(waves, "cells a wavelength", "relative error in speed", "oblique waves")

    table = read_table(results / "helical-field" / "stretched.csv")
    draw_errors(helical, table["cells"], table["mismatch"], r"rms of $\nabla\times A - B$")
    draw_errors(helical, table["cells"], table["helicity_drift"], "relative drift of helicity")
    draw_slope(helical, table["cells"], 2 * table["mismatch"][0], -2)
    helical.set_ylim(top=0.5)
    label(helical, "cells a side", "error", "helical field, stretched grid")
    return figure


def taylor_green(results: Path) -> Figure:
    figure, panels = page(1, 2)
    for order, run in ((2, "Re1600"), (4, "Re1600-order4")):
        history = read_history(results / "taylor-green" / run)
        midpoints = history["time"] - history["dt"] / 2
        panels[0].plot(history["time"], history["kinetic_energy"])
        panels[1].plot(midpoints, history["viscous_heating"], label=f"order {order}, $128^3$")
    label(panels[0], "$t$", "$K$")
    panels[1].plot(8.97, 0.0128575, "o", label="spectral peak, $512^3$")
    label(panels[1], "$t$", "dissipation")
    return figure


def alex(results: Path) -> Figure:
    table = read_table(results / "alex-duct" / "pressure.csv")
    figure = Figure(figsize=(5.5, 3.2), dpi=110, layout="constrained")
    axes = figure.add_subplot(xlabel="$x$", ylabel="side wall less Hartmann wall, $p/N$")
    axes.plot(table["x"], table["fine"], label="sotto, 18 cells across")
    axes.plot(table["x"], table["coarse"], "--", label="12 cells")
    axes.errorbar(table["x"], table["measured"], 0.004, fmt="ko", label="measured")
    axes.legend()
    return figure


FIGURES: tuple[Callable[[Path], Figure], ...] = (
    random_box,
    vortex_fields,
    vortex_errors,
    taylor_vortex,
    orszag_tang_fields,
    orszag_tang_compression,
    orszag_tang_histories,
    convergence,
    taylor_green,
    alex,
)


def save(figure: Figure, path: Path) -> None:
    """A palette of 256 colours makes the file a third of the size."""
    figure.savefig(path)
    with Image.open(path) as image:
        small = image.convert("RGB").quantize(method=Image.Quantize.MEDIANCUT)
    small.save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, metavar="DIR")
    parser.add_argument("--output", type=Path, default=Path(__file__).parent, metavar="FOLDER")
    arguments = parser.parse_args()
    matplotlib.rc("font", size=9)
    matplotlib.rc("axes", titlesize="medium")
    matplotlib.rc("lines", markersize=3.5, linewidth=1.2)
    matplotlib.rc("legend", fontsize="small", framealpha=0.7, edgecolor="none")
    for draw in FIGURES:
        name = draw.__name__.replace("_", "-")
        save(draw(arguments.results), arguments.output / f"validation-{name}.png")


if __name__ == "__main__":
    main()
