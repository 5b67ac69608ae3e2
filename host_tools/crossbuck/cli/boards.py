"""`image`, `flash`, `devices` and `selftest`: from a bare board to a working unit."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from crossbuck.cli.options import CrossingOption, load
from crossbuck.errors import InputError


class ImageBoard(StrEnum):
    PICO = "pico"


def image(
    runtime: Annotated[Path, typer.Option(help="MicroPython's RPI_PICO.uf2.", metavar="UF2")],
    output: Annotated[Path, typer.Option("--output", "-o", help="To write.", metavar="UF2")],
    board: Annotated[ImageBoard, typer.Option(case_sensitive=False)] = ImageBoard.PICO,
    site: Annotated[Path | None, typer.Option(help="Include this site's settings.")] = None,
    crossing: CrossingOption = None,
) -> None:
    """Make one file to drop on a Pico. It replaces any settings and history that were there."""
    from crossbuck.flashing import image as images
    from crossbuck.flashing import uf2
    from crossbuck.flashing.boards import BOARDS
    from crossbuck.flashing.bundle import bundle
    from crossbuck_fw.service import store

    if crossing and not site:
        raise InputError("--crossing needs --site.")
    for given in (runtime, site):
        if given and given.exists() and output.exists() and output.samefile(given):
            raise InputError(f"{output}: is one of the inputs. Give --output another name.")
    micropython, files = images.runtime(runtime), bundle(BOARDS[board])
    then = "give it its settings with `crossbuck config push SITE`"
    if site:
        chosen = load(site).crossing(crossing)
        BOARDS[board].check(chosen, site)
        files[store.FILE] = store.encode(chosen.settings, None)
        then = f"run `crossbuck calibrate`. The check number is {chosen.settings.check_number()}"
    output.write_bytes(uf2.encode(images.image(micropython, files)))
    print(f"Wrote {output}. {BOARDS[board].install}\nThen {then}.")
