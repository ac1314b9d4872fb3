"""Compiles and runs the manual's C, and compares what it prints. See README.md in this folder."""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from pages import ROOT, Block, Page, read_manual, report

HARNESSES = ROOT / "tests" / "manual"
WARNINGS = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter"]
MARKS = {"file", "needs", "declarations", "output", "args"}
FEATURES = {"hdf5", "mpi"}
INCLUDE = re.compile(r'^#include "([^"]+)"', re.M)
DECIMAL = re.compile(r"(-?\d+\.\d+(?:e[-+]\d+)?)")


class Fault(Exception):
    pass


@dataclass
class Tools:
    compiler: list[str]
    flags: list[str]
    features: set[str]
    mpicc: str
    mpiexec: str


@dataclass
class Program:
    origin: str
    file: str
    needs: set[str] = field(default_factory=set)
    outputs: list[Block] = field(default_factory=list)
    runs: bool = True  # or is only compiled


def needs_of(block: Block) -> set[str]:
    return set(block.marks.get("needs", "").split(",")) - {""}


def harness_of(page: Page) -> Path:
    stem = page.name.removeprefix("docs/").removesuffix(".md")
    return HARNESSES / (stem.replace("/", "-") + ".c")


def located(page: Page, block: Block) -> str:
    """The compiler's messages then point into the page."""
    return f'#line {block.line + 1} "{page.name}"\n{block.text}'


def lay_out(page: Page, folder: Path, features: set[str]) -> list[Program]:
    """Writes the page's files, and returns the programs among them in the order of the page."""
    programs: list[Program] = []
    fragments: dict[str, Block] = {}
    declarations = []
    harness = Program(harness_of(page).relative_to(ROOT).as_posix(), "harness.c")
    latest = None
    count = 0
    for block in page.blocks:
        origin = f"{page.name}:{block.line}"
        if unknown := (set(block.marks) - MARKS) | (needs_of(block) - FEATURES):
            raise Fault(f"{origin}: unknown mark {', '.join(sorted(unknown))}")
        if "output" in block.marks:
            if not latest:
                raise Fault(f"{origin}: no C block precedes this output")
            latest.outputs.append(block)
        elif block.language != "c":
            if "file" in block.marks:
                (folder / block.marks["file"]).write_text(block.text, "utf-8")
        elif "declarations" in block.marks:
            declarations += [located(page, block)] if needs_of(block) <= features else []
        else:
            count += 1
            file = block.marks.get("file", f"block{count}.c")
            (folder / file).write_text(located(page, block), "utf-8")
            if re.search(r"^int main\(", block.text, re.M):
                latest = Program(origin, file, needs_of(block))
                programs.append(latest)
            else:
                latest = harness
                fragments[file] = block

    if harness_of(page).exists():
        (folder / harness.file).write_text(harness_of(page).read_text("utf-8"), "utf-8")
        programs.append(harness)
    elif harness.outputs:
        raise Fault(f"{page.name}:{harness.outputs[0].line}: this output needs {harness.origin}")
    unused = dict(fragments)
    for program in programs:
        for file in set(INCLUDE.findall((folder / program.file).read_text("utf-8"))) & {*fragments}:
            program.needs |= needs_of(fragments[file])
            unused.pop(file, None)
    for file, block in unused.items():
        raise Fault(f'{page.name}:{block.line}: nothing runs this block; #include "{file}" '
                    f"in {harness.origin}")

    if declarations:
        headers = ["stdbool.h", "stdint.h"] + (["mpi.h"] if "mpi" in features else [])
        lines = [f"#include <{name}>\n" for name in headers] + declarations
        (folder / "declarations.c").write_text("".join(lines), "utf-8")
        programs.append(Program(page.name, "declarations.c", features & {"mpi"}, runs=False))
    return programs


def agree(stated: str, printed: str) -> bool:
    """Decimals may differ by one in the last stated digit, since processors round differently."""
    ours, theirs = DECIMAL.split(stated), DECIMAL.split(printed)
    if len(ours) != len(theirs):
        return False
    for a, b in zip(map(Decimal, ours[1::2]), map(Decimal, theirs[1::2])):
        if abs(a - b) > Decimal(1).scaleb(int(a.as_tuple().exponent)):
            return False
    return [words.split() for words in ours[::2]] == [words.split() for words in theirs[::2]]


def call(command: list[str], folder: Path, origin: str) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise Fault(f"{origin}: {shlex.join(command)} ended with status {done.returncode}\n"
                    f"{done.stdout}{done.stderr}")
    return done.stdout


def run(program: Program, folder: Path, tools: Tools) -> None:
    parallel = "mpi" in program.needs
    binary = "./" + Path(program.file).stem
    compiler = [tools.mpicc] if parallel else tools.compiler
    if not program.runs:
        call([*compiler, *WARNINGS, "-fsyntax-only", program.file], folder, program.origin)
        return
    call([*compiler, *WARNINGS, program.file, "-o", binary, *tools.flags], folder, program.origin)
    command = [tools.mpiexec, "-n", "2", binary] if parallel else [binary]
    if not program.outputs:
        call(command, folder, program.origin)
    for output in program.outputs:
        printed = call(command + output.marks.get("args", "").split(), folder, program.origin)
        if not agree(output.text, printed):
            raise Fault(f"{program.origin}: line {output.line} of the page states\n{output.text}"
                        f"but the program prints\n{printed}")


def check_page(page: Page, tools: Tools) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        try:
            for program in lay_out(page, Path(folder), tools.features):
                if missing := program.needs - tools.features:
                    print(f"skipped {program.origin}, which needs {', '.join(sorted(missing))}")
                else:
                    run(program, Path(folder), tools)
                    print(f"passed {program.origin}")
        except Fault as fault:
            yield str(fault)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", required=True, help="the command, as a shell would read it")
    parser.add_argument("--package", required=True, help="the build's pkg-config file")
    parser.add_argument("--flag", action="append", default=[], help="a further compiler flag")
    parser.add_argument("--feature", action="append", default=[], choices=sorted(FEATURES))
    parser.add_argument("--mpicc", default="mpicc")
    parser.add_argument("--mpiexec", default="mpiexec")
    parser.add_argument("pages", nargs="*", help="such as docs/tutorial.md; all by default")
    options = parser.parse_args()

    query = ["pkg-config", "--cflags", "--libs", options.package]
    flags = shlex.split(subprocess.check_output(query, encoding="utf-8"))
    flags += [f"-Wl,-rpath,{flag[2:]}" for flag in flags if flag.startswith("-L")]
    tools = Tools(shlex.split(options.compiler), [*flags, "-lm", *options.flag],
                  set(options.feature), options.mpicc, options.mpiexec)

    manual = read_manual()
    strays = set(HARNESSES.glob("*.c")) - {harness_of(page) for page in manual}
    faults = [f"{path.relative_to(ROOT)} belongs to no page" for path in sorted(strays)]
    faults += [f"{name} is no page" for name in {*options.pages} - {page.name for page in manual}]
    for page in manual:
        if page.name in options.pages or not options.pages:
            faults += check_page(page, tools)
    return report(faults)


if __name__ == "__main__":
    sys.exit(main())
