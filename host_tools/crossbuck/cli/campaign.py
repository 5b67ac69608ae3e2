"""`campaign`: seeded random sites, trains and faults."""

import math
import sys
from pathlib import Path
from typing import Annotated

import typer

from crossbuck.cli.options import PlotOption, progress
from crossbuck.errors import notice

_STEPS = 20  # lines of progress, where there is no terminal to draw a bar on


def campaign(
    folder: Annotated[
        Path, typer.Argument(help="For outcomes and failures. Give it again to resume.")
    ] = Path("campaign"),
    moves: Annotated[int, typer.Option(min=0, max=10_000_000, help="Random train moves.")] = 200,
    quiet_days: Annotated[
        float, typer.Option(min=0, max=3650, help="Days of weather and hum, with no train.")
    ] = 0,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same trials.")] = 0,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Local processes; one a core by default.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="Run on this Dask scheduler.", metavar="ADDRESS")
    ] = None,
    plot: PlotOption = None,
) -> None:
    """Run random moves in bulk. Exits 1 if any was an activation failure."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    from crossbuck.campaign import runner, summary
    from crossbuck.campaign.envelope import EDITION, QUIET_HOURS

    if plot:
        from crossbuck.reports.figure import check_plot_path

        check_plot_path(plot)
    ledger = runner.Ledger(folder, seed)
    numbers = list(range(-math.ceil(quiet_days * 24 / QUIET_HOURS), moves))
    left = [number for number in numbers if number not in ledger.outcomes]
    if len(left) < len(numbers):
        notice(
            f"{folder}: resuming, with {len(numbers) - len(left)} of {len(numbers)} trials done."
        )
    if ledger.edition < EDITION:
        notice(
            f"{folder}: keeps the narrower envelope that it was begun on. A new folder is wider."
        )
    trials = (
        runner.on_dask(seed, left, scheduler, ledger.edition)
        if scheduler
        else runner.on_processes(seed, left, jobs, ledger.edition)
    )
    with progress("Running trials", len(left)) as advance_to:
        for done, outcome in enumerate(trials if left else (), 1):
            ledger.add(outcome)
            advance_to(done)
            is_a_step = done * _STEPS % len(left) < _STEPS
            if is_a_step and not sys.stderr.isatty():
                notice(f"{done} of {len(left)} trials done.")

    total = summary.Summary([ledger.outcomes[number] for number in numbers])
    table = Table(*summary.HEADINGS, box=box.SIMPLE_HEAD)
    for row in summary.rows(total.outcomes):
        table.add_row(*row)
    console = Console(highlight=False)
    (console if console.is_terminal else Console(width=130)).print(table)
    if total.failures or total.false_activations:
        notice(f"each failure is saved in {folder}, as a scenario that reproduces it.")
    if plot:
        from crossbuck.reports.campaign_plot import plot_campaign

        plot_campaign(plot, total)
    if total.failures:
        raise typer.Exit(1)
