"""A rig's outcomes, as a table and as JUnit XML."""

from collections.abc import Sequence
from pathlib import Path
from xml.etree import ElementTree

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from crossbuck.errors import printable
from crossbuck.rig.suite import Outcome

_STYLES = {"passed": "green", "skipped": "yellow", "FAILED": "bold red", "ERROR": "bold red"}


def _result(outcome: Outcome) -> str:
    if outcome.error or outcome.failures:
        return "ERROR" if outcome.error else "FAILED"
    return "skipped" if outcome.skipped else "passed"


def print_outcomes(outcomes: Sequence[Outcome]) -> None:
    table = Table("Scenario", "Result", "Held", "Warning (s)", box=box.SIMPLE_HEAD)
    notes = []
    for outcome in outcomes:
        name, result, times = printable(outcome.name), _result(outcome), outcome.warning_times
        count = len(outcome.verdicts)
        span = sorted({min(times), max(times)}) if times else []
        table.add_row(
            Text(name),
            Text(result, _STYLES[result]),
            f"{count - len(outcome.failures)} of {count}" if count else "",
            " to ".join(f"{seconds:.1f}" for seconds in span),
        )
        notes += [f'{name}: expected "{v.expected}", but {v.failure}.' for v in outcome.failures]
        notes += [f"{name}: skipped, because {outcome.skipped}."] * bool(outcome.skipped)
    Console().print(table)
    results = [_result(outcome) for outcome in outcomes]
    counts = [f"{results.count(each)} {each.lower()}" for each in _STYLES if each in results]
    print(printable("\n".join([*notes, ", ".join(counts) + "."])))


def write_junit(path: Path, played_on: str, outcomes: Sequence[Outcome]) -> None:
    """A suite for each scenario, and a case for each expectation."""
    root = ElementTree.Element("testsuites", name=printable(f"crossbuck rig on {played_on}"))
    for outcome in outcomes:
        name = printable(outcome.name)
        suite = ElementTree.SubElement(root, "testsuite", name=name, time=f"{outcome.seconds:.3f}")
        cases = [(v.expected, "failure", v.failure) for v in outcome.verdicts] or [
            (name, "error" if outcome.error else "skipped", outcome.error or outcome.skipped)
        ]
        for expected, kind, message in cases:
            case = ElementTree.SubElement(
                suite, "testcase", classname=name, name=printable(expected)
            )
            if message:
                ElementTree.SubElement(case, kind, message=printable(message))
        log = ElementTree.SubElement(suite, "system-out")
        log.text = "\n".join(record.json() for record in outcome.records)
    for element in (root, *root):
        for count, tag in (
            ("tests", "testcase"),
            ("failures", "failure"),
            ("errors", "error"),
            ("skipped", "skipped"),
        ):
            element.set(count, str(len(element.findall(f".//{tag}"))))
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, encoding="utf-8", xml_declaration=True)
