#!/usr/bin/env python3
"""Times the examples on the work that Sapphire++ was timed on, and checks every timed run."""

import math
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT_4PI = math.sqrt(4 * math.pi)


@dataclass
class Case:
    name: str
    command: str
    expected: dict[str, tuple[float, float]]  # a printed name: its first value, and the tolerance
    repeats: int = 5
    timed: str = ""  # a printed time to report instead of the whole process's


BOHM = ("--obliqueness=0 --u-shock=0.0167 --nu0=1 --alpha=-1 --lmax=1 --p-cells=256 --x-max=100"
        " --lnp-max=4.6 --scale=0")
PAPER = "parallel-shock --mesh=paper --scale=3 --dt=1e4"
ROOTS = {"max_error_at_roots": (0.0, 1e-5)}
STEADY = {"spectral_index": (-4.0015, 3e-4), "normalisation": (12.14, 1e-2)}
CASES = [
    Case("gyro-advection, one RK4 step", "gyro-advection", {"max_residual": (5.137e-5, 2e-5)}, 1,
         "seconds_per_step"),
    Case("closure", "closure", ROOTS, 15),
    Case("closure, at the stable step", "closure --dt=0", ROOTS, 15),
    Case("Bohm run", f"oblique-shock {BOHM} --probe=0.001,10 --probe=-50,10",
         {"probe_0": (1.350886e-2, 1e-6), "probe_1": (1.049258e-2, 1e-6)}, 15),
    Case("oblique-shock, lmax 3",
         "oblique-shock --lmax=3 --p-cells=78 --probe=0.001,10 --probe=-50,10",
         {"probe_0": (2.537608e-3, 2e-7), "probe_1": (2.226793e-3, 2e-7)}),
    Case("parallel-shock, the paper's mesh", PAPER, STEADY, 3),
    Case("the same, adaptive and unscaled", "parallel-shock --mesh=paper", STEADY, 1),
    Case("parallel-shock, default mesh", "parallel-shock", STEADY, 3),
    Case("oblique-shock, defaults", "oblique-shock --probe=0.001,10 --probe=-50,10",
         {"probe_0": (3.170833e-3, 3e-7), "probe_1": (2.643037e-3, 2e-7)}, 1),
]
OPEN_FACE = math.exp(-3.5) / 3  # the paper's mesh ends 3.5 diffusion lengths behind the shock
HISTORY = {5e4: 4.557e-6, 1e5: 1.1579e-5, 2e5: 1.4565e-5}


def run(examples: Path, command: str) -> tuple[dict[str, float], float, float]:
    """Returns what the example printed, its wall time and its peak memory in MB."""
    program, *options = command.split()
    start = time.perf_counter()
    child = subprocess.Popen([str(examples / program), "--output=", *options], text=True,
                             stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert child.stdout
    lines = [line.split() for line in child.stdout]
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        sys.exit(f"{command} failed")
    return {words[0]: float(words[2]) for words in lines}, seconds, usage.ru_maxrss * 1024 / 1e6


def check(command: str, name: str, value: float, wanted: float, tolerance: float) -> None:
    if not abs(value - wanted) <= tolerance:
        sys.exit(f"{command}: {name} = {value}, but should be {wanted} within {tolerance}")


def main() -> None:
    examples = Path(sys.argv[1])
    print("| Work | Median time | Solving alone | Peak memory | Command |")
    print("| --- | --- | --- | --- | --- |")
    for case in CASES:
        times, solves = [], []
        for _ in range(case.repeats):
            printed, seconds, megabytes = run(examples, case.command)
            times.append(printed.get(case.timed, seconds))
            solves.append(printed[case.timed or "seconds"])
            for name, (wanted, tolerance) in case.expected.items():
                check(case.command, name, printed[name], wanted, tolerance)
        medians = " | ".join(f"{statistics.median(sample):.3g} s" for sample in (times, solves))
        print(f"| {case.name} | {medians} | {megabytes:.0f} MB | `{case.command}` |")
    for t, wanted in HISTORY.items():
        for command, tolerance in (("parallel-shock", 5e-4), (PAPER, OPEN_FACE + 3e-3)):
            value = run(examples, f"{command} --t-end={t} --probe=0,59.9")[0]["probe_0"] / ROOT_4PI
            print(f"{command}: f(0, 59.9) at t = {t:g} is off by {value / wanted - 1:.1e}.")
            check(command, f"f(0, 59.9) at t = {t:g}", value, wanted, tolerance * wanted)


if __name__ == "__main__":
    main()
