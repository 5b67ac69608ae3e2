import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def test_the_reference_tables_in_the_docs_are_current():
    reference = runpy.run_path(str(ROOT / "tools" / "reference.py"))
    assert list(reference["stale_pages"]()) == [], "run `make docs`"
    docs = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert all(f"<!-- reference: {name} -->" in docs for name in reference["TABLES"])
