"""sotto.Simulation against the command."""

import ast
import tomllib
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from support import command

import sotto
from sotto import settings
from sotto_solver import core

SOURCE = Path(__file__).parents[2]
SMALL = {"grid.cells": [12, 10], "time.dt": 0.01, "time.end": 0.05}
CASES = {
    "fixed steps": ("orszag-tang", SMALL),
    "steps that land on snapshots": (
        "orszag-tang",
        {"grid.cells": [16, 12], "time.cfl": 0.3, "time.end": 0.1, "output.every": 0.03},
    ),
    "fourth order, stretched": (
        "orszag-tang",
        SMALL | {"grid.order": 4, "grid.x_map": "s - 0.2*sin(2*pi*s)/(2*pi)"},
    ),
    "three dimensions": ("helical-field", {"grid.cells": [6, 5, 4], "time.end": 0.12}),
    "steady, between walls": ("hunt-duct", {"grid.cells": [12, 14], "constants.Ha": 20}),
    "a prescribed flow": ("roberts-dynamo", {"grid.cells": [6, 8, 8], "time.end": 1}),
    "a scalar": ("salt-fingers", {"grid.cells": [8, 12], "time.end": 0.005}),
    "along y alone": ("hartmann-channel", {"grid.cells": [1, 24], "output.vorticity": False}),
}


def run_command(case, changes, *words):
    options = [f"--set={change}" for change in settings.overrides(changes)]
    return command("run", case, "--output", "out", "--quiet", *options, *words)


def rows_of(history):
    names = [*history.coords, *history.data_vars]
    return [{name: history[name].values[n] for name in names} for n in range(history.time.size)]


@pytest.mark.parametrize("name", CASES)
def test_every_row_and_the_last_snapshot_are_the_commands(name):
    assert run_command(*CASES[name]).returncode == 0
    run = sotto.open("out")
    simulation = sotto.Simulation(*CASES[name])
    rows = [simulation.diagnostics]
    while not simulation.finished:
        report = simulation.step()
        rows.append(simulation.diagnostics)
        assert report.dt == rows[-1]["dt"]
    np.testing.assert_equal(rows, rows_of(run.history))
    xr.testing.assert_identical(simulation.fields(), run.snapshot())
    assert simulation.case == run.case
    assert simulation.warnings == run.warnings
    assert simulation.steady == (run.summary["status"] == "steady")

    at_once = sotto.Simulation(*CASES[name])
    at_once.run_until()
    xr.testing.assert_identical(at_once.fields(), run.snapshot())


@pytest.mark.parametrize("statistics", [{}, {"over": ["x"], "start": 0.02}])
def test_the_statistics_are_the_commands(statistics):
    case = "orszag-tang", SMALL | {"statistics": statistics}
    assert run_command(*case).returncode == 0
    simulation = sotto.Simulation(*case)
    with pytest.raises(sotto.InputError, match="no statistics"):
        simulation.statistics()
    simulation.run_until()
    xr.testing.assert_identical(simulation.statistics(), sotto.open("out").statistics)


def test_running_past_the_end_is_resuming():
    case = CASES["steps that land on snapshots"]
    run_command(*case)
    assert command("resume", "out", "--end", 0.2).returncode == 0
    simulation = sotto.Simulation(*case)
    simulation.run_until()
    with pytest.raises(sotto.InputError, match=r"the case ends at t = 0\.1; to go on"):
        simulation.step()
    simulation.run_until(0.2)
    xr.testing.assert_identical(simulation.fields(), sotto.open("out").snapshot())


def test_it_lands_on_a_time_and_takes_no_sliver_beside_a_snapshot():
    simulation = sotto.Simulation(
        "orszag-tang", {"grid.cells": [8, 8], "time.cfl": 0.3, "output.every": 0.1, "time.end": 1}
    )
    simulation.step(1e-3)
    assert simulation.time == 1e-3
    for time in (0.3, 3 * 0.1, 0.7):
        simulation.run_until(time)
        assert simulation.time == pytest.approx(time, abs=1e-15)
        assert simulation.diagnostics["dt"] > 1e-3
    with pytest.raises(sotto.InputError, match="cannot run back"):
        simulation.run_until(0.5)
    with pytest.raises(sotto.InputError, match="not a number"):
        simulation.run_until(np.nan)


