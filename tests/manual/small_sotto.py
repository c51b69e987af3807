"""Stands for `sotto` on the PATH: the real command, with large or long runs cut down."""

import math
import os
import subprocess
import sys
import tomllib
from pathlib import Path

SOTTO = os.environ["SOTTO_COMMAND"]
MOST_CELLS = 8192
LONGEST = "1s"
STOPPED = 4

command, *words = sys.argv[1:]


def said(*words):
    # Under mpirun every rank needs the answer.
    alone = {k: v for k, v in os.environ.items() if not k.startswith(("OMPI_", "PMI"))}
    done = subprocess.run([SOTTO, *words], env=alone, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def given_cells():
    if "--cells" in words:
        return [int(count) for count in words[words.index("--cells") + 1].split(",")]
    case = words[0] if words and not words[0].startswith("--") else "orszag-tang-3d"
    text = Path(case).read_text() if Path(case).is_file() else said("cases", case)
    return tomllib.loads(text)["grid"]["cells"]


def cut_down_the_grid():
    cells = given_cells()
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
