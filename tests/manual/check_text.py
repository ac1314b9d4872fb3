"""Checks the manual's links, names and paths, and that the API reference follows the headers."""

import re
import runpy
import sys
from collections.abc import Iterator
from urllib.parse import unquote

from pages import ROOT, Page, read_manual, read_page, report

LINK = re.compile(r"""\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)|(?:src|href)="([^"]+)""", re.M)
NAME = re.compile(r"\b(?:sapphire|SAPPHIRE)_(?!\d)\w*")
SOURCE_PATH = re.compile(r"`((?:lib|include|tests|examples|docs|\.ci)/[\w./-]*)`")
# These look like the API's names, but belong to build files.
OTHER_NAMES = {"sapphire_dep"}


def header_code() -> str:
    text = "".join(path.read_text("utf-8") for path in ROOT.glob("include/sapphire/*.h"))
    return re.sub(r"/\*.*?\*/", "", text, flags=re.S)


def anchors(page: Page) -> set[str]:
    titles = re.findall(r"^#+ +(.*)", page.prose, re.M)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


def links(page: Page) -> list[str]:
    targets = ("".join(groups) for groups in LINK.findall(re.sub(r"`[^`]*`", "", page.prose)))
    return [unquote(target) for target in targets if not re.match(r"[a-z]+:", target)]


def check_links(page: Page) -> Iterator[str]:
    for link in sorted(set(links(page))):
        file, _, anchor = link.partition("#")
        target = page.path.parent / file if file else page.path
        if not target.exists():
            yield f"{page.name}: the link {link} leads to no file"
        elif anchor and target.suffix == ".md":
            if anchor not in anchors(read_page(target) if file else page):
                yield f"{page.name}: the link {link} leads to no heading"
    for path in sorted(set(SOURCE_PATH.findall(page.prose))):
        if not (ROOT / path).exists():
            yield f"{page.name}: there is no {path}"


def check_names(page: Page, declared: set[str]) -> Iterator[str]:
    """A name that ends in an underscore stands for those that begin with it."""
    for name in sorted(set(NAME.findall(page.text)) - declared - OTHER_NAMES):
        is_stem = name.endswith("_") and any(other.startswith(name) for other in declared)
        is_anchor = f"(#{name})" in page.text and name.upper() in declared
        if not is_stem and not is_anchor:
            yield f"{page.name}: no public header declares {name}"


def check_readme() -> Iterator[str]:
    readme = read_page(ROOT / "README.md")
    drivers = [block.text for block in readme.blocks if block.language == "c"]
    if drivers[:1] != [(ROOT / "examples" / "quickstart.c").read_text("utf-8")]:
        yield "README.md: its driver differs from examples/quickstart.c"
    for path in sorted(ROOT.glob("docs/*.md")):
        if f"docs/{path.name}" not in links(readme):
            yield f"README.md: it does not list docs/{path.name}"


def check_reference(code: str) -> Iterator[str]:
    reference = read_page(ROOT / "docs" / "api.md")
    if reference.text != runpy.run_path(str(ROOT / "docs" / "make_reference.py"))["render"]():
        yield "docs/api.md is out of date; run docs/make_reference.py"
    for function in sorted(set(re.findall(r"\b(sapphire_\w+)\(", code)) - anchors(reference)):
        yield f"docs/api.md has no entry for {function}"


def main() -> int:
    code = header_code()
    declared = set(NAME.findall(code))
    faults = [*check_readme(), *check_reference(code)]
    for page in read_manual():
        faults += [*check_links(page), *check_names(page, declared)]
    return report(faults)


if __name__ == "__main__":
    sys.exit(main())
