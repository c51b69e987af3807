"""Draws the race of docs/performance.md from the table on that page."""

import re
from pathlib import Path

from matplotlib.figure import Figure

FOLDER = Path(__file__).parent
ROW = re.compile(r"^\| (0\.\d+) \| ([\d.]+) s[^|]*\|[^|]*\| ([\d.]+) s \|", re.MULTILINE)


def main() -> None:
    rows = ROW.findall((FOLDER.parent / "performance.md").read_text(encoding="utf-8"))
    mach, athena, sotto = ([float(row[column]) for row in rows] for column in range(3))
    figure = Figure(figsize=(5.5, 3.4), dpi=100, layout="constrained")
    axes = figure.add_subplot()
    axes.loglog(mach, athena, "s-", label="Athena++")
    axes.loglog(mach, sotto, "o-", label="sotto")
    axes.set(xlabel="Mach number", ylabel="seconds to t = 0.3, on one core", ylim=(0.1, 2000))
    axes.legend()
    figure.savefig(FOLDER / "race.png")


if __name__ == "__main__":
    main()
