"""Stands for `sotto` on the PATH: the real command, with large or long runs cut down.

A case is always checked at the size that the manual gives.
"""

import math
import os
import subprocess
import sys
import tomllib

SOTTO = os.environ["SOTTO_COMMAND"]
MOST_CELLS = 8192
LONGEST = "1s"
OF_THE_CASE = ("--mach", "--cells", "--dt", "--cfl", "--end", "--set")
STOPPED = 4

command, *words = sys.argv[1:]


def said(*words):
    # Under mpirun every rank needs the answer.
    alone = {k: v for k, v in os.environ.items() if not k.startswith(("OMPI_", "PMI"))}
    done = subprocess.run([SOTTO, *words], env=alone, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def cut_down_the_grid():
    case = words[0] if words and not words[0].startswith("--") else "orszag-tang-3d"
    changes = [f"{flag}={words[n + 1]}" for n, flag in enumerate(words) if flag in OF_THE_CASE]
    cells = tomllib.loads(said("check", case, *changes))["grid"]["cells"]
    while math.prod(cells) > MOST_CELLS:
        cells = [count // 2 if 2 * count > max(cells) else count for count in cells]
    if "--cells" in words:
        del words[words.index("--cells") : words.index("--cells") + 2]
    words.extend(["--cells", ",".join(map(str, cells))])


if command in ("verify", "crosscheck"):
    # The first is a test of its own, and the second needs a GPU. Their options must exist.
    known = said(command, "--help").split()
    sys.exit(any(word not in known for word in words if word.startswith("--")))
if command in ("run", "bench"):
    cut_down_the_grid()
cut_short = command in ("run", "resume") and "--wall-time" not in words
if cut_short:
    words += ["--wall-time", LONGEST]
status = subprocess.run([SOTTO, command, *words], close_fds=False).returncode
sys.exit(0 if cut_short and status == STOPPED else status)