@pytest.mark.parametrize("name", ["orszag-tang", "heated-cavity", "hunt-duct"])
def test_a_name_a_path_and_a_dictionary_are_one_case(name):
    path = SOURCE / "cases" / f"{name}.toml"
    changes = {"grid.cells": [16, 16]}
    expected = sotto.Simulation(name, changes).case
    for case in (path, str(path), tomllib.loads(path.read_text()), expected):
        assert sotto.Simulation(case, changes).case == expected


def test_changes_may_be_nested_formulas_or_numpys():
    changes = {
        "physics": {"mach": np.float32(0.25), "evolve_potential": np.False_},
        "physics.reynolds": "2*25",
        "physics.magnetic_reynolds": np.inf,
        "grid.cells": np.array([6, 4]),
        "initial.velocity": ("sin(k*y)", 0, np.int64(1)),
    }
    case = sotto.Simulation("orszag-tang", changes).case
    physics = case["physics"]
    assert (physics["mach"], physics["reynolds"], physics["evolve_potential"]) == (0.25, 50, False)
    assert (physics["magnetic_reynolds"], physics["gamma"]) == (np.inf, 5 / 3)
    assert case["grid"]["cells"][:2] == [6, 4]
    with pytest.raises(sotto.InputError, match=r"physics\.mach: expected a number"):
        sotto.Simulation("orszag-tang", {"physics.mach": None})


@pytest.mark.parametrize(
    ("case", "changes"),
    [
        ("orszag-tan", {}),
        ("orszag-tang", {"physics.mahc": 0.1}),
        ("orszag-tang", {"physics.mach": -1}),
        ("orszag-tang", {"initial.density": "x - 0.5"}),
        ("orszag-tang", {"grid.cells": [20000, 20000, 20000]}),
    ],
)
def test_bad_input_has_the_commands_message(case, changes):
    with pytest.raises(sotto.InputError) as raised:
        sotto.Simulation(case, changes)
    assert run_command(case, changes).stderr == f"sotto: error: {raised.value}\n"


def test_a_failed_step_has_the_commands_message_and_leaves_the_last_good_state():
    changes = SMALL | {"forcing.body_force": ["sqrt(0.022 - t)", 0, 0]}
    said = run_command("orszag-tang", changes)
    simulation = sotto.Simulation("orszag-tang", changes)
    with pytest.raises(sotto.SolverError) as raised:
        simulation.run_until()
    assert said.stderr.endswith(f"sotto: error: {raised.value}\n")
    assert simulation.steps == 2
    xr.testing.assert_identical(simulation.fields(), sotto.open("out").snapshot())
    simulation.step(0.021)
    assert simulation.time == 0.021


def test_doubts_are_warnings_and_notes_are_logged(caplog):
    changes = {"grid.cells": [8, 8], "time.dt": 0.02, "initial.velocity": ["sin(k*x)", 0, 0]}
    simulation = sotto.Simulation("orszag-tang", changes)
    assert "made divergence-free" in caplog.text
    with pytest.warns(sotto.ResultWarning) as heard:
        simulation.run_until()
    assert [str(warning.message) for warning in heard] == simulation.warnings
    assert heard[0].filename == __file__


def test_fields_are_copies_that_the_analysis_takes():
    simulation = sotto.Simulation("orszag-tang", SMALL)
    fields, row = simulation.fields(), simulation.diagnostics
    simulation.step()
    del simulation
    assert float(sotto.spectra(fields).kinetic.sum()) == pytest.approx(row["kinetic_energy"], 1e-13)


def test_the_stub_names_all_that_the_module_has():
    stub = ast.parse((SOURCE / "src/bindings/sotto_solver/core.pyi").read_text())
    declared = {n.name for n in ast.walk(stub) if isinstance(n, ast.FunctionDef | ast.ClassDef)}
    found = {name for name in [*dir(core), *dir(core.Simulation)] if not name.startswith("_")}
    assert declared - {"__init__"} == found
