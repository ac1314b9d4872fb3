#!/usr/bin/env python3
"""Plots an example's output directory beside theory.

To add an example, write a function that draws one row of panels from its CSV files, and list it in
EXAMPLES. An example is recognised by its index of snapshots, NAME.pvd.
"""

import argparse
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from numpy.typing import NDArray

Column = NDArray[np.float64]
OURS = "libsapphire"
THEORY: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1}


class BadResults(Exception):
    """The directory does not hold what an example writes."""


class Table:
    """The columns of a CSV file, by name."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if not path.is_file():
            raise BadResults(f"{path} is missing; did the run finish?")
        try:
            header, *rows = path.read_text(encoding="utf-8").splitlines()
            columns = np.array([row.split(",") for row in rows], dtype=float).T
            self.columns: dict[str, Column] = dict(zip(header.split(","), columns, strict=True))
        except ValueError as error:
            raise BadResults(f"{path} is not a whole table of numbers") from error

    def __getitem__(self, name: str) -> Column:
        if name not in self.columns:
            raise BadResults(f"{self.path} has no column {name}")
        return self.columns[name]


def compare(axes: Axes, x: Column, values: Column, theory: Column, source: str) -> None:
    """Draws computed values and theory, which `source` names in the legend."""
    axes.plot(x, values, linewidth=2.5, label=OURS)
    axes.plot(x, theory, label=source, **THEORY)
    axes.legend()


def spectrum(axes: Axes, table: Table, source: str) -> None:
    p = table["p"]
    compare(axes, p, p**4 * table["f"], p**4 * table["theory"], source)
    axes.set(title="Spectrum at the shock", xlabel="$p\\,/\\,mc$", ylabel="$p^4 f$", xscale="log")


def error_line(axes: Axes, h: Column, error: Column, order: float, **style: Any) -> None:
    """The dashes have the design order and pass through the finest run."""
    axes.loglog(h, error, linestyle="none", **style)
    axes.loglog(h, error[-1] * (h / h[-1]) ** order, **THEORY)


def convergence(folder: Path, panels: Sequence[Axes]) -> None:
    space, time = Table(folder / "space.csv"), Table(folder / "time.csv")
    for degree in np.unique(space["degree"]):
        rows = space["degree"] == degree
        error_line(panels[0], space["dx"][rows], space["error"][rows], degree + 1,
                   marker="o", label=f"$k$ = {degree:.0f}")
    # By their numbers in sapphire_method.
    methods = {1: ("forward Euler", "+"), 2: ("backward Euler", "x"), 3: ("Crank–Nicolson", "D"),
               5: ("RK4", "*"), 6: ("explicit", "o"), 7: ("implicit", "s"), 8: ("IMEX", "^")}
    for method, order in sorted(set(zip(time["method"], time["order"]))):
        rows = (time["method"] == method) & (time["order"] == order)
        name, marker = methods.get(int(method), (f"method {method:.0f}", "."))
        error_line(panels[1], time["dt"][rows], time["error"][rows], order, marker=marker,
                   color=f"C{order - 1:.0f}", fillstyle="none", label=f"{name}, {order:.0f}")
    panels[0].set(title="Space; dashes have slope $k + 1$", xlabel="$\\Delta x$",
                  ylabel="relative error of $f_{000}$")
    panels[1].set(title="Time; dashes have the design order", xlabel="$\\Delta t$",
                  ylabel="relative error")
    for axes in panels:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize="small", frameon=False)


def gyro_advection(folder: Path, panels: Sequence[Axes]) -> None:
    table = Table(folder / "residual.csv")
    x, y = np.unique(table["x"]), np.unique(table["y"])
    if len(x) * len(y) != len(table["x"]):
        raise BadResults(f"{table.path} does not cover the plane")
    cut = table["y"] == y[len(y) // 2]
    compare(panels[0], x, table["f_000"][cut], table["theory"][cut], "the initial blob")
    panels[0].set(title="Cut at $y = 0$, moving with the plasma", xlabel="$x$", ylabel="$f_{000}$")
    panels[0].legend(loc="upper left", fontsize="small")
    residual = (table["f_000"] - table["theory"]).reshape(len(y), len(x))
    limit = np.abs(residual).max()
    image = panels[1].pcolormesh(x, y, residual, cmap="RdBu_r", vmin=-limit, vmax=limit)
    panels[1].figure.colorbar(image, ax=panels[1]).formatter.set_powerlimits((-2, 2))
    panels[1].set(title="Change of $f_{000}$ since $t = 0$", xlabel="$x$", ylabel="$y$", aspect=1)


def closure(folder: Path, panels: Sequence[Axes]) -> None:
    table = Table(folder / "directions.csv")
    compare(panels[0], table["mu"], table["f"], table["theory"], "free streaming")
    panels[0].set(title="The beam at $x = 6$", xlabel="$\\mu = \\cos\\theta$", ylabel="$f$")
    panels[1].plot(table["mu"], table["f"] - table["theory"], label=OURS)
    panels[1].axhline(0, **THEORY)
    panels[1].set(title="Difference from free streaming", xlabel="$\\mu = \\cos\\theta$",
                  ylabel="$\\Delta f$")
    for axes in panels:
        axes.set_xticks([-1, -0.5, 0, 0.5, 1])


def parallel_shock(folder: Path, panels: Sequence[Axes]) -> None:
    spectrum(panels[0], Table(folder / "spectrum.csv"), "steady diffusion theory")
    panels[0].set_ylim(0, 1.1 * panels[0].get_ylim()[1])
    panels[0].legend(loc="lower right", fontsize="small")
    profile = Table(folder / "profile.csv")
    compare(panels[1], profile["x"], profile["f"], profile["theory"], "steady diffusion theory")
    panels[1].set(title="Profile at $p = 10$", xlabel="$x$", ylabel="$f$", yscale="log")
    # A steady solve writes one snapshot, and may have found an earlier run's history here.
    if (folder / "parallel-shock.pvd").read_bytes().count(b"<DataSet") < 2:
        panels[2].remove()
        return
    history = Table(folder / "history.csv")
    compare(panels[2], history["t"], history["f"], history["theory"], "approximate theory")
    panels[2].set(title="Growth at $p = 59.9$", xlabel="$t$", ylabel="$f$")
    panels[2].ticklabel_format(scilimits=(-3, 3))


def oblique_shock(folder: Path, panels: Sequence[Axes]) -> None:
    table = Table(folder / "spectrum.csv")
    spectrum(panels[0], table, "diffusion theory, $p^{-4}$")
    panels[0].set_ylim(bottom=0)
    # Over a factor of two in p, which spans several cells; the source lies below p = 3.
    rows = (table["p"] > 3) & (table["f"] > 0)
    p = table["p"][rows]
    span = max(1, int(np.searchsorted(p, 2 * p[:1]).sum()))
    slopes = [np.log(f[span:] / f[:-span]) / np.log(p[span:] / p[:-span])
              for f in (table["f"][rows], table["theory"][rows])]
    compare(panels[1], np.sqrt(p[span:] * p[:-span]), slopes[0], slopes[1], "diffusion theory")
    panels[1].set(title="Index over a factor of two in $p$", xlabel="$p\\,/\\,mc$", xscale="log",
                  ylabel="$\\Delta \\ln f\\,/\\,\\Delta \\ln p$")


def captured_shock(folder: Path, panels: Sequence[Axes]) -> None:
    spectrum(panels[0], Table(folder / "shock-spectrum.csv"), "index $-3r/(r - 1)$")
    panels[0].set_title("shock: spectrum")
    table = Table(folder / "shock-profile.csv")
    compare(panels[1], table["x"], table["f"], table["theory"], "diffusion theory")
    panels[1].set(title="shock: profile at $p = 10^4\\,mc$", xlabel="$x$", ylabel="$f$",
                  yscale="log")


def modified_shock(folder: Path, panels: Sequence[Axes]) -> None:
    table = Table(folder / "modified-shock-profile.csv")
    compare(panels[0], table["x"], table["cosmic_ray_pressure"], table["theory"], "two-fluid model")
    panels[0].set(title="modified-shock: cosmic-ray pressure", xlabel="$x$",
                  ylabel="$P$ / ram pressure")
    flux = Table(folder / "modified-shock-flux.csv")
    panels[1].plot(flux["x"], flux["gas_and_field"], color="C1", label="gas and field")
    panels[1].plot(flux["x"], flux["cosmic_rays"], color="C2", label="cosmic rays")
    compare(panels[1], flux["x"], flux["total"], flux["theory"], "inflow")
    panels[1].lines[2].set_label("their sum")
    panels[1].legend()
    panels[1].set(title="modified-shock: momentum flux", xlabel="$x$", ylabel="flux / ram pressure")


def bell(folder: Path, panels: Sequence[Axes]) -> None:
    table = Table(folder / "bell-growth.csv")
    compare(panels[0], table["t"], table["amplitude"], table["theory"], "linear theory")
    panels[0].set(title="bell: the growing mode", xlabel="$t$", ylabel="$|\\delta B|$",
                  yscale="log")
    panels[1].plot(table["t"], table["amplitude"] / table["theory"])
    panels[1].axhline(1, **THEORY)
    panels[1].set(title="bell: ratio to linear theory", xlabel="$t$", ylabel="ratio")


def synchrotron_cooling(folder: Path, panels: Sequence[Axes]) -> None:
    table = Table(folder / "spectrum.csv")
    p, uncooled = table["p"], table["uncooled"]
    compare(panels[0], p, table["f"] / uncooled, table["theory"] / uncooled, "isotropic cooling")
    panels[0].set(title="Spectrum", xlabel="$p\\,/\\,mc$", ylabel="$f$ / $f$ without cooling",
                  xscale="log", yscale="log")
    slopes = [np.gradient(np.log(np.abs(table[name])), np.log(p)) for name in ("f", "theory")]
    compare(panels[1], p, slopes[0], slopes[1], "isotropic cooling")
    panels[1].set(title="Local index", xlabel="$p\\,/\\,mc$", xscale="log",
                  ylabel="$d \\ln f\\,/\\,d \\ln p$")


def grid(table: Table, first: str, second: str) -> tuple[Column, Column, Column]:
    """Two coordinates and the density over them; the first varies fastest in the file."""
    a, b = np.unique(table[first]), np.unique(table[second])
    if len(a) * len(b) != len(table[first]):
        raise BadResults(f"{table.path} does not cover the plane")
    return a, b, table["density"].reshape(len(b), len(a))


def blast_wave(folder: Path, panels: Sequence[Axes]) -> None:
    along = Table(folder / "along.csv")
    x, y, quadrant = grid(along, "x", "y")
    half = np.hstack([quadrant[:, ::-1], quadrant])
    mirrored = np.append(-x[::-1], x), np.append(-y[::-1], y), np.vstack([half[::-1], half])
    slices = mirrored, grid(Table(folder / "across.csv"), "y", "z")
    peak = max(density.max() for _, _, density in slices)
    angle, radius = np.linspace(0, 2 * np.pi, 200), along["front"][0]
    for axes, (a, b, density) in zip(panels, slices):
        image = axes.pcolormesh(a, b, density, cmap="Blues", vmin=0, vmax=peak)
        axes.plot(radius * np.cos(angle), radius * np.sin(angle), **THEORY)
    panels[1].figure.colorbar(image, ax=panels[1], shrink=0.8)
    panels[0].set(title="Density at $z = 0$; $B$ is along $x$", xlabel="$x$", ylabel="$y$",
                  aspect=1)
    panels[1].set(title="Density at $x = 0$", xlabel="$y$", ylabel="$z$", aspect=1)
    table = Table(folder / "spectrum.csv")
    p = table["p"]
    for name, style in ("pole", {}), ("equator", {}), ("source", THEORY):
        number = p**3 * table[name]
        panels[2].plot(p, number / number.max(), label=name, **style)
    panels[2].set(title="Spectra on the front", xlabel="$p\\,/\\,mc$", ylabel="$p^3 f$ / its peak",
                  xscale="log", yscale="log", ylim=(1e-3, 1.5))
    panels[2].set_xticks([0.5, 1, 2, 3], ["0.5", "1", "2", "3"])
    panels[2].tick_params(which="minor", labelbottom=False)
    panels[2].legend(loc="lower center", fontsize="small")


@dataclass(frozen=True)
class Row:
    """A row of panels. It is drawn if its file is there."""

    file: str
    draw: Callable[[Path, Sequence[Axes]], None]
    panels: int = 2


EXAMPLES = {
    "convergence": [Row("time.csv", convergence)],
    "gyro-advection": [Row("residual.csv", gyro_advection)],
    "closure": [Row("directions.csv", closure)],
    "parallel-shock": [Row("spectrum.csv", parallel_shock, panels=3)],
    "oblique-shock": [Row("spectrum.csv", oblique_shock)],
    "synchrotron-cooling": [Row("spectrum.csv", synchrotron_cooling)],
    "blast-wave": [Row("spectrum.csv", blast_wave, panels=3)],
    "mhd-coupling": [Row("shock-spectrum.csv", captured_shock),
                     Row("modified-shock-profile.csv", modified_shock),
                     Row("bell-growth.csv", bell)],
}


def recognise(folder: Path) -> str:
    if not folder.is_dir():
        raise BadResults(f"{folder} is not a directory")
    names = [name for name in EXAMPLES if (folder / f"{name}.pvd").is_file()]
    if not names:
        raise BadResults(f"{folder} holds no example's output; give a directory such as "
                         f"results/NAME, where NAME is one of {', '.join(EXAMPLES)}")
    if len(names) > 1:
        raise BadResults(f"{folder} mixes {' and '.join(names)}; give each its own --output")
    return names[0]


def plot(folder: Path) -> Figure:
    name = recognise(folder)
    rows = [row for row in EXAMPLES[name] if (folder / row.file).is_file()]
    if not rows:
        files = " or ".join(row.file for row in EXAMPLES[name])
        raise BadResults(f"{folder} has no {files}; did the run of {name} finish?")
    columns = max(row.panels for row in rows)
    matplotlib.rcParams["axes.formatter.use_mathtext"] = True
    figure = Figure(layout="constrained")
    for row, panels in zip(rows, figure.subplots(len(rows), columns, squeeze=False)):
        row.draw(folder, list(panels[:row.panels]))
        for unused in panels[row.panels:]:
            unused.remove()
    figure.set_size_inches(max(10, 3.8 * columns), 0.7 + 2.9 * len(rows))
    figure.suptitle(name, fontweight="bold")
    return figure


def overlay(folder: Path, other: Path) -> Figure:
    """Plots one run with the computed curves of another, each named by its directory."""
    figure, second = plot(folder), plot(other)
    pairs = [(axes, ours, theirs)
             for axes, twin in zip(figure.axes, second.axes) if axes.get_title() == twin.get_title()
             for ours, theirs in zip(axes.lines, twin.lines) if ours.get_label() == OURS]
    if recognise(folder) != recognise(other) or not pairs:
        raise BadResults(f"{folder} and {other} have no curves to compare")
    for axes, ours, theirs in pairs:
        ours.set_label(folder.resolve().name)
        axes.plot(*theirs.get_data(), color="C3", linewidth=1, label=other.resolve().name)
        axes.legend()
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("directory", type=Path, help="an example's output, such as results/closure")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE",
                        help="a .png, .pdf or .svg file; DIRECTORY/plot.png by default")
    parser.add_argument("--against", type=Path, metavar="OTHER",
                        help="another run of the same example, whose curves are added")
    arguments = parser.parse_args()
    output = arguments.output or arguments.directory / "plot.png"
    try:
        figure = (overlay(arguments.directory, arguments.against) if arguments.against
                  else plot(arguments.directory))
        if output.suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
            parser.error(f"{output} needs a suffix such as .png, .pdf or .svg")
        figure.savefig(output, dpi=90)
    except (BadResults, OSError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    print(output)
    return 0


if __name__ == "__main__":
    sys.exit(main())
