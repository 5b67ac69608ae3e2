import re
from pathlib import Path

from crossbuck.site.library import shipped

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_in_the_manual_leads_somewhere():
    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text()):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, link))
    assert broken == []


def test_all_the_evidence_that_the_safety_page_names_exists():
    rows = [line.split("|") for line in (ROOT / "docs" / "safety.md").read_text().splitlines()]
    named = {name for row in rows if len(row) == 6 for name in re.findall(r"`([^`]+)`", row[3])}
    tests = {
        name
        for path in ROOT.glob("tests/**/*.py")
        for name in re.findall(r"def (test_\w+)", path.read_text())
    }
    scenarios = {path.stem for path in shipped().values()}
    assert len(named) > 15
    assert {name for name in named - tests - scenarios if not (ROOT / name).exists()} == set()
