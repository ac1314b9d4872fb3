"""Checks that no files of lib/ depend on each other in a circle.

Usage: check_circles.py BUILD_FOLDER

A module is name.c together with name.h. It depends on the modules whose headers it includes, on
those whose symbols its objects need, and on those that its header's inline code and macros call.
"""

import json
import os
import re
import subprocess
import sys
from collections import defaultdict, deque
from pathlib import Path

LIB = Path("lib").resolve()
# For each module, those that it depends on, each with one reason.
Graph = dict[str, dict[str, str]]


def module(path: Path) -> str:
    return str(path.relative_to(LIB).with_suffix(""))


def symbols(build: Path) -> tuple[dict[str, str], list[tuple[str, str]]]:
    """The module that defines each symbol, and the pairs of a module and a symbol that it needs."""
    owners, needs = {}, []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["directory"], entry["file"]).resolve()
        if LIB not in source.parents or not entry["output"].startswith("lib" + os.sep):
            continue
        listing = subprocess.run(["nm", "-gP", build / entry["output"]],
                                 stdout=subprocess.PIPE, text=True, check=True).stdout
        for name, kind, *_ in map(str.split, listing.splitlines()):
            if kind in "Uvw":
                needs.append((module(source), name))
            else:
                owners[name] = module(source)
    return owners, needs


def called_by_header(text: str) -> set[str]:
    """The names before a bracket in macros and between braces, which leaves out prototypes."""
    text = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', " ", text, flags=re.S).replace("\\\n", " ")
    code = re.findall(r"^#define \w+(.*)", text, flags=re.M)
    depth = 0
    for piece in re.split(r"([{}])", text):
        depth += (piece == "{") - (piece == "}")
        if depth > 0:
            code.append(piece)
    return set(re.findall(r"(\w+)\(", " ".join(code)))


def dependencies(build: Path) -> Graph:
    graph: Graph = defaultdict(dict)
    owners, needs = symbols(build)
    if not owners:
        sys.exit(f"{build} holds no objects of the library")
    for path in sorted(LIB.rglob("*.[ch]")):
        text = path.read_text()
        for name in re.findall(r'^#include "(.+)"', text, flags=re.M):
            header = path.parent / name if (path.parent / name).exists() else LIB / name
            graph[module(path)][module(header.resolve())] = f"includes {name}"
        if path.suffix == ".h":
            needs += [(module(path), name) for name in sorted(called_by_header(text))]
    for user, name in needs:
        if name in owners:
            graph[user].setdefault(owners[name], f"uses {name} of {owners[name]}")
    return {user: {m: why for m, why in used.items() if m != user} for user, used in graph.items()}


def shortest_circle(graph: Graph, start: str) -> list[str]:
    """The modules on the way from `start` back to itself, or none."""
    paths, seen = deque([[start]]), {start}
    while paths:
        path = paths.popleft()
        used = graph.get(path[-1], {})
        if start in used:
            return path
        paths.extend(path + [other] for other in sorted(used.keys() - seen))
        seen.update(used)
    return []


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    graph = dependencies(Path(sys.argv[1]))
    found = (shortest_circle(graph, start) for start in sorted(graph))
    circles = {frozenset(circle): circle for circle in found if circle}
    for circle in circles.values():
        steps = zip(circle, circle[1:] + circle[:1])
        print("A circle:", "; ".join(f"{user} {graph[user][used]}" for user, used in steps))
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main())
