"""`emulate` and `rig`: a unit without a board, and a board without a track."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crossbuck.cli.options import CrossingOption, PortOption, Target, TargetOption, load, progress
from crossbuck.errors import DeviceError, InputError, printable

if TYPE_CHECKING:
    from crossbuck.device.client import Client
    from crossbuck.rig.suite import Outcome
    from crossbuck.site.scenario import Scenario


def emulate(
    scenario: Annotated[Path, typer.Argument(help="A scenario file, or a shipped one's name.")],
    target: TargetOption = Target.HOST,
    crossing: CrossingOption = None,
    blank: Annotated[
        bool, typer.Option("--blank", help="No settings or calibration; trains wait for 'go'.")
    ] = False,
    bare: Annotated[
        bool, typer.Option("--bare", help="A Pico with only MicroPython, to be flashed.")
    ] = False,
    maintenance: Annotated[
        bool, typer.Option("--maintenance", help="Start with the maintenance input closed.")
    ] = False,
    speed: Annotated[float, typer.Option(help="Times real time, from 0.1 to 1000.")] = 1,
    link: Annotated[
        Path | None, typer.Option(help="Give the port this name as well.", metavar="PATH")
    ] = None,
) -> None:
    """Run a unit in its simulated world, behind a serial port whose name is printed first."""
    from crossbuck.device.attendant import HELP
    from crossbuck.device.emulation import Emulation
    from crossbuck.device.virtual_port import VirtualPort

    if not 0.1 <= speed <= 1000:
        raise InputError(f"--speed is {speed:g}, but must be from 0.1 to 1000.")
    if target in (Target.ESP32, Target.ESP32S3):
        raise InputError(f"--target {target} is for `simulate`. Emulate with host or pico.")
    if bare and target is not Target.PICO:
        raise InputError("--bare needs --target pico: only that can be flashed.")
    loaded = load(scenario)
    chosen = loaded.crossing(crossing)
    patience = " CROSSBUCK_TIMEOUT=180" if target is Target.PICO else ""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with closing(VirtualPort(speed, link)) as port, suppress(KeyboardInterrupt):
        emulation = Emulation(loaded, chosen, port, _tell, target, blank or bare, maintenance, bare)
        _tell(
            f'{port.name}\nis the console of "{chosen.name}". Open it in a terminal program, or:\n'
            f"    export CROSSBUCK_PORT={link.absolute() if link else port.name}{patience}\n\n"
            f"Here, you can type:\n{HELP}\n"
        )
        signal.signal(signal.SIGTTIN, signal.SIG_IGN)  # or reading would stop a background job
        threading.Thread(target=_read_orders, args=[emulation.orders.put], daemon=True).start()
        emulation.run()


def _tell(text: str) -> None:
    print(printable(text), flush=True)


def _read_orders(take: Callable[[str], None]) -> None:
    """Unbuffered, because a thread that holds the buffer's lock spoils the interpreter's exit."""
    with suppress(OSError), open(os.dup(0), "rb", buffering=0) as typed:
        for line in typed:
            take(line.decode(sys.getfilesystemencoding(), "replace"))


def rig(
    scenarios: Annotated[
        list[Path],
        typer.Argument(
            help="Files, folders, or shipped names such as 'standard'.", metavar="SCENARIO..."
        ),
    ],
    port: PortOption = None,
    target: Annotated[
        Target | None, typer.Option(case_sensitive=False, help="Play on this, in place of a board.")
    ] = None,
    crossing: CrossingOption = None,
    junit: Annotated[Path | None, typer.Option(help="Write JUnit XML.", metavar="FILE")] = None,
) -> None:
    """Play scenarios into a board, and judge its outputs. Exits 1 if an expectation fails."""
    from crossbuck.device.client import connect
    from crossbuck.reports.suite import print_outcomes, write_junit
    from crossbuck.rig.suite import Outcome
    from crossbuck.site import library

    if target and port and port != os.environ.get("CROSSBUCK_PORT"):
        raise InputError("Choose one of --port and --target.")
    if junit and (junit.is_dir() or not junit.parent.is_dir()):
        raise InputError(f"{junit}: must name a file in a folder that exists.")
    loaded = [load(path) for given in scenarios for path in library.find_all(given)]
    for each in loaded if crossing else ():
        each.crossing(crossing)  # a wrong name should not wait for its turn to be found
    outcomes: list[Outcome] = []
    with ExitStack() as stack:
        on = target or stack.enter_context(connect(port))
        try:
            for each in loaded:
                outcomes.append(_play(each, on, crossing))
        except DeviceError as error:
            outcomes.append(Outcome(each.path.stem, error=str(error)))
            raise
        finally:
            if outcomes:
                print_outcomes(outcomes)
            if junit:
                write_junit(junit, on if isinstance(on, str) else on.board, outcomes)
    if all(outcome.skipped for outcome in outcomes):
        raise InputError("A board can play none of these. Use --target.")
    if any(outcome.failures for outcome in outcomes):
        raise typer.Exit(1)


def _play(scenario: "Scenario", on: "Client | str", crossing: str | None) -> "Outcome":
    from crossbuck.rig.suite import play

    with progress(scenario.path.stem, scenario.duration) as advance_to:
        return play(scenario, on, crossing, lambda t, *_: advance_to(t))
