"""The Python half of `sotto plot`. The options and their help are in src/cli/plot.cpp."""

import argparse
import math
import sys
from pathlib import Path

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure

from sotto import plot
from sotto.error import InputError
from sotto.run import Run

RECORDS = ("statistics", "series", "plane")


def _number(option: str, text: str) -> float:
    try:
        if math.isfinite(value := float(text)):
            return value
    except ValueError:
        pass
    raise InputError(f"{option} needs a number, not '{text}'")


def _slices(texts: list[str]) -> dict[str, float]:
    at = {}
    for text in texts:
        name, equals, position = text.partition("=")
        axis = name.strip().lower()
        if not equals or axis in at:
            raise InputError(f"--slice takes one position an axis, such as z=0.5, not '{text}'")
        at[axis] = _number("--slice", position)
    return at


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser("sotto plot", add_help=False)
    parser.add_argument("folders", nargs="*")
    parser.add_argument("--slice", action="append", default=[])
    for option in ("--field", "--time", "--output", "--plane"):
        parser.add_argument(option)
    for flag in ("--field-lines", "--animate", "--spectra", "--statistics", "--series"):
        parser.add_argument(flag, action="store_true")
    options = parser.parse_args(words)

    if not options.folders:
        raise InputError("name the output folder of a run; see `sotto plot --help`")
    if options.spectra and (options.field or options.slice or options.animate):
        raise InputError("--spectra does not go with --field, --slice or --animate")
    if options.animate and options.time is not None:
        raise InputError("--animate shows every snapshot, so it does not go with --time")
    records = [f"--{kind}" for kind in RECORDS if getattr(options, kind)]
    others = options.animate or options.spectra or options.field_lines or options.folders[1:]
    if records and (records[1:] or others):
        raise InputError(f"{records[0]} draws one still page of one run, with no field lines")
    if options.series and (options.field or options.slice):
        raise InputError("--series does not go with --field or --slice")
    if (options.series or options.statistics) and options.time is not None:
        raise InputError(f"{records[0]} covers the whole run, so it does not go with --time")
    options.slice = _slices(options.slice)
    options.time = None if options.time is None else _number("--time", options.time)
    return options


def _destination(options: argparse.Namespace) -> Path:
    if options.output:
        return Path(options.output).expanduser()
    kind = options.field or ("spectra" if options.spectra else "")
    for record in RECORDS:
        if getattr(options, record):
            kind = "_".join(filter(None, (record, options.plane, options.field)))
    suffix = ".gif" if options.animate else ".png"
    if len(options.folders) > 1:
        return Path(f"comparison{'_' if kind else ''}{kind}{suffix}")
    stem = kind or ("animation" if options.animate else "overview")
    return Path(options.folders[0]).expanduser() / f"{stem}{suffix}"


def _still(runs: list[Run], options: argparse.Namespace) -> Figure:
    time, at = options.time, options.slice
    if options.statistics:
        return plot.statistics(runs[0], options.field, at)
    if options.series:
        return plot.series(runs[0])
    if options.plane:
        return plot.plane(runs[0], options.plane, options.field, time, at)
    if options.spectra:
        return plot.spectra(*runs, time=time)
    if options.field:
        lines = options.field_lines
        return plot.field(*runs, name=options.field, time=time, at=at, field_lines=lines)
    if len(runs) > 1:
        return plot.comparison(*runs, time=time, at=at)
    return plot.overview(runs[0], time, at)


def _draw(options: argparse.Namespace) -> Path:
    runs, path = [Run(folder) for folder in options.folders], _destination(options)
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
    if options.animate:
        lines = options.field_lines
        plot.animate(*runs, path=path, name=options.field, at=options.slice, field_lines=lines)
    elif path.suffix[1:].lower() in FigureCanvasBase.get_supported_filetypes():
        _still(runs, options).savefig(path)
    else:
        raise InputError(f"end {path.name} in .png, .pdf or .svg, or add --animate for a film")
    return path


def main(words: list[str]) -> int:
    """Prints the name of the picture, and returns the exit status."""
    try:
        print(_draw(_parse(words)))
    except (InputError, OSError) as error:
        print(f"sotto: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    return 0
