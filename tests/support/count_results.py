"""Prints "N passed, N failed" for a Meson test log, counting each of Check's tests."""

import json
import re
import sys
from pathlib import Path

SUMMARY = re.compile(r"Checks: (\d+), Failures: (\d+), Errors: (\d+)")


def count(result: str, output: str) -> tuple[int, int]:
    """A program without Check's summary is one test; a failed program is at least one failure."""
    summary = SUMMARY.search(output)
    total, failures, errors = map(int, summary.groups()) if summary else (1, 0, 0)
    failed = max(failures + errors, int(result != "OK"))
    return total - failed, failed


def main() -> None:
    runs = [json.loads(line) for line in Path(sys.argv[1]).read_text().splitlines()]
    counts = [count(r["result"], r.get("stdout", "")) for r in runs if r["result"] != "SKIP"]
    print(f"{sum(c[0] for c in counts)} passed, {sum(c[1] for c in counts)} failed")


if __name__ == "__main__":
    main()
