"""Panels that follow a run through its history."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from sotto.case import walled_axes
from sotto.layout import AXES
from sotto.run import Run


def clock(*runs: Run) -> str:
    """A search for a steady state lengthens its steps without bound, so it is shown by step."""
    return "step" if all("steady" in run.case["time"] for run in runs) else "time"


def draw_curve(axes: Axes, values: xr.DataArray, against: str, label: str, style: str = "") -> None:
    marker = "o" if values.size == 1 else ""
    axes.plot(values[against], values, style + marker, label=label, linewidth=1.3)
    axes.set_xlabel(against)


def change(values: xr.DataArray) -> xr.DataArray:
    return values - float(values[0])


def worst_so_far(error: xr.DataArray) -> xr.DataArray:
    """Round-off is often exactly zero, which would leave gaps on a logarithmic axis."""
    return error.copy(data=np.maximum.accumulate(np.abs(error.values)))


def energy_error(run: Run) -> xr.DataArray:
    """The change in dynamic energy that nothing supplied, on the scale that summary.json uses."""
    history = run.history
    flow_energy = (history.kinetic_energy + history.magnetic_energy).values
    driven = "energy_supplied" in history
    scale = flow_energy.max() if driven or flow_energy[0] == 0 else flow_energy[0]
    unexplained = change(history.dynamic_energy - history.get("energy_supplied", 0))
    return worst_so_far(unexplained) / (scale or 1)


def conservation_errors(run: Run) -> dict[str, xr.DataArray]:
    """Leaves out what walls and forces change for physical reasons."""
    history = run.history
    mass = history.mass - history.get("mass_supplied", 0)
    mass_error = worst_so_far(change(mass)) / history.mass.values[0]
    errors = {"energy": energy_error(run), "mass": mass_error}

    def largest_change(stem: str) -> xr.DataArray:
        components = [worst_so_far(change(history[f"{stem}_{axis}"])) for axis in AXES]
        return xr.concat(components, "component").max("component")

    if "energy_supplied" not in history:
        errors["momentum"] = largest_change("momentum")
    if not walled_axes(run.case):
        errors["mean field"] = largest_change("flux")
    if "charge_imbalance" in history:
        return errors | {"charge": worst_so_far(history.charge_imbalance)}
    return errors | {"max div B": worst_so_far(history.max_div_B)}


def use_error_scale(axes: Axes) -> None:
    largest = max(np.max(np.asarray(line.get_ydata())) for line in axes.lines)
    axes.set_ylim(1e-18, 10 * max(largest, 1e-15))
    axes.set_yscale("log", nonpositive="mask")


def use_count_scale(axes: Axes) -> None:
    axes.set_ylim(0, 1.1 * axes.get_ylim()[1] + 1)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))


def add_legend_above(axes: Axes) -> None:
    """Makes room over the curves, so that the legend hides none."""
    scale = axes.yaxis.get_transform()
    low, high = scale.transform(np.array(axes.get_ylim()))
    rows = (len(axes.lines) + 1) // 2
    axes.set_ylim(*scale.inverted().transform(np.array([low, high + 0.1 * rows * (high - low)])))
    axes.legend(ncols=2, loc="upper center", columnspacing=1, handlelength=1.4)


def draw_energies(axes: Axes, run: Run) -> None:
    history, against = run.history, clock(run)
    kinetic, magnetic, meaning = history.kinetic_energy, history.magnetic_energy, "magnetic, M"
    gained = change(history.dynamic_energy - kinetic - magnetic)
    # A strong applied field would flatten every other curve.
    mean_field = np.array([history[f"flux_{axis}"].values[0] for axis in AXES])
    applied = mean_field @ mean_field / (2 * run.case["physics"]["alfven"] ** 2)
    if applied > magnetic.max() / 2:
        magnetic, meaning = magnetic - applied, "M, less the mean field's"
    draw_curve(axes, kinetic, against, "kinetic, K", "C0-")
    if magnetic.any():
        draw_curve(axes, magnetic, against, meaning, "C1-")
    # In a driven flow, the heat that piles up would soon dwarf K and M.
    if "energy_supplied" not in history:
        draw_curve(axes, gained, against, "internal, gained", "C2-")
        draw_curve(axes, kinetic + magnetic + gained, against, "sum", "k--")
    axes.set(title="Energy", ylabel="mean energy density")
    add_legend_above(axes)


def draw_exchange(axes: Axes, run: Run) -> None:
    rates = {
        "lorentz_work": "Lorentz, M → K",
        "joule_heating": "Joule, M → heat",
        "viscous_heating": "viscous, K → heat",
        "expansion_work": "expansion, heat → K",
    }
    for colour, (column, meaning) in enumerate(rates.items()):
        draw_curve(axes, run.history[column], clock(run), meaning, f"C{colour}-")
    axes.set(title="Energy exchange", ylabel="mean rate")
    add_legend_above(axes)


def draw_errors(axes: Axes, run: Run) -> None:
    for name, error in conservation_errors(run).items():
        draw_curve(axes, error, clock(run), name if error.any() else f"{name}: 0")
    use_error_scale(axes)
    axes.set(title="Conservation errors", ylabel="largest so far")
    add_legend_above(axes)


def draw_iterations(axes: Axes, run: Run) -> None:
    draw_curve(axes, run.history.iterations[1:], clock(run), "iterations")
    use_count_scale(axes)
    axes.set(title="Nonlinear iterations", ylabel="iterations a step")
