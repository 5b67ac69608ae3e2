"""`make bench` runs each benchmark that docs/figures.md marks; `make bench ONLY=name` runs some."""

import importlib
import re
import sys

from benchmarks import ROOT, SkippedError, filled, missed

FIGURES = ROOT / "docs" / "figures.md"

marked = re.findall(r"<!-- bench: (\w+) -->", FIGURES.read_text())
for name in sys.argv[1:] or [
    name for name in marked if name != "campaign"
]:  # `make campaign` has it
    print(f"\n## {name}", flush=True)
    try:
        text = importlib.import_module(f"benchmarks.{name}").measure()
    except SkippedError as reason:
        print(f"skipped: {reason}")
        continue
    print(text)
    FIGURES.write_text(filled(FIGURES.read_text(), f"bench: {name}", text))

if missed:
    sys.exit("Missed: " + "; ".join(missed))
