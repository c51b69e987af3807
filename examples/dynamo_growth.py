"""The growth rate of a magnetic field in Roberts's flow, against the magnetic Reynolds number.

usage: python dynamo_growth.py [CELLS]
"""

import math
import sys

import sotto

cells = int(sys.argv[1]) if len(sys.argv) > 1 else 24


def growth_rate(magnetic_reynolds: float) -> float:
    """Of the field's amplitude, once its fastest mode has taken over."""
    changes = {"physics.magnetic_reynolds": magnetic_reynolds, "grid.cells": [8, cells, cells]}
    dynamo = sotto.Simulation("roberts-dynamo", changes)
    dynamo.run_until(30)
    before = dynamo.diagnostics["magnetic_energy"]
    dynamo.run_until(40)
    return math.log(dynamo.diagnostics["magnetic_energy"] / before) / (2 * 10)


print("    Rm  growth rate")
for magnetic_reynolds in (0.5, 1, 2, 4, 8, 16):
    print(f"{magnetic_reynolds:6} {growth_rate(magnetic_reynolds):12.4f}")
