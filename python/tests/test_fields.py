import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import sotto

VECTORS = ["velocity", "magnetic_field", "vorticity", "current_density"]


@pytest.mark.parametrize("vector", VECTORS)
@pytest.mark.parametrize(
    ("grid", "away_from_walls"), [("stretched_box", np.s_[:]), ("channel", np.s_[1:-1])]
)
def test_vectors_left_out_of_a_snapshot_are_rebuilt(runs, grid, away_from_walls, vector):
    snapshot = runs(grid).snapshot()
    expected, bare = snapshot[vector].values[away_from_walls], snapshot.drop_vars(VECTORS)
    for index, axis in enumerate("xyz"):
        found = sotto.in_cells(bare, f"{vector}_{axis}")[away_from_walls]
        assert_allclose(found, expected[..., index], atol=1e-12)
    magnitude = sotto.in_cells(bare, vector)[away_from_walls]
    assert_allclose(magnitude, np.linalg.norm(expected, axis=-1))


def test_a_rebuilt_curl_does_not_reach_through_a_wall(runs):
    snapshot = runs("channel").snapshot().drop_vars(VECTORS)
    snapshot["u_y"] = 0 * snapshot.u_y + 3 * snapshot.coords["z"]
    assert_allclose(sotto.in_cells(snapshot, "vorticity_x"), -3)


@pytest.mark.parametrize("name", ["density", "u_y", "vorticity_x", "current_density"])
def test_a_cut_is_a_layer_of_the_whole(runs, name):
    snapshot = runs("box").snapshot().drop_vars("vorticity")
    whole = sotto.in_cells(snapshot, name)
    assert_array_equal(sotto.in_cells(snapshot, name, y=2), whole[:, 2])
    assert_array_equal(sotto.in_cells(snapshot, name, x=-1, z=0), whole[0, :, -1])
