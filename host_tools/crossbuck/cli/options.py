"""Options and behaviour that several commands share."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crossbuck.errors import notice

if TYPE_CHECKING:
    from crossbuck.site.scenario import Scenario


class Target(StrEnum):
    HOST = "host"
    MICROPYTHON = "micropython"
    PICO = "pico"
    ESP32 = "esp32"
    ESP32S3 = "esp32s3"


TargetOption = Annotated[
    Target, typer.Option(case_sensitive=False, help="What the firmware runs on.")
]
JsonOption = Annotated[
    bool, typer.Option("--json", help="One JSON object a line, in place of the table.")
]
PlotOption = Annotated[
    Path | None, typer.Option(help="Draw it to this .png, .svg or .pdf.", metavar="FILE")
]
CrossingOption = Annotated[
    str | None, typer.Option(help="Which of the site's crossings.", metavar="NAME")
]
PortOption = Annotated[
    str | None,
    typer.Option(
        "--port",
        envvar="CROSSBUCK_PORT",
        help="The unit's serial port. Without it, the one board that is plugged in.",
        metavar="PORT",
    ),
]


def load(path: Path) -> "Scenario":
    """Reads a site or scenario, by its path or shipped name, and says which checks it could not make."""
    from crossbuck.site import library
    from crossbuck.site.load import load_scenario

    scenario = load_scenario(library.find(path))
    for text in scenario.notices:
        notice(text)
    return scenario


@contextmanager
def progress(doing: str, total: float) -> Iterator[Callable[[float], None]]:
    """A bar on standard error, if that is a terminal, which appears once the work has taken a second."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    bar = Progress(console=console, transient=True, redirect_stdout=False)
    task, due = bar.add_task(doing, total=total), time.monotonic() + 1

    def advance_to(done: float) -> None:
        nonlocal due
        if console.is_terminal and time.monotonic() > due:
            due = time.monotonic() + 0.1
            bar.start()
            bar.update(task, completed=done)

    try:
        yield advance_to
    finally:
        if bar.live.is_started:
            bar.stop()
