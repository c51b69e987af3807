import numpy as np
import pytest
from support import simulate

import sotto
from sotto.plot.command import main

# The dye is sin(2 pi (x - t)) y, so its mean over a period is 0 and its variance y^2 / 2.
CASE = """
physics.flow = "prescribed"
grid = { cells = [48, 4, 3], y = [0, 2], order = 4 }
initial.velocity = [1, 0, 0]
scalars.dye.initial = "y*sin(2*pi*x)"
statistics.over = ["x", "z"]
probes = { near = [0.25, 0.75, 0], far = [0.5, 1.25, 1] }
planes.floor = { y = 1, every = 0.25, fields = ["dye"] }
means.loudness = "dye^2"
time = { end = 1, dt = 0.00390625 }
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("records") / "run"
    simulate(folder, CASE)
    return sotto.open(folder)


def test_statistics_keep_the_direction_that_is_left(run):
    assert run.statistics.variance_dye.dims == ("y",)
    np.testing.assert_allclose(run.statistics.variance_dye, run.statistics.y**2 / 2, rtol=1e-3)
    assert run.statistics.attrs == {"start": 0, "end": 1}


def test_probes_have_their_places(run):
    probes = run.probes
    exact = probes.y * np.sin(2 * np.pi * (probes.x - probes.time))
    assert abs(probes.dye - exact).max() < 5e-3
    assert probes.sel(probe="far").y == 1.25


def test_a_plane_is_a_series(run):
    floor = run.planes["floor"]
    assert floor.dye.dims == ("time", "z", "x")
    assert list(floor.time) == [0, 0.25, 0.5, 0.75, 1]
    assert abs(floor.dye - np.sin(2 * np.pi * (floor.x - floor.time))).max() < 1e-3


@pytest.mark.parametrize(
    ("words", "picture"),
    [
        (["--statistics"], "statistics.png"),
        (["--series"], "series.png"),
        (["--plane=floor", "--time=0.5"], "plane_floor.png"),
        (["--field=dye"], "dye.png"),
        ([], "overview.png"),
    ],
)
def test_each_is_drawn(run, words, picture):
    assert main([*words, str(run.folder)]) == 0
    assert (run.folder / picture).stat().st_size > 10_000


def test_what_a_case_lacks_is_named(runs, run, capsys):
    assert main(["--statistics", str(runs("line").folder)]) == 2
    assert main(["--plane=wall", str(run.folder)]) == 2
    said = capsys.readouterr().err
    assert "has no statistics" in said
    assert "it has [floor]" in said
