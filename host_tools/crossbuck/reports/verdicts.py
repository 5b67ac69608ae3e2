"""Expectations and how they came out, for people."""

from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from crossbuck.errors import printable
from crossbuck.rig.judge import Verdict


def print_verdicts(verdicts: Sequence[Verdict], to_stderr: bool = False) -> None:
    console = Console(stderr=to_stderr, soft_wrap=True)
    for verdict in verdicts:
        mark = ("FAILED  ", "bold red") if verdict.failure else ("held    ", "green")
        instead = verdict.failure and f": {verdict.failure}"
        console.print(Text.assemble(mark, printable(verdict.expected + instead)))
