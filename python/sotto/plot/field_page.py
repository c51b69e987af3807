"""One field of one or more runs, on a shared scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure, SubFigure

from sotto.error import InputError
from sotto.plot.field_panels import Scale, draw_map, draw_profile, label
from sotto.plot.page import common_time, heading, house_style, new_page, run_names
from sotto.plot.section import Section, Slice
from sotto.run import Run


def telling_field(section: Section, vector: str) -> str:
    """The component of a curl that is normal to a plane, unless the others are far larger."""
    if not section.is_plane:
        return max(
            (f"{vector}_{axis}" for axis in "xyz"), key=lambda n: abs(section.values(n)).max()
        )
    (normal,) = section.cut
    component = f"{vector}_{normal}"
    negligible = abs(section.values(component)).max() < 1e-3 * section.values(vector).max()
    return vector if negligible else component


def default_field(section: Section) -> str:
    if not section.is_plane:
        return telling_field(section, "velocity")
    has_current = section.values("current_density").any()
    return telling_field(section, "current_density" if has_current else "vorticity")


@dataclass
class FieldSheet:
    """Maps side by side, or profiles in one pair of axes."""

    runs: Sequence[Run]
    name: str
    at: Slice
    field_lines: bool

    def sections(self, time: float | None) -> list[Section]:
        sections = [Section(run, time, self.at) for run in self.runs]
        if len({section.is_plane for section in sections}) > 1:
            raise InputError("cannot compare a line with a plane; slice the planes down to lines")
        return sections

    def scale(self, times: Sequence[float | None]) -> Scale:
        sections = (section for time in times for section in self.sections(time))
        return Scale.spanning(section.values(self.name) for section in sections)

    def arrangement(self) -> tuple[int, int]:
        """Rows and columns of panels."""
        first = self.sections(None)[0]
        if not first.is_plane:
            return 1, 1
        rows = math.ceil(len(self.runs) / (1 if first.aspect > 2.5 else 3))
        return rows, math.ceil(len(self.runs) / rows)

    def size(self) -> tuple[float, float]:
        """In inches, with room for labels."""
        rows, columns = self.arrangement()
        aspect = self.sections(None)[0].aspect
        side = 4.8 if columns == 1 else 3.4
        width = min(side * aspect**0.5, 9)
        return max(columns * (width + 1.8), 5), rows * (min(width / aspect, 8) + 0.9) + 0.3

    def draw(self, page: Figure | SubFigure, time: float | None, scale: Scale) -> None:
        sections = self.sections(time)
        captions = [section.caption for section in sections]
        if len(sections) > 1:
            captions = [f"{a}: {b}" for a, b in zip(run_names(self.runs), captions, strict=True)]
        if sections[0].is_plane:
            for index, (section, caption) in enumerate(zip(sections, captions, strict=True)):
                axes = page.add_subplot(*self.arrangement(), index + 1, title=caption)
                draw_map(axes, section, self.name, scale, self.field_lines)
            return

        axes = page.add_subplot(ylabel=label(self.name))
        for section, caption in zip(sections, captions, strict=True):
            draw_profile(axes, section, self.name, caption)
        axes.update_datalim([(0, scale.least), (0, scale.greatest)], updatex=False)
        axes.autoscale(axis="y")
        if len(sections) > 1:
            axes.legend(axes.lines, captions)
        else:
            axes.set_title(captions[0])


@house_style()
def field(
    *runs: Run, name: str, time: float | None = None, at: Slice = None, field_lines: bool = False
) -> Figure:
    """Any field that `sotto.in_cells` knows, on a plane or along a line."""
    sheet, time = FieldSheet(runs, name, at, field_lines), common_time(runs, time)
    page = new_page(*sheet.size())
    page.suptitle(heading(runs))
    sheet.draw(page, time, sheet.scale([time]))
    return page
