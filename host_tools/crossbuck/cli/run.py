"""`simulate` and `replay`: the firmware on a simulated track, or on a recording of a real one."""

from collections.abc import Callable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crossbuck.cli.options import (
    CrossingOption,
    JsonOption,
    PlotOption,
    Target,
    TargetOption,
    load,
    progress,
)
from crossbuck.errors import InputError, notice

if TYPE_CHECKING:
    from crossbuck.reports.trace import Traces
    from crossbuck.rig.records import Record
    from crossbuck.rig.simulation import Observer
    from crossbuck.rig.station import Response
    from crossbuck.site.scenario import Crossing


class Feed(StrEnum):
    SAMPLES = "samples"
    PHASORS = "phasors"


def simulate(
    scenario: Annotated[Path, typer.Argument(help="A scenario file, or a shipped one's name.")],
    target: TargetOption = Target.HOST,
    json: JsonOption = False,
    plot: PlotOption = None,
    wav: Annotated[
        Path | None, typer.Option(help="Write a capture that replay reads.", metavar="FILE")
    ] = None,
    crossing: CrossingOption = None,
    feed: Annotated[
        Feed | None,
        typer.Option(help="phasors skips the sample kernel: the default for a corridor."),
    ] = None,
) -> None:
    """Run a scenario on the real firmware. Exits 1 if it is unsafe, or an expectation fails."""
    from crossbuck.reports.verdicts import print_verdicts
    from crossbuck.rig import judge, simulation

    loaded = load(scenario)
    chosen = loaded.crossing(crossing) if wav or crossing else loaded.crossings[0]
    if wav:
        from crossbuck.rig.capture import write_capture
        from crossbuck.world.front_end import FULL_SCALE_AMPS, FULL_SCALE_VOLTS

        write_capture(wav, loaded, chosen)
        notice(f"{wav}: replay it with --volts {FULL_SCALE_VOLTS:g} --amps {FULL_SCALE_AMPS:g}.")
    feed = feed or (Feed.PHASORS if loaded.crossings[1:] else Feed.SAMPLES)
    stations = simulation.stations_on(target, feed)
    records, traces = _run(
        "Simulating",
        loaded.duration,
        json,
        plot,
        lambda observe: simulation.simulate(loaded, stations, observe),
    )
    if plot and loaded.crossings[1:] and not crossing:
        from crossbuck.reports.corridor_plot import plot_corridor

        plot_corridor(plot, loaded, records)
    elif plot:
        from crossbuck.reports.crossing_plot import plot_crossing

        plot_crossing(
            plot, scenario.name, chosen, traces[chosen.name], records, loaded.world.trains
        )
    verdicts = judge.judge(loaded.expectations, records)
    print_verdicts(verdicts, to_stderr=json)
    if any(record.unsafe for record in records) or any(v.failure for v in verdicts):
        raise typer.Exit(1)


def replay(
    capture: Annotated[Path, typer.Argument(help="A WAV file: voltage, then current.")],
    site: Annotated[Path, typer.Option(help="The site file.")],
    volts: Annotated[float, typer.Option(help="Channel 1's full scale.")],
    amps: Annotated[float, typer.Option(help="Channel 2's full scale.")],
    calibrate: Annotated[
        float, typer.Option(help="Seconds of clear track at the start.", metavar="SECONDS")
    ],
    target: TargetOption = Target.HOST,
    json: JsonOption = False,
    plot: PlotOption = None,
    crossing: CrossingOption = None,
) -> None:
    """Run the firmware on a recording of the rails."""
    from crossbuck.rig import replay as replaying
    from crossbuck.rig.capture import CaptureFeed
    from crossbuck_fw.frame import FRAMES_A_SECOND

    for option, value, least in (
        ("volts", volts, 1e-6),
        ("amps", amps, 1e-6),
        ("calibrate", calibrate, 2.5),
    ):
        if not least <= value <= 1e6:
            raise InputError(f"--{option} is {value:g}, but must be from {least:g} to a million.")
    if target not in (Target.HOST, Target.MICROPYTHON):
        raise InputError(
            f"--target {target} cannot replay: its ADC follows its own transmitter. Use micropython."
        )
    chosen = load(site).crossing(crossing)
    feed = CaptureFeed(capture, chosen.settings, volts, amps, calibrate)
    seconds = feed.frames / FRAMES_A_SECOND
    records, traces = _run(
        "Replaying",
        seconds,
        json,
        plot,
        lambda observe: replaying.replay(feed, chosen, calibrate, target, observe),
    )
    if feed.first_clipped_s:
        notice(
            f"{capture}: is clipped, first at {feed.first_clipped_s:.1f} s. The unit warns while it is."
        )
    if plot:
        from crossbuck.reports.crossing_plot import plot_crossing

        plot_crossing(plot, capture.name, chosen, traces[chosen.name], records, [])


def _run(
    doing: str,
    seconds: float,
    json: bool,
    plot: Path | None,
    start: Callable[["Observer"], Iterator["Record"]],
) -> tuple[list["Record"], "Traces"]:
    """Prints a run's records, even those of one that ends in an error."""
    from crossbuck.reports.table import print_records
    from crossbuck.reports.trace import Traces

    if plot:
        from crossbuck.reports.figure import check_plot_path

        check_plot_path(plot)
    records: list[Record] = []
    traces = Traces()
    try:
        with progress(doing, seconds) as advance_to:

            def observe(t: float, crossing: "Crossing", response: "Response") -> None:
                advance_to(t)
                if plot:
                    traces.observe(t, crossing, response)

            for record in start(observe):
                records.append(record)
                if json:
                    print(record.json(), flush=True)
    finally:
        if records and not json:
            print_records(records)
    return records, traces
