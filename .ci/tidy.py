"""Runs clang-tidy once on each source file of a build directory, on all cores."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def passes(database: str, entry: dict[str, str]) -> bool:
    source = os.path.normpath(Path(entry["directory"], entry["file"]))
    run = subprocess.run(["clang-tidy", "--quiet", "-p", database, source],
                         capture_output=True, text=True)
    if run.returncode != 0:
        print(run.stdout or run.stderr, flush=True)
    return run.returncode == 0


def main() -> int:
    commands = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    # A kernel is compiled once per instruction set; the last of them stands for all.
    entries = list({c["file"]: c for c in commands if c["file"].startswith("../")}.values())
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(os.cpu_count()) as pool:
        Path(database, "compile_commands.json").write_text(json.dumps(entries))
        results = list(pool.map(lambda entry: passes(database, entry), entries))
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
