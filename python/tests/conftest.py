"""Tiny runs of the real solver, shared by all tests."""

import pytest
from support import simulate

import sotto

# No two sizes are equal and no field is symmetric, so that swapped axes cannot pass.
STIRRED = """
[physics]
mach = 0.3
alfven = 2
reynolds = 50
magnetic_reynolds = 50
[initial]
random = { seed = 3, velocity = 0.4, magnetic_field = 0.6 }
magnetic_field = [0.3, 0, 0]
density = "1 + 0.3*sin(2*pi*x + 1) + 0.2*cos(pi*y) + 0.1*sin(4*pi*z)"
[time]
end = 0.02
dt = 0.005
[output]
every = 0.01
[grid]
y = [-1, 1]
z = [2, 2.5]
"""
STRETCH = 'x_map = "s - 0.3*sin(2*pi*s)/(2*pi)"\n'
GRIDS = {
    "line": "cells = [1, 9]",
    "plane": "cells = [8, 7]",
    "box": "cells = [6, 5, 4]",
    "stretched_plane": f"cells = [8, 7]\n{STRETCH}y_ratio = 2",
    "stretched_box": f"cells = [6, 5, 4]\n{STRETCH}y_ratio = 2\nz_ratio = 1.5",
    "channel": "cells = [8, 1, 6]\nz_ratio = 2\n[boundary.z_low]\n[boundary.z_high]",
    "walled_plane": "cells = [6, 5]\n[boundary.y_low]\n[boundary.y_high]",
}


@pytest.fixture(scope="session")
def runs(tmp_path_factory):
    """Opens the run on one of GRIDS, making it when first asked for."""
    root = tmp_path_factory.mktemp("runs")

    def get(name, *options):
        folder = root / "-".join((name, *options))
        if not folder.exists():
            settings = [word for option in options for word in ("--set", option)]
            simulate(folder, f'title = "Stirred <&> $_$ é"{STIRRED}{GRIDS[name]}', *settings)
        return sotto.open(folder)

    return get
