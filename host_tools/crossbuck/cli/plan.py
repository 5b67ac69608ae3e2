"""`plan` and `check`: a site from a list of crossings, and the same rules for one written by hand."""

from pathlib import Path
from typing import Annotated

import typer

from crossbuck.cli.options import PlotOption, load
from crossbuck.errors import InputError, RulesError, notice, printable


def plan(
    inventory: Annotated[
        Path, typer.Argument(help="A CSV file: an FRA inventory, or names, positions and speeds.")
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The site file to write.", metavar="SITE")
    ],
    subdivision: Annotated[
        str | None, typer.Option(help="Which of the inventory's lines.", metavar="NAME")
    ] = None,
    railroad: Annotated[
        str | None, typer.Option(help="Whose, if two have a line of that name.", metavar="CODE")
    ] = None,
    ballast: Annotated[float, typer.Option(help="The wettest expected, in ohm.kft.")] = 4,
    warning_time: Annotated[int, typer.Option(help="Seconds, at a single track.")] = 30,
    speed: Annotated[
        str | None, typer.Option(help='In place of the listed speeds: "60 mph".')
    ] = None,
    local_speeds: Annotated[
        bool,
        typer.Option(
            "--local-speeds",
            help="Design for the top speed within two miles, not the whole line's.",
        ),
    ] = False,
    vehicle: Annotated[
        Path | None,
        typer.Option(
            help="The liveliest vehicle, as a railtoolkit file: sets each positive start.",
            metavar="YAML",
        ),
    ] = None,
    mains: Annotated[int, typer.Option(help="50 or 60 Hz.")] = 60,
    plot: PlotOption = None,
) -> None:
    """Plan a line's approaches, frequencies and DAX. Exits 1 if it cannot protect a crossing."""
    from crossbuck.planning.inventory import read_roads
    from crossbuck.planning.plan import LONGEST_WARNING_S, Brief, make_plan
    from crossbuck.planning.proof import prove
    from crossbuck.planning.site_text import site_text
    from crossbuck.reports.site_table import print_site

    _check_range("ballast", ballast, 1, 1000)
    _check_range("warning-time", warning_time, 21, LONGEST_WARNING_S)
    if mains not in (50, 60):
        raise InputError(f"--mains is {mains}, but must be 50 or 60.")
    _check_plot(plot)
    brief = Brief(ballast, warning_time, _mph(speed), local_speeds, mains)
    roads = read_roads(inventory, subdivision, railroad)
    if output.exists() and output.samefile(inventory):
        raise InputError(f"{output}: is the inventory itself. Give the site another name.")
    if not brief.mph and not any(road.mph for road in roads):
        raise InputError(f'{inventory}: lists no speed. Give one, as in --speed "60 mph".')

    planned = make_plan(roads, brief)
    if vehicle:
        from crossbuck.planning.acceleration import add_positive_start, read_vehicle

        add_positive_start(planned, read_vehicle(vehicle))
    text = site_text(planned, inventory.name + (f", {subdivision}" if subdivision else ""))
    site = prove(text, output)
    output.write_text(text, encoding="utf-8")
    for each in planned.notices:
        notice(each)
    print_site(site)
    print(
        printable(f"{output}: {len(roads)} roads on {len(site.crossings)} islands,"),
        f"with {len(planned.pairs)} Bi-DAX pair{'s' * (len(planned.pairs) != 1)}.",
    )
    if plot:
        from crossbuck.reports.site_plot import plot_site

        plot_site(plot, site)


def check(
    site: Annotated[Path, typer.Argument(help="A site or scenario file.")], plot: PlotOption = None
) -> None:
    """Apply the planner's rules to a site. Exits 2, listing all that it breaks, if there are any."""
    from crossbuck.planning.proof import uncalibrated
    from crossbuck.reports.site_table import print_site
    from crossbuck.site import advice

    _check_plot(plot)
    try:
        loaded = load(site)
    except RulesError as error:
        raise InputError("\n".join(error.problems)) from None
    if problems := uncalibrated(loaded):
        raise InputError("\n".join(problems))
    print_site(loaded)
    for text in advice.weaknesses(loaded.crossings):
        notice(f"{site}: {text}")
    print(printable(f"{site}: breaks no rule."))
    if plot:
        from crossbuck.reports.site_plot import plot_site

        plot_site(plot, loaded)


def _check_range(option: str, value: float, least: float, most: float) -> None:
    if not least <= value <= most:
        raise InputError(f"--{option} is {value:g}, but must be from {least:g} to {most:g}.")


def _check_plot(plot: Path | None) -> None:
    if plot:
        from crossbuck.reports.figure import check_plot_path

        check_plot_path(plot)


def _mph(speed: str | None) -> float:
    from crossbuck.site.quantities import MPH, SPEEDS, quantity

    if speed is None:
        return 0
    try:
        mph = round(quantity(speed, SPEEDS) / MPH, 1)
    except ValueError as error:
        raise InputError(f'--speed "{speed}" {error}.') from None
    _check_range("speed", mph, 1, 1000)
    return mph
