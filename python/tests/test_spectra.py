import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import simulate

import sotto


@pytest.mark.parametrize("grid", ["line", "plane", "box"])
def test_spectra_sum_to_the_energies_with_variable_density(runs, grid):
    run = runs(grid)
    totals = sotto.spectra(run.snapshots).sum("k")
    history = run.history.sel(time=totals.time)
    assert (history.density_max > 1.2 * history.density_min).all()
    assert_allclose(totals.kinetic, history.kinetic_energy, rtol=1e-14)
    assert_allclose(totals.magnetic, history.magnetic_energy, rtol=1e-14)


def test_each_wave_falls_in_its_own_shell(tmp_path):
    case = """
        grid = { cells = [12, 16], x = [0, "pi"], y = [0, "2*pi"], z = [0, 100] }
        initial.velocity = [0, 0, "2*cos(4*x + 3*y)"]
        initial.magnetic_field = [3, "sin(2*x)", 0]
        time.end = 0
    """
    shells = sotto.spectra(simulate(tmp_path / "waves", case).snapshot())
    k = np.arange(shells.k.size)
    assert_allclose(shells.k, k)
    assert_allclose(shells.kinetic, 1.0 * (k == 5), atol=1e-14)
    assert_allclose(shells.magnetic, 4.5 * (k == 0) + 0.25 * (k == 2), atol=1e-14)


@pytest.mark.parametrize(
    ("grid", "reason"),
    [("stretched_plane", "stretched in x and y"), ("walled_plane", "walls in y")],
)
def test_spectra_are_refused_where_they_mean_nothing(runs, grid, reason):
    with pytest.raises(sotto.InputError, match=reason):
        sotto.spectra(runs(grid).snapshot())
