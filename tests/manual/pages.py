"""The manual's pages, split into prose and fenced blocks."""

import re
import shlex
import textwrap
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^[ \t]*(`{3,}|~{3,})([^\n`]*)\n(.*?)^[ \t]*\1[ \t]*$", re.M | re.S)


@dataclass
class Block:
    line: int  # of the opening fence
    language: str
    marks: dict[str, str]  # the words after the language, as `key` or `key=value`
    text: str


@dataclass
class Page:
    path: Path
    text: str
    prose: str
    blocks: list[Block]

    @property
    def name(self) -> str:
        return self.path.relative_to(ROOT).as_posix()


def read_page(path: Path) -> Page:
    text = path.read_text("utf-8")
    blocks = []
    for fence in FENCE.finditer(text):
        language, *words = shlex.split(fence[2]) or [""]
        marks = {key: value for key, _, value in (word.partition("=") for word in words)}
        line = text.count("\n", 0, fence.start()) + 1
        blocks.append(Block(line, language.lower(), marks, textwrap.dedent(fence[3])))
    return Page(path, text, FENCE.sub("", text), blocks)


def read_manual() -> list[Page]:
    paths = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]
    return [read_page(path) for path in paths]


def report(faults: list[str]) -> int:
    """Prints the faults, and returns the exit status."""
    for fault in faults:
        print(fault)
    return 1 if faults else 0
