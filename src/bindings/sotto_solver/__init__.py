"""The compiled half of sotto: the command, and the module `core` behind `sotto.Simulation`."""

import os
import signal
import sys
from pathlib import Path


def run_command() -> None:
    """Becomes the `sotto` command, whose pictures this Python then draws."""
    os.environ.setdefault("SOTTO_PYTHON", sys.executable)
    # Python ignores these, and a program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    program = str(Path(__file__).parent / "bin" / "sotto")
    os.execv(program, [program, *sys.argv[1:]])
