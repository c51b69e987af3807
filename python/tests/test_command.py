"""`sotto plot`: its options, and how it finds Python."""

import shutil
import sys
import venv

import pytest
from PIL import Image
from support import COMMAND, command

from sotto.plot.command import main


@pytest.fixture
def bare_python(tmp_path):
    venv.create(tmp_path / "bare/python", symlinks=True)
    return tmp_path / "bare/python/bin/python"


def test_the_first_python_with_the_modules_draws_the_overview(runs, tmp_path, bare_python):
    folder = shutil.copytree(runs("plane").folder, tmp_path / "it's a run")
    (tmp_path / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
    (tmp_path / "python3").chmod(0o755)
    cache = bare_python.parents[2]
    result = command("plot", folder, SOTTO_PYTHON="", SOTTO_CACHE=str(cache), PATH=str(tmp_path))
    assert (result.returncode, result.stdout) == (0, f"{folder}/overview.png\n"), result.stderr
    with Image.open(folder / "overview.png") as picture:
        assert len(picture.getcolors(1 << 24)) > 100


def test_options_reach_python(runs, tmp_path):
    folders, path = (runs("box").folder, runs("stretched_box").folder), tmp_path / "cut.svg"
    options = ["--field", "B_z", "--slice", "y=-0.5", "--slice", "z=2.1", "--time", "0.01"]
    result = command("plot", *options, *folders, "--output", path, SOTTO_PYTHON=sys.executable)
    assert result.returncode == 0, result.stderr
    assert "- box: t = 0.01, y = -0.4, z = 2.062" in path.read_text()
    assert "- stretched_box: t = 0.01" in path.read_text()


def test_it_says_what_to_install(runs, tmp_path, bare_python):
    result = command("plot", runs("plane").folder, SOTTO_PYTHON=str(bare_python), PYTHONPATH="")
    assert result.returncode == 1
    assert "-m pip install h5py matplotlib numpy xarray" in result.stderr

    result = command("plot", runs("plane").folder, SOTTO_PYTHON=str(tmp_path / "absent"))
    assert result.returncode == 1
    assert "apt-get install python3 " in result.stderr


def test_a_command_copied_on_its_own_says_what_it_lacks(runs, tmp_path):
    (tmp_path / "bin").mkdir()
    result = command("plot", runs("plane").folder, program=shutil.copy(COMMAND, tmp_path / "bin"))
    assert result.returncode == 1
    assert "launch.py is missing" in result.stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--field=vorticty", "no field 'vorticty'; choose from"),
        ("--slice=y=3", "y = 3 is outside the box, which spans -1 to 1"),
        ("--slice=w=0", "choose x, y or z"),
        ("--slice=0.5", "such as z=0.5"),
        ("--slice=x=0 --slice=y=0", "a single cell"),
        ("--time=0,5", "--time needs a number"),
        ("--output=picture", "end picture in .png"),
        ("--output=absent/picture.png", "there is no folder absent"),
        ("--animate --output=film.png", ".gif or an .mp4"),
        ("--animate --time=0", "does not go with"),
        ("--spectra --field=density", "does not go with"),
    ],
)
def test_bad_options_are_named(runs, capsys, options, message):
    assert main([str(runs("plane").folder), *options.split()]) == 2
    assert message in capsys.readouterr().err
