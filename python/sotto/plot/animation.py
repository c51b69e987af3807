"""A field through time, as a film."""

import os
from pathlib import Path

from matplotlib.animation import AbstractMovieWriter, FFMpegWriter, PillowWriter

from sotto.error import InputError
from sotto.plot.field_page import FieldSheet, default_field
from sotto.plot.page import heading, house_style, new_page
from sotto.plot.section import Section, Slice
from sotto.run import Run


def _writer(path: Path, frames: int) -> AbstractMovieWriter:
    rate = min(max(frames // 5, 3), 25)  # about five seconds, if that can be watched
    if path.suffix.lower() == ".gif":
        return PillowWriter(rate)
    if path.suffix.lower() != ".mp4":
        raise InputError(f"an animation is a .gif or an .mp4, which {path.name} is not")
    if not FFMpegWriter.isAvailable():
        raise InputError("an .mp4 needs ffmpeg: apt-get install ffmpeg, or ask for a .gif")
    return FFMpegWriter(rate)


@house_style()
def animate(
    *runs: Run,
    path: str | os.PathLike[str],
    name: str | None = None,
    at: Slice = None,
    field_lines: bool = False,
) -> None:
    """Writes a .gif or .mp4 on one fixed scale, a frame for each snapshot of the first run."""
    times = runs[0].snapshots["time"].values.tolist()
    writer = _writer(Path(path), len(times))
    if name is None:
        name, field_lines = default_field(Section(runs[0], None, at)), True
    sheet = FieldSheet(runs, name, at, field_lines)
    scale = sheet.scale(times)
    page = new_page(*sheet.size())
    with writer.saving(page, os.fspath(path), dpi=100):
        for time in times:
            page.clear()
            page.suptitle(heading(runs))
            sheet.draw(page, time, scale)
            writer.grab_frame()
