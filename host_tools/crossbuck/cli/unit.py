"""`config`, `calibrate`, `monitor` and `history`: the commands for a unit on a serial port."""

import json as json_text
from collections.abc import Iterator
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crossbuck.cli.options import CrossingOption, JsonOption, PlotOption, PortOption, load
from crossbuck.errors import InputError, printable

if TYPE_CHECKING:
    from crossbuck.device.client import Client
    from crossbuck.rig.station import Report

config = typer.Typer(help="A unit's settings, against a site file.", no_args_is_help=True)
SiteArgument = Annotated[Path, typer.Argument(help="The site file.")]


class Step(StrEnum):
    CLEAR = "clear"
    END = "end"
    HALF = "half"
    ISLAND = "island"
    SAVE = "save"
    FORGET = "forget"


@config.command()
def push(site: SiteArgument, port: PortOption = None, crossing: CrossingOption = None) -> None:
    """Give the unit the site's settings, and read them back."""
    from crossbuck.device import config
    from crossbuck.device.client import connect

    loaded = load(site)
    with connect(port) as client:
        held = config.read(client)
        settings = config.crossing_for(loaded, crossing, held).settings
        if held.check_number and not config.differences(held, settings):
            print(f"The unit already has these settings; the check number is {held.check_number}.")
            return
        for line in config.push(client, held, settings):
            if not line.startswith("note:"):  # loading the site has given the same notes
                print(printable(line))


@config.command()
def pull(
    port: PortOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="A new file to write.", metavar="SITE")
    ] = None,
) -> None:
    """Print the unit's settings as a site file."""
    from crossbuck.device import config
    from crossbuck.device.client import connect

    if output and output.exists():
        raise InputError(
            f"{output}: exists already. Name a new file, or compare with `config diff`."
        )
    with connect(port) as client:
        text = config.as_site_file(client, config.read_saved(client))
    if output:
        output.write_text(text, encoding="utf-8")
    else:
        print(text, end="")


@config.command()
def diff(site: SiteArgument, port: PortOption = None, crossing: CrossingOption = None) -> None:
    """Compare the unit with the site file. Exits 1 if they differ."""
    from crossbuck.device import config
    from crossbuck.device.client import connect

    loaded = load(site)
    with connect(port) as client:
        held = config.read_saved(client)
    settings = config.crossing_for(loaded, crossing, held).settings
    found = config.differences(held, settings)
    for each in found:
        on_unit = "no such setting" if each.unit is None else each.unit or "nothing"
        print(printable(f"{each.name}: the unit has {on_unit}, the file {each.site or 'nothing'}"))
    ours = settings.check_number()
    if found or held.check_number != ours:
        print(f"The unit's check number is {held.check_number}, and the file's is {ours}.")
        raise typer.Exit(1)
    print(f"The unit agrees with the file; the check number is {ours}.")


def calibrate(
    steps: Annotated[
        list[Step] | None,
        typer.Argument(
            case_sensitive=False, help="Do just these, without asking.", metavar="[STEP]..."
        ),
    ] = None,
    port: PortOption = None,
    seconds: Annotated[float, typer.Option(min=2, max=3600, help="To measure for.")] = 5,
) -> None:
    """Guide the unit's calibration. The steps are clear, end, half, island and save."""
    from crossbuck.device import config
    from crossbuck.device.client import connect
    from crossbuck_fw.service.commissioning import shunt_places

    with connect(port) as client:
        if steps:
            for step in steps:
                _calibrate(client, step, seconds)
            return
        side, end, half = shunt_places(config.known_settings(config.read_saved(client)))
        shunt = f"Put the 0.06 ohm shunt on the {side} approach,"
        for step, task in (
            (Step.CLEAR, "See that both approaches and the island are clear"),
            (Step.END, f"{shunt} at the termination, {end} ft from the wires"),
            (Step.HALF, f"{shunt} {half} ft from the wires"),
            (Step.ISLAND, "Put the shunt between the island's wires"),
            (Step.SAVE, "Take the shunt off"),
        ):
            _guide(client, step, task, seconds)


def _calibrate(client: "Client", step: Step, seconds: float) -> None:
    for line in client.ask(f"calibrate {step} {seconds:g}"):
        print(printable(line), flush=True)


def _guide(client: "Client", step: Step, task: str, seconds: float) -> None:
    """Asks until the step is done or skipped: a refusal should not cost the walk to the termination."""
    from crossbuck.device.client import RefusedError

    optional = step not in (Step.CLEAR, Step.SAVE)
    while True:
        try:
            answer = input(f"{task}.\nPress Enter{', or s to skip' * optional}: ").strip().lower()
        except EOFError:
            raise InputError(
                "The input ended, and nothing was saved. A script can name the steps:"
                " `crossbuck calibrate clear save`."
            ) from None
        if optional and answer in ("s", "skip"):
            return None
        if not answer:
            try:
                return _calibrate(client, step, seconds)
            except RefusedError as refusal:
                print(printable(refusal))


def monitor(
    port: PortOption = None,
    json: JsonOption = False,
    seconds: Annotated[
        float | None, typer.Option(min=0.1, max=1e9, help="Stop after this long.")
    ] = None,
) -> None:
    """Show EZ, the train, relays and faults, live, until Ctrl-C."""
    from rich.console import Console
    from rich.live import Live

    from crossbuck.device import config
    from crossbuck.device.client import connect
    from crossbuck.reports import monitor as show

    console = Console()
    with connect(port) as client, suppress(KeyboardInterrupt):
        settings = config.known_settings(config.read(client))
        wired = settings.wiring().outputs
        if json:
            for report in _reports(client, 1, seconds):
                print(json_text.dumps(show.values(report, wired)), flush=True)
        elif console.is_terminal:
            with Live(console=console) as live:
                for report in _reports(client, 2, seconds):
                    live.update(show.panel(settings.name, report, wired))
        else:
            for report in _reports(client, 10, seconds):
                print(show.line(report, wired), flush=True)


def _reports(client: "Client", every: int, seconds: float | None) -> Iterator["Report"]:
    from crossbuck_fw.frame import frames

    client.watch(every)
    watched = 0
    while seconds is None or watched < frames(seconds):
        yield client.next_report()
        watched += every


def history(
    port: PortOption = None,
    events: Annotated[
        bool, typer.Option("--events", help="Faults and changes, in place of trains.")
    ] = False,
    csv: Annotated[bool, typer.Option("--csv", help="CSV, in place of the table.")] = False,
    json: JsonOption = False,
    plot: PlotOption = None,
) -> None:
    """Read the unit's record of train moves, or of events."""
    from crossbuck.device import config
    from crossbuck.device.client import connect
    from crossbuck.device.history import read
    from crossbuck.reports import history as show

    if csv and json:
        raise InputError("Choose one of --csv and --json.")
    if plot and events:
        raise InputError("--plot draws warning times, so it does not go with --events.")
    if plot:
        from crossbuck.reports.figure import check_plot_path

        check_plot_path(plot)
    with connect(port) as client:
        fields, rows = read(client, "events" if events else "trains")
        settings = config.known_settings(config.read(client)) if plot else None
    if not events:
        fields, rows = show.with_flags(fields, rows)
    if json:
        show.print_json(rows)
    else:
        (show.print_csv if csv else show.print_table)(fields, rows)
    if plot and settings:
        from crossbuck.reports.history_plot import plot_history

        plot_history(plot, settings.name, settings.warning_time, rows)
