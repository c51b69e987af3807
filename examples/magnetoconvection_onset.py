"""Finds the Rayleigh number at which convection sets in, against the strength of a vertical field.

usage: python magnetoconvection_onset.py [CELLS]
"""

import sys

import numpy as np

import sotto

cells = int(sys.argv[1]) if len(sys.argv) > 1 else 48


def growth_rate(q: float, wavenumber: float, rayleigh: float) -> float:
    """Of the slowest mode, once the others have died away. Implicit Euler keeps a rate's sign."""
    changes = {
        "constants": {"Q": q, "a": wavenumber, "Ra": rayleigh, "seed": 1e-4},
        "grid.cells": [cells, cells],
        "time": {"dt": 0.5, "scheme": "implicit-euler", "accuracy": 0},
        "solver.tolerance": 1e-7,
    }
    layer = sotto.Simulation("rayleigh-benard", changes)
    layer.run_until(15)
    before = layer.diagnostics["kinetic_energy"]
    dt = layer.step().dt
    return float(np.log(layer.diagnostics["kinetic_energy"] / before)) / (2 * dt)


print("     Q     onset  Chandrasekhar")
for q in (0, 30, 100):
    # The theory gives the width of the rolls that grow first.
    a = np.linspace(1, 8, 701)
    theory = (np.pi**2 + a**2) * ((np.pi**2 + a**2) ** 2 + np.pi**2 * q) / a**2
    wavenumber = a[theory.argmin()]

    rayleighs = [500.0]
    rates = [growth_rate(q, wavenumber, rayleighs[0])]
    while rates[-1] < 0:
        rayleighs.append(1.2 * rayleighs[-1])
        rates.append(growth_rate(q, wavenumber, rayleighs[-1]))
    onset = np.interp(0, rates[-2:], rayleighs[-2:])
    print(f"{q:6} {onset:9.1f} {theory.min():14.1f}")
