import h5py
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import simulate

import sotto

PLANE = sotto.Grid.uniform([6, 5], y=(-1, 1))
PLANE_KEYS = "cells = [6, 5]\ny = [-1, 1]"


def state_on(grid):
    """Periodic fields with no symmetry, from formulas that know nothing of the array layout."""

    def wave(points, phase):
        x, y, z = points
        return np.sin(2 * np.pi * x + phase) * np.cos(np.pi * y + 2 * phase) + np.sin(4 * np.pi * z)

    names = ["pressure", "u_x", "u_y", "u_z"]
    state = {name: 0.1 * wave(grid.points(name), phase) for phase, name in enumerate(names)}
    state["density"] = 3 + wave(grid.points("density"), 5)
    field = grid.curl(*(0.1 * wave(grid.edges(axis), phase) for phase, axis in enumerate("xyz")))
    return state | dict(zip(["B_x", "B_y", "B_z"], field, strict=True))


def check_start(folder, state, tolerance, grid_keys=PLANE_KEYS):
    initial = 'initial = { file = "state.h5", project_velocity = false }'
    case = f"physics.mach = 0.3\n{initial}\ntime.end = 0.01\n[grid]\n{grid_keys}"
    run = simulate(folder / "run", case)
    for name, values in state.items():
        assert_allclose(run.snapshots[name][0], values, rtol=0, atol=tolerance, err_msg=name)
    assert run.history.max_div_B.max() < 1e-12
    return run


def test_sotto_starts_from_what_was_written_on_a_stretched_grid(runs, tmp_path):
    source = runs("stretched_box")
    state = state_on(source.grid)
    sotto.write_initial(tmp_path / "state.h5", source.grid, **state)
    keys = "\n".join(f"{key} = {value!r}" for key, value in source.case["grid"].items())
    check_start(tmp_path, state, 1e-15, keys)


def test_points_and_curl_agree_with_the_case_file(tmp_path):
    case = f"""
        initial.vector_potential = ["sin(pi*y)", "cos(2*pi*x)", "sin(2*pi*x + pi*y)"]
        initial.velocity = ["cos(pi*y)", "sin(2*pi*x)", 0]
        time.end = 0
        [grid]
        {PLANE_KEYS}
    """
    expected = simulate(tmp_path / "run", case).snapshot()
    x, y, _ = PLANE.edges("z")
    field = PLANE.curl(
        np.sin(np.pi * PLANE.edges("x")[1]),
        np.cos(2 * np.pi * PLANE.edges("y")[0]),
        np.sin(2 * np.pi * x + np.pi * y),
    )
    for axis, component in zip("xyz", field, strict=True):
        assert_allclose(component, expected[f"B_{axis}"], atol=1e-13)
    assert_allclose(expected.u_x - np.cos(np.pi * PLANE.points("u_x")[1]), 0, atol=1e-14)


def test_the_writer_takes_numbers_planes_and_named_axes(tmp_path):
    plane = 1.0 + np.arange(30).reshape(5, 6)
    turned = xr.DataArray(plane.T, dims=["x", "y"])
    sotto.write_initial(tmp_path / "state.h5", PLANE, density=turned, u_z=plane, B_x=2)
    with xr.open_dataset(tmp_path / "state.h5") as found:
        assert_array_equal(found.density, [plane])
        assert_array_equal(found.u_z, [plane, plane])
        assert found.B_x.sizes == {"z": 1, "y": 5, "x_face": 7}
        assert (found.B_x == 2).all()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "at least one"),
        ({"Bx": 1}, "'Bx' is not an initial field"),
        ({"u_x": np.ones((5, 6))}, r"u_x has shape \(5, 6\); expected \(1, 5, 7\)"),
        ({"density": np.ones(6)}, "density has shape"),
        ({"pressure": np.nan}, "pressure holds a NaN"),
        ({"u_y": 1j}, "u_y is complex"),
    ],
)
def test_the_writer_refuses_before_it_writes(tmp_path, fields, message):
    with pytest.raises(sotto.InputError, match=message):
        sotto.write_initial(tmp_path / "state.h5", PLANE, **fields)
    assert not (tmp_path / "state.h5").exists()


@pytest.mark.parametrize(
    ("storage", "tolerance"),
    [
        ({"dtype": "f4"}, 1e-6),
        ({"dtype": ">f8"}, 1e-15),
        ({"compression": "gzip", "shuffle": True, "fletcher32": True}, 1e-15),
    ],
)
def test_sotto_reads_squeezed_files_from_h5py(tmp_path, storage, tolerance):
    state = state_on(PLANE)
    with h5py.File(tmp_path / "state.h5", "w") as file:
        for name, values in state.items():
            file.create_dataset(name, data=values[0], **storage)
    check_start(tmp_path, state, tolerance)


def test_sotto_reads_a_snapshot_that_xarray_squeezed_and_compressed(runs, tmp_path):
    snapshot = runs("plane").snapshot().load()
    encoding = {name: {"dtype": "f4", "zlib": True} for name in snapshot.data_vars}
    snapshot.squeeze().to_netcdf(tmp_path / "state.h5", engine="h5netcdf", encoding=encoding)
    state = {name: snapshot[name].values for name in sotto.initial.FIELDS}
    check_start(tmp_path, state, 1e-6, "cells = [8, 7]\ny = [-1, 1]\nz = [2, 2.5]")


def test_sotto_reads_a_snapshot_that_xarray_transposed(runs, tmp_path) -> None:
    snapshot = runs("box").snapshot().load()
    snapshot.transpose("x", "x_face", "z", "z_face", ...).to_netcdf(
        tmp_path / "state.h5", engine="h5netcdf"
    )
    state = {name: snapshot[name].values for name in sotto.initial.FIELDS}
    run = check_start(tmp_path, state, 1e-14, "cells = [6, 5, 4]\ny = [-1, 1]\nz = [2, 2.5]")
    assert not [warning for warning in run.warnings if "initial.file" in warning]
