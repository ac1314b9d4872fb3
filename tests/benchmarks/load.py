#!/usr/bin/env python3
"""Times examples on two cores with one thread and with two, idle and beside a busy process.

Usage: load.py EXAMPLES_FOLDER [REPEATS]
"""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path

COMMANDS = ["parallel-shock", "oblique-shock --lmax=3 --p-cells=78", "gyro-advection --t-end=0.5"]
WORST_RATIO = 1.5


@contextmanager
def busy_process() -> Iterator[None]:
    child = subprocess.Popen([sys.executable, "-c", "while True: pass"])
    try:
        yield
    finally:
        child.kill()
        child.wait()


def run(examples: Path, command: str, threads: int) -> tuple[float, str]:
    """Returns the wall time and the printed results, under OpenMP's default way of waiting."""
    program, *options = command.split()
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("OMP_", "GOMP_"))}
    start = time.perf_counter()
    output = subprocess.run([examples / program, "--output=", *options], text=True, check=True,
                            env=environment | {"OMP_NUM_THREADS": str(threads)},
                            capture_output=True).stdout
    results = [line for line in output.splitlines() if not line.startswith("seconds")]
    return time.perf_counter() - start, "\n".join(results)


def medians(examples: Path, command: str, repeats: int) -> list[float]:
    runs = [run(examples, command, threads) for _ in range(repeats) for threads in (1, 2)]
    if len({results for _, results in runs}) != 1:
        sys.exit(f"the results of {command} depend on the threads")
    return [statistics.median(seconds for seconds, _ in runs[first::2]) for first in (0, 1)]


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    repeats = int(sys.argv[2]) if len(sys.argv) == 3 else 3
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    print("| Command | Other process | One thread | Two threads | Ratio |")
    print("| --- | --- | --- | --- | --- |")
    worst = 0.0
    for command in COMMANDS:
        for loaded in (False, True):
            with busy_process() if loaded else nullcontext():
                one, two = medians(Path(sys.argv[1]).resolve(), command, repeats)
            worst = max(worst, two / one)
            print(f"| `{command}` | {'busy' if loaded else 'none'} | {one:.3g} s | {two:.3g} s "
                  f"| {two / one:.2f} |", flush=True)
    if worst > WORST_RATIO:
        sys.exit(f"two threads took {worst:.2f} times as long as one; the limit is {WORST_RATIO}")


if __name__ == "__main__":
    main()
