"""The scripts in examples/, on small grids, against theory."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest


def table_of(script, cells):
    path = Path(__file__).parents[2] / "examples" / script
    done = subprocess.run([sys.executable, path, str(cells)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return {row[0]: row[1:] for row in np.loadtxt(done.stdout.splitlines()[1:])}


def test_convection_sets_in_where_chandrasekhar_found():
    onset = table_of("magnetoconvection_onset.py", 16)
    assert onset[0][0] == pytest.approx(27 * np.pi**4 / 4, rel=0.03)
    assert onset[100][0] == pytest.approx(2653.7, rel=0.03)


def test_the_ducts_pressure_drops_are_shercliffs_and_hunts():
    drop = table_of("duct_pressure_drop.py", 40)
    # The flow rates for a unit force, as in `sotto verify`; the duct's area is 4.
    assert 4 / drop[500] == pytest.approx([7.679892e-3, 1.405351e-3], rel=0.01)
    assert 4 / drop[5000] == pytest.approx([7.902124e-4, 1.907361e-5], rel=0.01)


def test_the_dynamo_sets_in_and_grows_at_robertss_rate():
    rate = table_of("dynamo_growth.py", 16)
    assert rate[0.5][0] < 0 < rate[2][0]
    assert rate[8][0] == pytest.approx(0.17153, rel=0.02)
