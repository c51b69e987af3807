"""What all pictures share: the look, the heading and the names of runs."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import matplotlib
from matplotlib.figure import Figure

from sotto.run import Run


@contextmanager
def house_style() -> Iterator[None]:
    """Decorates a function that draws, leaving the caller's own settings as they were."""
    with matplotlib.rc_context():
        matplotlib.rc("axes", titlesize="medium")
        matplotlib.rc("axes.formatter", limits=(-3, 4), useoffset=False)
        matplotlib.rc("legend", fontsize="small", framealpha=0.7, edgecolor="none")
        matplotlib.rc("figure.constrained_layout", w_pad=0.08, h_pad=0.06)
        yield


def new_page(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), dpi=120, layout="constrained")


def plain(text: str) -> str:
    """Keeps Matplotlib from taking the user's words for mathematics."""
    return text.replace("$", r"\$")


def heading(runs: Sequence[Run]) -> str:
    titles = dict.fromkeys(run.case.get("title") or run.folder.name for run in runs)
    return plain(" / ".join(titles))


def run_names(runs: Sequence[Run]) -> list[str]:
    """As much of each folder's path as tells the runs apart."""
    shared = os.path.commonpath([run.folder.resolve().parent for run in runs])
    return [plain(os.path.relpath(run.folder.resolve(), shared)) for run in runs]


def common_time(runs: Sequence[Run], time: float | None) -> float | None:
    """The time asked for, or else the last that all runs reach; a steady run shows its last."""
    if time is not None or any("steady" in run.case["time"] for run in runs):
        return time
    return min(float(run.snapshot()["time"]) for run in runs)
