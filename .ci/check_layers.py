"""Checks that each layer includes only earlier layers, and none that it must not know."""

import re
import sys
from pathlib import Path

LAYERS = Path("lib/layers.txt").read_text().split()
UNKNOWN = {
    "mesh": {"expansion"},
    "ode": {"expansion", "mesh", "model"},
    "integrator": {"expansion", "mesh", "model"},
    "space": {"integrator"},
    "forms": {"integrator", "terms"},
    "terms": {"integrator"},
    "operator": {"integrator"},
    "io": {"solve", "integrator", "adapt", "host"},
}
# Headers that a layer must not include, as patterns. A term knows nothing of vectors or ranks, and
# the operator and the solvers know no term by name.
ANY_TERM = r"terms/(?!term\.h).*"
BARRED = {"terms": r"base/(simd|team)\.h", "operator": ANY_TERM, "solve": ANY_TERM}
# Public headers that are not named after their layer. sapphire.h holds all layers down to io.
OTHER_HEADERS = {"dg": "space", "table": "io", "sapphire": "io"}
INCLUDE = re.compile(r'#include (?:"(\w+)/|<sapphire/(\w+)\.h)')


def faults(path: Path, layer: str) -> list[str]:
    allowed = set(LAYERS[: LAYERS.index(layer) + 1]) - UNKNOWN.get(layer, set())
    text = path.read_text()
    found = INCLUDE.findall(text)
    included = {private or OTHER_HEADERS.get(public, public) for private, public in found}
    wrong = sorted(included - allowed)
    if layer in BARRED:
        wrong += [match[1] for match in re.finditer(f'#include "({BARRED[layer]})"', text)]
    return [f"{path}: {layer} must not include {other}" for other in wrong]


def main() -> int:
    found = [f for path in Path("lib").glob("*/**/*.[ch]") for f in faults(path, path.parts[1])]
    for header in Path("include/sapphire").glob("*.h"):
        if header.stem != "sapphire":
            found += faults(header, OTHER_HEADERS.get(header.stem, header.stem))
    for path in Path("examples").rglob("*.[ch]*"):
        private = [name for name, _ in INCLUDE.findall(path.read_text()) if name in LAYERS]
        found += [f"{path}: examples must not include lib/{name}" for name in private]
    print("\n".join(found), end="\n" if found else "")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
