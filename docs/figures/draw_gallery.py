"""Runs four shipped cases, and draws the README's picture of them."""

import argparse
import subprocess
import tempfile
from pathlib import Path

from matplotlib.figure import Figure

import sotto
from sotto.plot.field_panels import draw_map
from sotto.plot.section import Section

PANELS = {
    "Current sheets in a vortex": (
        "orszag-tang --mach 0.01 --cells 160,160 --end 0.2 --set grid.order=4",
        "current_density_z",
    ),
    "Convection in a stratified layer": ("magnetoconvection", "velocity_y"),
    "Jets in a liquid-metal duct": ("hunt-duct", "velocity_z"),
    "A dynamo's field": ("roberts-dynamo --cells 8,64,64 --end 10", "magnetic_field"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the sotto command")
    command = parser.parse_args().command
    figure = Figure(figsize=(12, 2.75), dpi=100, layout="constrained")
    panels = figure.subplots(1, 4, width_ratios=[1, 2, 1, 1])
    for axes, (title, (case, field)) in zip(panels, PANELS.items(), strict=True):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(
                [command, "run", *case.split(), "--quiet", "--output", folder], check=True
            )
            across = {"x": 0.0} if "dynamo" in case else None
            draw_map(axes, Section(sotto.open(folder), None, across), field, field_lines=not across)
        axes.child_axes[0].remove()  # the colour bar
        axes.set(title=title, xticks=[], yticks=[], xlabel="", ylabel="")
    figure.savefig(Path(__file__).with_name("gallery.png"))


if __name__ == "__main__":
    main()
