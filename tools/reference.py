"""`make docs`: rewrites the marked tables in docs/ from the firmware's own declarations."""

import re
import sys
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from benchmarks import ROOT, filled, table
from crossbuck.device import attendant
from crossbuck.site.library import shipped
from crossbuck_fw import faults
from crossbuck_fw.service.checks import APPROACH_TABLE
from crossbuck_fw.service.commands import HELP
from crossbuck_fw.service.declared import DECLARED


def _code(text: str) -> str:
    return "`" + text.strip().replace("|", "\\|") + "`"


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def settings() -> str:
    """Numbered copies of a setting, such as dax1_offset to dax6_offset, share a row."""
    families: dict[tuple[str, str, str, str], list[str]] = {}
    for each in DECLARED:
        alike = re.sub(r"\d+", "N", each.name), each.allowed(), each.show(each.default), each.about
        families.setdefault(alike, []).append(_code(each.name))
    rows = [
        (" to ".join(names[:1] + names[1:][-1:]), *family[1:]) for family, names in families.items()
    ]
    return table(("Setting", "Values", "Default", "Meaning"), rows)


def commands() -> str:
    rows = [(_code(f"{words} {takes}"), _sentence(does)) for words, takes, does in HELP]
    return table(("Command", "What it does"), rows)


def fault_names() -> str:
    rows = [(_code(name), _sentence(meaning)) for name, meaning in faults.DECLARED]
    return table(("Fault", "Meaning"), rows)


def standard_suite() -> str:
    rows = [
        (_code(path.stem), path.read_text(encoding="utf-8").splitlines()[0].lstrip("# "))
        for name, path in shipped().items()
        if name.startswith("standard/")
    ]
    return table(("Scenario", "What it shows"), rows)


def approaches() -> str:
    longest = [f"Longest on {ballast} ohm·kft" for ballast in (2, 4, 6)]
    return table(("Carrier (Hz)", "Shortest (ft)", *longest), APPROACH_TABLE)


TABLES: dict[str, Callable[[], str]] = {
    "approaches": approaches,
    "settings": settings,
    "commands": commands,
    "faults": fault_names,
    "standard": standard_suite,
    "emulate": lambda: f"```\n{attendant.HELP}\n```",
}


def current(page: str) -> str:
    for name in re.findall(r"<!-- reference: (\w+) -->", page):
        page = filled(page, f"reference: {name}", TABLES[name]())
    return page


def stale_pages() -> dict[Path, str]:
    """Each page that is out of date, with what it should say."""
    pages = {path: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}
    return {path: current(page) for path, page in pages.items() if current(page) != page}


if __name__ == "__main__":
    for path, page in stale_pages().items():
        path.write_text(page, encoding="utf-8")
        print(f"rewrote {path.relative_to(ROOT)}")
