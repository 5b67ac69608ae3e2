"""`image`, `flash`, `devices` and `selftest`: from a bare board to a working unit."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from crossbuck.cli.options import CrossingOption, PortOption, load, progress
from crossbuck.errors import InputError, printable


class ImageBoard(StrEnum):
    PICO = "pico"
    ESP32 = "esp32"
    ESP32S3 = "esp32s3"


def image(
    runtime: Annotated[Path, typer.Option(help="MicroPython's .uf2 or .bin.", metavar="FILE")],
    output: Annotated[Path, typer.Option("--output", "-o", help="To write.", metavar="FILE")],
    board: Annotated[ImageBoard, typer.Option(case_sensitive=False)] = ImageBoard.PICO,
    site: Annotated[Path | None, typer.Option(help="Include this site's settings.")] = None,
    crossing: CrossingOption = None,
    flash_mb: Annotated[int | None, typer.Option(help="An ESP32's flash, in MB.")] = None,
) -> None:
    """Make one file for a bare board. It replaces any settings and history that were there."""
    from crossbuck.flashing import esp, uf2
    from crossbuck.flashing import image as images
    from crossbuck.flashing.boards import BOARDS
    from crossbuck.flashing.bundle import bundle
    from crossbuck_fw.service import store

    if crossing and not site:
        raise InputError("--crossing needs --site.")
    for given in (runtime, site):
        if given and given.exists() and output.exists() and output.samefile(given):
            raise InputError(f"{output}: is one of the inputs. Give --output another name.")
    on_pico = board is ImageBoard.PICO
    if on_pico and flash_mb is not None:
        raise InputError("--flash-mb is for an ESP32.")
    micropython = images.runtime(runtime) if on_pico else esp.runtime(runtime, BOARDS[board])
    files = bundle(BOARDS[board])
    then = "give it its settings with `crossbuck config push SITE`"
    if site:
        chosen = load(site).crossing(crossing)
        BOARDS[board].check(chosen, site)
        files[store.FILE] = store.encode(chosen.settings, None)
        then = f"run `crossbuck calibrate`. The check number is {chosen.settings.check_number()}"
    if isinstance(micropython, esp.Runtime):
        output.write_bytes(esp.image(micropython, files, flash_mb))
        install = f"Write it with `esptool --chip {board} write-flash 0 {output}`."
    else:
        output.write_bytes(uf2.encode(images.image(micropython, files)))
        install = BOARDS[board].install
    print(f"Wrote {output}. {install}\nThen {then}.")


def flash(
    port: PortOption = None,
    runtime: Annotated[
        Path | None, typer.Option(help="First write this MicroPython to an ESP32.", metavar="BIN")
    ] = None,
) -> None:
    """Install or update the firmware. Settings, calibration and history are kept."""
    from crossbuck.flashing.flash import flash as flash_board

    with progress("Flashing", 1) as advance_to:
        flash_board(port, lambda text: print(printable(text), flush=True), advance_to, runtime)


def devices(port: PortOption = None) -> None:
    """List the boards on USB, and the one that --port names, with what each is running."""
    from crossbuck.device.ports import candidates
    from crossbuck.flashing.flash import describe

    names = [found.device for found in candidates()]
    names += [port] if port and port not in names else []
    for name in names:
        print(printable(f"{name}  {describe(name)}"), flush=True)
    if not names:
        print("No board was found on USB. One without MicroPython shows as a drive, not as a port.")


def selftest(port: PortOption = None) -> None:
    """Measure the test network through the analogue path. Exits 1 if a figure is out of limits."""
    from crossbuck.device import selftest as selftests
    from crossbuck.device.client import connect

    with connect(port) as client:
        results = selftests.run(client)
    for each in results:
        limits = f"{each.least:.2f} to {each.most:.2f}"
        verdict = "pass" if each.passed else "FAIL"
        print(f"{each.name:<15}{each.value:>9.3f} {each.unit:<5}{limits:<20}{verdict}")
    if not all(each.passed for each in results):
        raise typer.Exit(1)
