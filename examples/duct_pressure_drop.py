"""The pressure drop of a liquid metal in a square duct, against the Hartmann number.

It is per unit length, in units of mu U / a^2, where U is the mean speed and a the half width.
usage: python duct_pressure_drop.py [CELLS]
"""

import sys

import sotto

cells = int(sys.argv[1]) if len(sys.argv) > 1 else 64


def pressure_drop(hartmann: float, conductance: float) -> float:
    """The force that holds the flow rate, with this conductance on the walls across the field."""
    changes = {"constants": {"Ha": hartmann, "c": conductance}, "grid.cells": [cells, cells]}
    duct = sotto.Simulation("hunt-duct", changes)
    duct.run_until()
    return duct.diagnostics["bulk_force_z"]


print("    Ha  insulating  c = 0.01")
for hartmann in (100, 500, 1500, 5000):
    print(f"{hartmann:6} {pressure_drop(hartmann, 0):11.1f} {pressure_drop(hartmann, 0.01):9.1f}")
