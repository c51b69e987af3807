import os
import subprocess
from pathlib import Path

import sotto

COMMAND = Path(os.environ.get("SOTTO_COMMAND", Path(__file__).parents[2] / "build/bin/sotto"))


def command(*words, program=COMMAND, **environment):
    return subprocess.run(
        [program, *map(str, words)],
        env=os.environ | {"OMP_NUM_THREADS": "1", "OMP_PROC_BIND": "false"} | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )


def simulate(folder, case_text, *options):
    case = folder.parent / f"{folder.name}.toml"
    case.write_text(case_text, encoding="utf-8")
    result = command("run", case, "--output", folder, "--quiet", *options)
    assert result.returncode == 0, result.stderr
    return sotto.open(folder)
