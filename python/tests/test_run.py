import csv
import shutil
import subprocess
import time

import h5py
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal
from support import COMMAND, command, simulate

import sotto


@pytest.fixture
def copy(runs, tmp_path):
    return shutil.copytree(runs("box").folder, tmp_path / "copy")


def test_history_gives_back_every_digit(runs):
    run = runs("box")
    rows = list(csv.DictReader((run.folder / "history.csv").read_text().splitlines()))
    assert len(rows) == 5
    for name in rows[0]:
        assert run.history[name].values.tolist() == [float(row[name]) for row in rows]


def test_snapshots_are_what_xarray_reads_from_each_file(runs):
    run = runs("stretched_box")
    assert_allclose(run.snapshots.time, [0, 0.01, 0.02])
    assert_array_equal(run.snapshots.step, [0, 2, 4])
    assert run.snapshots.title == "Stirred <&> $_$ é"
    with xr.open_dataset(run.folder / "fields_00001.h5") as expected:
        xr.testing.assert_equal(run.snapshot(0.012).drop_vars(["time", "step"]), expected)


@pytest.mark.parametrize(
    "key",
    [
        np.s_[::-1, 1],
        np.s_[[2, 0], :, 1:4:2],
        np.s_[1:1],
        np.s_[1:, :, [3, 1]],
        np.s_[-1, 0, 2, 3],
        np.s_[:, 0, 2, ::-2],
    ],
)
def test_lazy_indexing_agrees_with_numpy(runs, key):
    lazy = runs("box").snapshots.u_y
    assert_array_equal(lazy[key].values, lazy.values[key], strict=True)


def test_only_the_snapshots_in_use_are_read(copy):
    density = sotto.open(copy).snapshots.density
    (copy / "fields_00001.h5").unlink()
    assert density[[0, 2]].min() > 0
    with pytest.raises(OSError, match="fields_00001"):
        density.load()


def test_half_written_and_deleted_files_are_passed_over(copy):
    with (copy / "history.csv").open("a") as history:
        history.write("5,0.025,0.0")
    (copy / "fields_00003.h5.part").write_text("half")
    (copy / "fields_00001.h5").unlink()
    (copy / "summary.json").unlink()
    run = sotto.open(copy)
    assert_array_equal(run.history.step, range(5))
    assert_array_equal(run.snapshots.step, [0, 4])
    assert run.summary == {}


def test_a_run_can_be_followed_as_it_goes(tmp_path):
    options = (
        "--cells 8,8 --end 1000 --set output.every=0.2 --threads 1 --quiet --wall-time 0:01:00"
    )
    words = [COMMAND, "run", "orszag-tang", "--output", tmp_path, *options.split()]
    with subprocess.Popen(words, stderr=subprocess.DEVNULL) as solver:
        try:
            seen = set()
            while len(seen) < 3:
                assert solver.poll() is None
                time.sleep(0.02)
                if (tmp_path / "fields_00001.h5").exists():
                    run = sotto.open(tmp_path)
                    assert_allclose(run.snapshot().density.mean(), run.history.mass[-1])
                    seen.add(run.history.step.values[-1])
        finally:
            solver.kill()


def test_what_is_not_a_run_is_refused(copy):
    with pytest.raises(sotto.InputError, match="not a folder"):
        sotto.open(copy / "history.csv")
    with pytest.raises(sotto.InputError, match=r"no case\.toml"):
        sotto.open(copy.parent)
    with h5py.File(copy / "fields_00000.h5", "r+") as file:
        file.attrs["format_version"] = 2
    with pytest.raises(sotto.InputError, match="format 2"):
        sotto.open(copy).snapshot()


def test_a_run_gives_its_warnings(tmp_path) -> None:
    case = "grid.cells = [4]\ntime = { end = 1, dt = 0.5 }"
    assert simulate(tmp_path / "calm", case).warnings == []
    (warning,) = simulate(tmp_path / "run", case, "--set", "output.every=1e-9").warnings
    assert "output.every" in warning


def test_snapshots_may_differ_in_their_fields_after_a_resume(tmp_path) -> None:
    case = 'grid.cells = [8]\ninitial.velocity = [0, "sin(2*pi*x)", 0]\ntime.end = 0.1'
    folder = simulate(tmp_path / "run", case, "--set", "output.velocity=false").folder
    changes = ("--set", "output.velocity=true", "--set", "output.vorticity=false")
    assert command("resume", folder, "--end", 0.2, *changes).returncode == 0
    run = sotto.open(folder)
    assert_array_equal(run.snapshots.velocity[:, 0, 0, 0, 0].isnull(), [True, True, False])
    assert_array_equal(run.snapshots.vorticity[:, 0, 0, 0, 0].isnull(), [False, False, True])
    first, last = (sotto.in_cells(run.snapshot(time), "vorticity_z") for time in (0, 0.2))
    assert_allclose(last, first, atol=1e-12)
