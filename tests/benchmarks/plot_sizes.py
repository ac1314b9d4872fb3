#!/usr/bin/env python3
"""Plots cost against size.

Usage: plot_sizes.py HOST.csv STEADY.md FIGURE.png
The inputs are what the benchmarks `coupling sizes` and `sizes` print.
"""

import sys
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def read_rows(path: str, separator: str) -> list[list[str]]:
    rows = [line.strip("| ").split(separator) for line in Path(path).read_text().splitlines()]
    return [row for row in rows if row[0][:1].isdigit()]


def draw_host(axes: Axes, rows: list[list[str]]) -> None:
    for dimensions in (2, 3):
        own = [row for row in rows if int(row[0]) == dimensions]
        axes.plot([int(row[1]) ** dimensions for row in own], [float(row[2]) for row in own], "o-",
                  label=f"{dimensions} dimensions")
    axes.set(title="A host's step", xlabel="the host's cells", ylabel="CPU µs per cell and step",
             xscale="log", ylim=(0, None))
    axes.legend(frameon=False)


def draw_steady(axes: Axes, rows: list[list[str]], column: int, label: str) -> None:
    axes.plot([1e6 * float(row[1].split()[0]) for row in rows],
              [float(row[column]) for row in rows], "o-", color="C2")
    axes.set(title="A steady solve in three dimensions", xlabel="unknowns", ylabel=label,
             xscale="log", ylim=(0, None))


def main() -> None:
    figure = Figure(figsize=(12, 3.6), layout="constrained")
    host, time, memory = figure.subplots(1, 3)
    draw_host(host, read_rows(sys.argv[1], ","))
    iterated = [row for row in read_rows(sys.argv[2], "|") if int(row[2]) > 1]
    draw_steady(time, iterated, 3, "CPU µs per unknown")
    draw_steady(memory, iterated, 4, "bytes per unknown")
    figure.savefig(sys.argv[3], dpi=120)


if __name__ == "__main__":
    main()
