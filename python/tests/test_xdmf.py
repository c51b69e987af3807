"""Reads fields.xdmf with VTK's reader, which ParaView offers as "XDMF Reader"."""

import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import simulate
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
from vtkmodules.vtkIOXdmf2 import vtkXdmfReader

import sotto

SCALARS = ["density", "pressure", "pressure_midpoint", "temperature"]
VECTORS = ["velocity", "magnetic_field", "vorticity", "current_density"]


def series(folder):
    """Each time that VTK finds, with its mesh."""
    reader = vtkXdmfReader()
    reader.SetFileName(str(folder / "fields.xdmf"))
    reader.UpdateInformation()
    for time in reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS()):
        reader.UpdateTimeStep(time)
        yield time, reader.GetOutputDataObject(0)


def centres(mesh):
    bounds = [mesh.GetCell(cell).GetBounds() for cell in range(mesh.GetNumberOfCells())]
    return np.reshape(bounds, (-1, 3, 2)).mean(axis=2).T


def cell_data(mesh, name):
    return vtk_to_numpy(mesh.GetCellData().GetArray(name))


@pytest.mark.parametrize("grid", ["line", "stretched_plane", "channel", "stretched_box"])
def test_vtk_sees_every_snapshot_after_the_folder_has_moved(runs, tmp_path, grid):
    case = (runs(grid).folder / "case.toml").read_text(encoding="utf-8")
    moved = shutil.move(simulate(tmp_path / "first", case).folder, tmp_path / "moved & renamed é")
    snapshots = sotto.open(moved).snapshots
    times = []
    for time, mesh in series(moved):
        times.append(time)
        snapshot = snapshots.sel(time=time)
        z, y, x = np.meshgrid(snapshot.z, snapshot.y, snapshot.x, indexing="ij")
        assert_allclose(centres(mesh), [x.ravel(), y.ravel(), z.ravel()], atol=1e-15)
        for name in SCALARS:
            assert_array_equal(cell_data(mesh, name), snapshot[name].values.ravel())
        for name in VECTORS:
            assert_array_equal(cell_data(mesh, name), snapshot[name].values.reshape(-1, 3))
    assert_allclose(times, [0, 0.01, 0.02])


@pytest.mark.parametrize("cells", [[6, 5], [6, 5, 4], [1, 5, 4]])
def test_vtk_finds_the_case_s_formulas_at_its_own_positions(tmp_path, cells):
    case = f"""
        initial.density = "10 + x + 2*y + 3*z"
        initial.velocity = ["y + 2*z", "3*z + 4*x", "5*x + 6*y"]
        time.end = 0
        [grid]
        cells = {cells}
        y = [-1, 1]
        z = [2, 2.5]
        y_map = "(s + s^2)/2"
    """
    [(time, mesh)] = series(simulate(tmp_path / "run", case).folder)
    x, y, z = centres(mesh)
    assert time == 0
    faces = np.linspace(0, 1, 6)
    assert_allclose(vtk_to_numpy(mesh.GetYCoordinates()), faces + faces**2 - 1)
    assert_allclose(cell_data(mesh, "density"), 10 + x + 2 * y + 3 * z)
    assert_allclose(cell_data(mesh, "velocity").T, [y + 2 * z, 3 * z + 4 * x, 5 * x + 6 * y])
