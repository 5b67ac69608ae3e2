"""`link`: what units are saying to one another."""

import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from crossbuck.cli.options import JsonOption
from crossbuck.errors import DeviceError, InputError, notice

_CHUNK = 4096


def link(
    recording: Annotated[
        Path | None, typer.Argument(help="A file of the link's bytes, raw or in hexadecimal.")
    ] = None,
    port: Annotated[
        str | None, typer.Option(help="A serial adapter that listens to one wire of the link.")
    ] = None,
    seconds: Annotated[
        float | None, typer.Option(min=0, help="Stop listening after this long.")
    ] = None,
    changes: Annotated[
        bool, typer.Option("--changes", help="Leave out packets that say nothing new.")
    ] = False,
    json: JsonOption = False,
) -> None:
    """Decode the link between units, from a recording or live. It never sends."""
    from json import dumps

    from crossbuck.device.traffic import Decoder

    if recording and not port:
        chunks = _from_file(recording)
    elif port and not recording:
        chunks = _from_port(port, float("inf") if seconds is None else seconds)
    else:
        raise InputError("Give a recording, or --port, but not both.")
    decoder = Decoder()
    said: dict[object, object] = {}
    with suppress(KeyboardInterrupt):
        for found in (found for chunk in chunks for found in decoder.feed(chunk)):
            route = found.line, found.source, found.destination
            news = found.flags, found.pair, found.rest
            if not changes or said.get(route) != news or found.note or found.skipped:
                print(dumps(vars(found)) if json else found.text(), flush=bool(port))
            said[route] = news
    if decoder.packets:
        notice(f"{decoder.packets} packets, and {decoder.bad_bytes} bytes that were in none.")
    elif port:
        raise DeviceError(f"{port}: no packet came in {decoder.bad_bytes} bytes. Check the wiring.")
    else:
        raise InputError(
            f"{recording}: has no packet with a good CRC in its {decoder.bad_bytes} bytes."
        )


def _from_file(path: Path) -> Iterator[bytes]:
    from crossbuck.site.text import read_text
    from crossbuck_fw.link.packet import START, VERSION

    with path.open("rb") as file:
        chunk = file.read(_CHUNK)
        if bytes([START, VERSION]) not in chunk:  # as no text has
            with suppress(ValueError, InputError):
                yield bytes.fromhex(read_text(path, 100))
                return
        while chunk:
            yield chunk
            chunk = file.read(_CHUNK)


def _from_port(name: str, seconds: float) -> Iterator[bytes]:
    from crossbuck.device.ports import open_port
    from crossbuck_fw.frame import LINK_BAUD

    end = time.monotonic() + seconds
    with open_port(name) as port:
        try:
            port.baudrate = LINK_BAUD
            while time.monotonic() < end:
                yield port.read(_CHUNK)
        except OSError as error:
            raise DeviceError(f"{name}: was lost: {error}.") from None
