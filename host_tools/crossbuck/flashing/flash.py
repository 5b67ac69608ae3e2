"""`crossbuck flash` and `devices`: finds out what a board is running, and takes it through an update."""

import time
from collections.abc import Callable
from contextlib import closing, suppress
from enum import StrEnum
from pathlib import Path

from crossbuck.device.client import connect, timeout_s
from crossbuck.device.ports import candidates, find_port, open_port
from crossbuck.errors import DeviceError, InputError
from crossbuck.flashing import esp
from crossbuck.flashing.boards import BOARDS, ESP32, PICO
from crossbuck.flashing.bundle import bundle
from crossbuck.flashing.install import Progress, Prompt, identify, install
from crossbuck_fw.service.lines import seal

_QUESTION = seal("probe", "version")  # to MicroPython's prompt, a comment
_ANSWER = b"#probe. "
_INTERRUPT = b"\r\x03\x03\x02\r"  # stops a program, and leaves the raw REPL
_CANCEL = b"\x18"
_RESTART_TIMEOUTS = 4


class Running(StrEnum):
    CROSSBUCK = "Crossbuck"
    PROMPT = "MicroPython, without Crossbuck running"
    UNKNOWN = "no answer: it has no MicroPython, or is running another program"


def probe(name: str, interrupt: bool = False) -> Running:
    with open_port(name) as port, suppress(OSError):
        heard, deadline, again = b"", time.monotonic() + timeout_s(), 0.0
        while time.monotonic() < deadline:
            if time.monotonic() > again:  # a board that is starting may miss it
                port.write((_INTERRUPT if interrupt else _CANCEL) + _QUESTION)
                again = time.monotonic() + timeout_s() / 6
            heard = heard[-len(_ANSWER) :] + port.read(port.in_waiting or 1)
            if _ANSWER in heard:
                return Running.CROSSBUCK
            if b">>> " in heard:
                return Running.PROMPT
    return Running.UNKNOWN


def describe(name: str) -> str:
    """It interrupts nothing."""
    try:
        running = probe(name)
        if running is not Running.CROSSBUCK:
            return running
        with connect(name) as client:
            status = client.status()
        return f'Crossbuck {client.version} on {client.board}: "{status["crossing"]}", {status["mode"]}'
    except DeviceError as error:
        return str(error).removeprefix(f"{name}: ")


def flash(
    port: str | None, tell: Callable[[str], None], progress: Progress, runtime: Path | None = None
) -> None:
    """`runtime` is a MicroPython to write to an ESP32 first."""
    micropython = esp.runtime(runtime) if runtime else None
    advice = f"For a Pico: {PICO.advice} For an ESP32: {ESP32.advice}"
    if not port and not candidates():
        raise DeviceError(f"No board was found on USB. A new one needs MicroPython first. {advice}")
    name = find_port(port)
    serial_number = next((p.serial_number for p in candidates() if p.device == name), None)
    running = probe(name, interrupt=True)
    if micropython:
        if running is Running.CROSSBUCK:
            _stop_for_update(name, micropython)  # which a commissioned unit may refuse
        esp.write(name, micropython)
        tell(f"Wrote {micropython.path}.")
        name = _wait_for(None, name, serial_number)
        running = probe(name, interrupt=True)
    if running is Running.UNKNOWN:
        raise DeviceError(f"{name}: neither Crossbuck nor MicroPython answers. {advice}")
    if running is Running.CROSSBUCK:
        _stop_for_update(name)
        tell("The unit has stopped for the update. The crossing warns until it is done.")
        name = _wait_for(Running.PROMPT, name, serial_number)

    with closing(Prompt(name)) as prompt:
        try:
            board = identify(prompt)
        except DeviceError:
            prompt.reset()  # nothing has been changed, so let it go back to what it was doing
            raise
        files = bundle(board)
        copied, set_aside = install(prompt, files, progress)
        for path in set_aside:
            tell(f"A file that was in the way is now {path}.")
        tell(f"Verified {len(files)} files, of which {copied} were copied. Restarting.")
        prompt.reset()

    with connect(name := _wait_for(Running.CROSSBUCK, name, serial_number)) as client:
        status = client.status()
    if "program" in status["faults"].split():
        raise DeviceError(
            f"{name}: the unit fails its own checks. See `crossbuck history --events`."
        )
    tell(f"{name} is running Crossbuck {client.version}, and is {status['mode']}.")


def _stop_for_update(name: str, micropython: esp.Runtime | None = None) -> None:
    with connect(name) as client:
        if client.board not in BOARDS:
            raise DeviceError(
                f"{name}: is a {client.board} unit, which has no flash. Use `emulate --target pico`."
            )
        if micropython and micropython.board.name != client.board:
            raise InputError(f"{micropython.path}: is not for the {client.board} on {name}.")
        bundle(BOARDS[client.board])  # if this fails, the unit is still protecting its crossing
        client.ask("update")


def _wait_for(wanted: Running | None, name: str, serial_number: str | None) -> str:
    """A board leaves USB as it restarts, and may come back under another name.

    With nothing `wanted`, any answer will do.
    """
    deadline = time.monotonic() + _RESTART_TIMEOUTS * timeout_s()
    while time.monotonic() < deadline:
        time.sleep(0.5)
        moved = [
            p.device for p in candidates() if serial_number and p.serial_number == serial_number
        ]
        name = moved[0] if moved else name
        with suppress(DeviceError):
            running = probe(name, interrupt=not wanted)
            if running is wanted or (not wanted and running is not Running.UNKNOWN):
                return name
    raise DeviceError(
        f"{name}: the board did not come back after its restart. Unplug it, plug it in again,"
        " and run `crossbuck flash`."
    )
