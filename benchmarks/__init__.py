"""The figures. Each module's `measure` returns Markdown, for its marked place in docs/figures.md."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Public data is read in place, and is no part of the project: docs/figures.md says where it is from.
DATA = ROOT.parent / "shared" / "data"

missed: list[str] = []


class SkippedError(Exception):
    """What the benchmark needs is not on this machine."""


def require(met: bool, target: str) -> None:
    """Notes a missed target. The figure is still written, and `make bench` fails at its end."""
    if not met:
        missed.append(target)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def filled(page: str, name: str, text: str) -> str:
    """The page with `text` between `<!-- name -->` and `<!-- end -->`."""
    place = re.compile(f"(<!-- {re.escape(name)} -->\n).*?(<!-- end -->)", re.DOTALL)
    if not place.search(page):
        raise LookupError(f"the page has no place marked <!-- {name} -->")
    return place.sub(lambda found: f"{found[1]}{text.strip()}\n{found[2]}", page)
