"""What `sotto plot` runs. It must load on any Python 3, to tell the user what is missing."""

import importlib.util
import shlex
import sys

MODULES = ("h5py", "matplotlib", "numpy", "xarray")
OLDEST_PYTHON = (3, 11)


def shortcoming() -> str:
    """Why this interpreter cannot draw; empty if it can."""
    if sys.version_info < OLDEST_PYTHON:
        return "is older than Python 3.11. Install a newer one and name it in SOTTO_PYTHON"
    missing = [name for name in MODULES if importlib.util.find_spec(name) is None]
    if not missing:
        return ""
    return (
        "lacks " + ", ".join(missing) + ". Install with one of\n"
        "  apt-get install " + " ".join("python3-" + name for name in missing) + "\n"
        "  " + shlex.quote(sys.executable) + " -m pip install " + " ".join(missing) + "\n"
        "or name another Python in SOTTO_PYTHON"
    )


if __name__ == "__main__":
    fault = shortcoming()
    if sys.argv[1:] == ["--probe"]:
        sys.exit(bool(fault))
    if fault:
        sys.exit("sotto: error: " + sys.executable + " " + fault)

    from sotto.plot.command import main

    sys.exit(main(sys.argv[1:]))
