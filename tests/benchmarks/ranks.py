#!/usr/bin/env python3
"""Ranks against threads; memory, iterations and traffic by rank count; and a model from those.

Usage: ranks.py LAUNCHER RANKS_PROGRAM OBLIQUE_SHOCK
"""

import math
import os
import subprocess
import sys

PROBLEMS = ["RK4 step, xy", "RK4 step, xyz and p", "steady planar shock", "steady corrugated shock"]
COUNTS = [1, 2, 4, 8]
LATENCY, BANDWIDTH = 2e-6, 1e9  # assumed: seconds per message, and bytes per second and rank

Results = dict[str, float]


def run(ranks: int, threads: int, command: list[str]) -> Results:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads),
                                "OMPI_MCA_hwloc_base_binding_policy": "none",
                                "OMPI_MCA_mpi_yield_when_idle": str(int(ranks > 2))}
    text = subprocess.run([sys.argv[1], "-n", str(ranks), *command], env=environment, check=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True).stdout
    return {words[0]: float(words[2]) for words in map(str.split, text.splitlines())}


def solve(problem: int, ranks: int, threads: int = 1, rounds: int = 1) -> Results:
    return run(ranks, threads, [sys.argv[2], str(problem), str(rounds)])


def fastest(runs: list[Results]) -> Results:
    return min(runs, key=lambda results: results["seconds"])


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print()


def compare_with_threads() -> float:
    """Returns the seconds that one rank takes per unknown and step in four dimensions."""
    rows = []
    costs = []
    for problem, name in enumerate(PROBLEMS):
        # They take turns, so that a slow spell of the machine falls on both.
        turns = [(solve(problem, 1, 2, 2), solve(problem, 2, 1, 2)) for _ in range(4)]
        threads, ranks = (fastest([turn[i] for turn in turns]) for i in range(2))
        if not math.isclose(threads["particles"], ranks["particles"], rel_tol=1e-7):
            sys.exit(f"{name}: ranks and threads disagree")
        costs.append(2 * ranks["seconds"] / ranks["unknowns"])
        rows.append([name, f"{ranks['unknowns'] / 1e6:.3g} M", f"{threads['seconds']:.3g} s",
                     f"{ranks['seconds']:.3g} s",
                     f"{100 * threads['seconds'] / ranks['seconds']:.0f} %"])
    print_table(["Work", "Unknowns", "Two threads", "Two ranks", "Speed of ranks"], rows)
    return costs[1]


def count_by_ranks() -> Results:
    """Returns the step in four dimensions on the most ranks."""
    runs = [[solve(problem, ranks) for ranks in COUNTS] for problem in range(len(PROBLEMS))]
    oblique = [run(ranks, 1, [sys.argv[3], "--lmax=3", "--p-cells=78", "--output="])
               for ranks in COUNTS]
    rows = [[f"{name}: MB per rank", *(f"{r['megabytes']:.0f}" for r in results)]
            for name, results in zip(PROBLEMS, runs)]
    rows += [[f"{name} shock: iterations", *(f"{r['iterations']:.0f}" for r in results)]
             for name, results in [("oblique", oblique), ("corrugated", runs[3])]]
    print_table(["Ranks", *map(str, COUNTS)], rows)
    print_table(["Reductions, messages and MB sent", *(f"{n} ranks" for n in COUNTS[1:])],
                [[name, *(f"{r['reductions']:.0f}, {r['messages']:.0f}, {r['bytes'] / 1e6:.3g}"
                          for r in results[1:])] for name, results in zip(PROBLEMS, runs)])
    return runs[1][-1]


def print_model(cost: float, measured: Results) -> None:
    """The measured boxes have 8^3 cells and six shared faces. The model's mesh has 128^3."""
    rows = []
    for ranks in [8, 64, 512, 4096, 32768]:
        side = 128 / ranks ** (1 / 3) / 8
        work = cost * measured["unknowns"] / COUNTS[-1] * side**3
        halo = measured["messages"] * LATENCY + measured["bytes"] * side**2 / BANDWIDTH
        meetings = measured["reductions"] * 2 * math.log2(ranks) * LATENCY
        rows.append([str(ranks), f"{8 * side:.0f}³", *(f"{float(f'{1e3 * t:.3g}'):g} ms"
                                                       for t in (work, halo, meetings)),
                     f"{100 * work / (work + halo + meetings):.0f} %"])
    print_table(["Ranks", "Cells per box", "Work", "Traces", "Reductions", "Efficiency"], rows)


if __name__ == "__main__":
    print_model(compare_with_threads(), count_by_ranks())
