#!/usr/bin/env python3
"""Writes docs/api.md from the public headers. Run it after changing one of them."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "api.md"
# The order of first use, in which each header also follows those that it includes.
ORDER = "base mesh model dg ode integrator solve analysis adapt io table host expansion mpi".split()

INTRODUCTION = """\
# API reference

<!-- docs/make_reference.py writes this page from the headers. Edit those. -->

`#include <sapphire/sapphire.h>` declares all of this but `sapphire/mpi.h`, in C or C++. A call that
can fail returns a [`sapphire_status`](#sapphire_status), which is 0 on success. Handles keep alive
what they need, so they can be destroyed in any order, and destroying NULL does nothing. Values are
in [the library's units](equation.md#units) unless a call says otherwise.
"""

SCAFFOLDING = re.compile(
    r"^#ifdef __cplusplus\n.*?^#endif\n|^#ifndef (\w+)\n#define \1\n|^#include.*?\n|^#endif\s*\Z",
    re.M | re.S,
)
COMMENT = re.compile(r"/\*.*?\*/", re.S)
DOC_COMMENT = re.compile(r"\s*/\*\*(.*?)\*/\n", re.S)
# A run of macros, or all up to a semicolon that is outside comments and braces.
DECLARATION = re.compile(r"\s*((?:#define[^\n]*\n)+|(?:/\*.*?\*/|\{.*?\n\}|[^;#])+?;)", re.S)
NAME_PATTERNS = (r"#define (\w+)", r"\(\*(\w+)\)\(", r"(\w+)\(", r"(\w+);")


@dataclass
class Entry:
    name: str
    comment: str
    code: str


@dataclass
class Header:
    name: str
    comment: str
    entries: list[Entry]


def split_comment(text: str) -> tuple[str, str]:
    """The words of a leading doc comment, if there is one, and what follows it."""
    found = DOC_COMMENT.match(text)
    if not found:
        return "", text
    return re.sub(r"(?m)^ \*( |$)", "", found[1]).strip(), text[found.end():]


def name_of(code: str) -> str:
    bare = COMMENT.sub("", code)
    return next(found[1] for pattern in NAME_PATTERNS if (found := re.search(pattern, bare)))


def read_header(name: str) -> Header:
    summary, text = split_comment((ROOT / "include" / "sapphire" / f"{name}.h").read_text("utf-8"))
    text = SCAFFOLDING.sub("", text)
    entries = []
    while text.strip():
        comment, text = split_comment(text)
        found = DECLARATION.match(text)
        if not found:
            raise SystemExit(f"{name}.h: cannot read the declaration at {text.strip()[:60]!r}")
        entries.append(Entry(name_of(found[1]), comment, found[1].strip()))
        text = text[found.end():]
    return Header(name, summary, entries)


def to_markdown(comment: str, known: set[str]) -> str:
    """Links names and pages, and keeps formulas from being read as markup."""

    def convert(found: re.Match[str]) -> str:
        if found["name"] in known:
            return f"[`{found[0]}`](#{found['name'].lower()})"
        if found["name"]:
            return f"`{found[0]}`"
        if found["page"]:
            return f"[{found['page']}]({found['page']})"
        return "\\" + found[0] if found["markup"] else found[0]

    return re.sub(
        r"`[^`]*`|\b(?P<name>(?:sapphire|SAPPHIRE)_\w+)(?:\(\))?|docs/(?P<page>[\w/-]+\.md)"
        r"|(?P<markup>\*|<(?=\w)|^[-+>#])",
        convert,
        comment,
        flags=re.M,
    )


def render() -> str:
    present = {path.stem for path in (ROOT / "include" / "sapphire").glob("*.h")} - {"sapphire"}
    headers = [read_header(name) for name in ORDER + sorted(present - set(ORDER))]
    known = {entry.name for header in headers for entry in header.entries}
    contents = ["| Header | Subject |", "| --- | --- |"]
    sections = []
    for header in headers:
        subject = re.split(r"\.\s", header.comment + " ")[0].replace("\n", " ")
        contents.append(f"| [`sapphire/{header.name}.h`](#sapphire{header.name}h) | {subject} |")
        sections += [f"## sapphire/{header.name}.h", to_markdown(header.comment, known)]
        fence = "```c declarations" + (" needs=mpi" if header.name == "mpi" else "")
        for entry in header.entries:
            sections += [f"### {entry.name}", f"{fence}\n{entry.code}\n```"]
            sections += [to_markdown(entry.comment, known)] if entry.comment else []
    return "\n\n".join([INTRODUCTION.strip(), "\n".join(contents), *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(render(), "utf-8")
