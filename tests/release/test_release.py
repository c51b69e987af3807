"""What an earlier release shipped and wrote still opens, resumes and runs."""

import json
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from support import command

import sotto
from sotto.case import case_of

RELEASE = Path(__file__).parents[1] / "data" / "release-5ec8696"
RUNS = sorted(path.stem for path in RELEASE.glob("runs/*.h5"))
CASES = sorted(path.name for path in RELEASE.glob("cases/*.toml"))


@pytest.fixture(autouse=True)
def _in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def succeed(*words):
    done = command(*words)
    assert done.returncode == 0, done.stderr


def expect_fields_of(stored, found):
    """Within what another processor's rounding, or another path to convergence, could change."""
    with xr.open_dataset(stored, engine="h5netcdf") as expected:
        assert float(found.time) == pytest.approx(float(expected.attrs["time"]), rel=1e-14)
        # At Ma = 0 only the midpoint's pressure acts, and that release let the level's ring.
        incompressible = case_of(expected)["physics"]["mach"] == 0
        for name, values in expected.drop_vars(["pressure"] * incompressible).variables.items():
            scale = max(1, float(abs(values).max()))
            np.testing.assert_allclose(found[name], values, 0, 1e-9 * scale, err_msg=name)


def test_all_is_there():
    assert (len(RUNS), len(CASES)) == (5, 15)


@pytest.mark.parametrize("name", RUNS)
def test_a_run_opens_and_resumes_to_what_that_release_found(name):
    stored = sotto.open(RELEASE / "runs" / name)
    end = stored.summary["time"]
    assert stored.history.time[-1] == stored.snapshot().time == end

    shutil.copytree(stored.folder, "out")
    succeed("resume", "out", "--end", 2 * end)
    resumed = sotto.open("out")
    expect_fields_of(RELEASE / "runs" / f"{name}.h5", resumed.snapshot())
    assert resumed.history.step.values.tolist() == list(range(2 * stored.summary["steps"] + 1))
    for column, values in stored.history.items():
        np.testing.assert_array_equal(resumed.history[column][: values.size], values, column)


@pytest.mark.parametrize("name", RUNS)
def test_a_runs_case_gives_the_same_fields_with_the_same_scheme(name):
    folder = RELEASE / "runs" / name
    # These two keys came later, and their defaults choose better than that release could.
    scheme = ["--set=physics.face_means=paper", "--set=time.damp_ringing=false"]
    succeed("run", folder / "case.toml", "--output", "out", *scheme)
    expect_fields_of(folder / "fields_00001.h5", sotto.open("out").snapshot())


@pytest.mark.parametrize("name", RUNS)
def test_a_snapshot_starts_a_new_run(name):
    folder = RELEASE / "runs" / name
    start = [f"--set=initial.file={folder / 'fields_00001.h5'}", "--set=time.start=file"]
    succeed("run", folder / "case.toml", "--output", "out", *start)
    stored, found = sotto.open(folder).snapshot(), sotto.open("out").snapshot()
    for field in ("time", "density", "temperature", "u_x", "u_y", "u_z", "B_x", "B_y", "B_z"):
        np.testing.assert_allclose(found[field], stored[field], 0, 1e-12, err_msg=field)


@pytest.mark.parametrize("name", CASES)
def test_a_shipped_case_runs(name):
    case = RELEASE / "cases" / name
    cells = [min(count, 12) for count in tomllib.loads(case.read_text())["grid"]["cells"]]
    succeed("run", case, "--output=out", f"--cells={cells}", "--dt=1e-4", "--end=2e-4")
    assert sotto.open("out").summary["time"] == 2e-4


def test_its_python_calls_give_what_they_gave():
    words = [sys.executable, RELEASE / "calls.py", RELEASE / "runs" / "orszag-tang"]
    found = json.loads(subprocess.run(words, stdout=subprocess.PIPE, check=True).stdout)
    for name, expected in json.loads((RELEASE / "calls.json").read_text()).items():
        assert found[name] == pytest.approx(expected, rel=1e-12, abs=1e-14), name
