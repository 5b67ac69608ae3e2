"""The `crossbuck` command. Each subcommand loads what it needs when it runs, so help is instant."""

import os
import sys
from typing import Annotated

import typer

from crossbuck.cli import bench, boards, campaign, init, link, plan, run, unit
from crossbuck.errors import CrossbuckError, InputError, printable
from crossbuck_fw import VERSION

app = typer.Typer(
    help="Tools for the Crossbuck crossing predictor. It is not certified for service.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(init.init)
app.command()(run.simulate)
app.command()(run.replay)
app.command()(plan.plan)
app.command()(plan.check)
app.command()(campaign.campaign)
app.command()(bench.emulate)
app.command()(bench.rig)
app.add_typer(unit.config, name="config")
app.command()(unit.calibrate)
app.command()(unit.monitor)
app.command()(unit.history)
app.command()(link.link)
app.command()(boards.image)
app.command()(boards.flash)
app.command()(boards.devices)
app.command()(boards.selftest)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"crossbuck {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the release.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # The matrices here are small, and a BLAS thread pool only spins on them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app()
    except CrossbuckError as error:
        print(printable(error), file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        print(
            printable(f"{error.filename or 'crossbuck'}: {error.strerror or error}."),
            file=sys.stderr,
        )
        sys.exit(InputError.exit_status)
