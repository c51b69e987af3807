import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image
from support import simulate

import sotto
from sotto import plot
from sotto.plot.field_lines import flux_function
from sotto.plot.history_panels import conservation_errors
from sotto.plot.section import Section


def maps(figure):
    return [axes.collections[0] for axes in figure.axes if axes.collections]


@pytest.mark.parametrize(
    ("grid", "at", "across", "up", "layer"),
    [
        ("stretched_plane", None, "x", "y", np.s_[0]),
        ("channel", None, "x", "z", np.s_[:, 0]),
        ("stretched_box", {"x": 0.6}, "y", "z", np.s_[:, :, 3]),
    ],
)
def test_a_map_shows_the_right_cells_to_scale(runs, grid, at, across, up, layer):
    run = runs(grid)
    [mesh] = maps(plot.field(run, name="u_y", time=0.011, at=at, field_lines=True))
    expected = run.snapshots.velocity.values[1, ..., 1][layer]
    assert_array_equal(mesh.get_array().ravel(), expected.ravel())
    assert_array_equal(mesh.get_coordinates()[0, :, 0], run.grid.faces[across])
    assert_array_equal(mesh.get_coordinates()[:, 0, 1], run.grid.faces[up])
    assert (mesh.axes.get_xlabel(), mesh.axes.get_ylabel()) == (f"${across}$", f"${up}$")
    assert mesh.axes.get_aspect() == 1
    assert mesh.get_clim() == (-abs(expected).max(), abs(expected).max())


def test_cutting_a_plane_gives_a_profile(runs):
    run = runs("plane")
    [line] = plot.field(run, name="density", at={"x": 1}).axes[0].lines
    assert_array_equal(line.get_data(), [run.snapshots.y, run.snapshot().density[0, :, -1]])


def test_compared_runs_share_their_last_common_time_and_a_scale(runs):
    pair = runs("plane"), runs("stretched_plane", "time.end=0.01")
    densities = [run.snapshots.density.values[1] for run in pair]
    for mesh, density in zip(maps(plot.field(*pair, name="density")), densities, strict=True):
        assert_array_equal(mesh.get_array().ravel(), density.ravel())
        assert mesh.get_clim() == (np.min(densities), np.max(densities))
    [kinetic] = [axes for axes in plot.comparison(*pair).axes if "kinetic" in axes.get_ylabel()]
    for line, run in zip(kinetic.lines, pair, strict=True):
        assert_array_equal(line.get_ydata(), run.history.kinetic_energy)


def test_field_lines_are_contours_of_the_potential_with_its_mean_field(tmp_path):
    case = """
        grid = { cells = [1, 6, 5], y_ratio = 2, z_ratio = 3 }
        initial.vector_potential = ["sin(2*pi*y)*cos(2*pi*z)", 0, 0]
        initial.magnetic_field = [0, 2, 3]
        time.end = 0
    """
    run = simulate(tmp_path / "run", case)
    y, z = np.meshgrid(run.grid.faces["y"], run.grid.faces["z"])
    potential = np.sin(2 * np.pi * y) * np.cos(2 * np.pi * z) + 2 * z - 3 * y
    assert_allclose(flux_function(Section(run)), potential, atol=1e-13)


@pytest.mark.parametrize("grid", ["stretched_box", "channel"])
def test_the_errors_drawn_end_at_those_of_the_summary(runs, grid):
    run = runs(grid, "time.scheme=implicit-euler")
    keys = {"energy": "dynamic_energy"}
    errors = conservation_errors(run)
    assert ("momentum" in errors) == (grid != "channel")
    assert errors["energy"][-1] > 1e-6
    for name, error in errors.items():
        assert_allclose(error[-1], run.summary["drifts"][keys.get(name, name.replace(" ", "_"))])


@pytest.mark.parametrize(
    ("grid", "options", "shown"),
    [
        ("box", [], ["vorticity, z", "current density, z"]),
        ("channel", [], ["vorticity, y", "current density, y"]),
        ("plane", ["initial.random.magnetic_field=0", "time.end=0"], ["vorticity", "temperature"]),
        ("line", [], []),
    ],
)
def test_the_overview_suits_the_run(runs, grid, options, shown):
    figure = plot.overview(runs(grid, *options))
    assert len(figure.axes) == 6
    assert all(axes.get_xlabel() and axes.get_ylabel() for axes in figure.axes)
    for mesh, name in zip(maps(figure), shown, strict=True):
        assert mesh.colorbar.ax.get_ylabel().startswith(name)


def test_the_picture_of_spectra_holds_both(runs):
    run = runs("plane")
    shells = sotto.spectra(run.snapshot())
    kinetic, magnetic = plot.spectra(run).axes[0].lines
    assert_array_equal(kinetic.get_data(), [shells.k[1:], shells.kinetic[1:]])
    assert_array_equal(magnetic.get_ydata(), shells.magnetic[1:])


def test_an_animation_has_a_frame_for_each_snapshot(runs, tmp_path):
    plot.animate(runs("stretched_plane", "time.end=0.01"), path=tmp_path / "film.gif")
    with Image.open(tmp_path / "film.gif") as film:
        assert film.n_frames == 2


DUCT = """
physics = { fluid = "liquid", induction = "inductionless", reynolds = 1, hartmann = 3 }
grid.cells = [6, 8]
initial.magnetic_field = [0, 1, 0]
boundary = { x_low = {}, x_high = {}, y_low.conductance = 0.1, y_high = {} }
forcing.bulk_velocity.z = 1
time.steady = 1e-4
"""


def test_an_inductionless_overview_shows_the_current_and_the_potential(tmp_path):
    simulate(tmp_path / "duct", DUCT)
    run = sotto.open(tmp_path / "duct")
    shown = [mesh.get_array().ravel() for mesh in maps(plot.overview(run))]
    for values, name in zip(shown, ("u_z", "current_density", "electric_potential"), strict=True):
        assert_allclose(values, sotto.in_cells(run.snapshot(), name).values.ravel())
        assert np.ptp(values) > 0.01
    assert conservation_errors(run)["charge"].max() < 1e-12


def test_an_inductionless_current_is_never_taken_from_the_field(tmp_path):
    simulate(tmp_path / "duct", DUCT, "--set", "output.current_density=false")
    with pytest.raises(sotto.InputError, match="no curl of B"):
        sotto.in_cells(sotto.open(tmp_path / "duct").snapshot(), "current_density")
