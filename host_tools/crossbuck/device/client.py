"""Talks to a unit in the console's checked form. docs/console.md gives the protocol."""

import os
import secrets
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

import crcmod.predefined

from crossbuck.device.ports import find_port, open_port
from crossbuck.errors import DeviceError, InputError
from crossbuck.rig.station import Report
from crossbuck.site.quantities import number
from crossbuck_fw.service.commands import NEEDS_REBOOT
from crossbuck_fw.service.console import DAMAGED, FEED, REPORT, WORKING

_crc32 = crcmod.predefined.mkCrcFun("crc-32")
_CANCEL = b"\x18"  # Ctrl-X; Ctrl-C would stop the program of a board that is not a Crossbuck
_USUAL_TIMEOUT_S = 6
_GREETINGS = 3  # a unit that is still starting may miss one
_LONGEST_LINE = 4096


class RefusedError(DeviceError):
    """The unit understood, and said no."""


class SilentError(DeviceError):
    """The port works, but no unit answered on it."""


class Port(Protocol):
    """What is needed of pyserial's. A read must return within a moment, with or without data."""

    @property
    def in_waiting(self) -> int: ...

    def read(self, size: int, /) -> bytes: ...

    def write(self, data: bytes, /) -> int | None: ...


def timeout_s() -> float:
    """How long a unit may be silent. The emulated Pico is far slower than silicon."""
    text = os.environ.get("CROSSBUCK_TIMEOUT") or str(_USUAL_TIMEOUT_S)
    with suppress(ValueError):
        if 0 < number(text) <= 86400:
            return number(text)
    raise InputError(
        f'CROSSBUCK_TIMEOUT is "{text}", but must be a number of seconds, up to a day.'
    )


class Client:
    def __init__(self, port: Port, name: str) -> None:
        self.name = name
        self.version = self.board = ""
        self.needs_reboot = False  # the unit has said so
        self._port = port
        self._timeout_s = timeout_s()
        self._tag = secrets.randbelow(1 << 24)  # so that no answer to an earlier program is taken
        self._unread = b""
        self._heard = b""  # the last of what was not a checked line
        self._reports: deque[Report] = deque(maxlen=1000)

    def greet(self) -> None:
        """Stops whatever the console was left doing, and makes sure that this is a Crossbuck."""
        tags = []
        for _ in range(_GREETINGS):
            self._write(_CANCEL)
            tags.append(self._send("version"))
            deadline = time.monotonic() + self._timeout_s / _GREETINGS
            while line := self._next_line(deadline):
                tag, words = line[0], line[1].split()
                if tag in tags and len(words) == 4:
                    self.version, self.board = words[1], words[3]
                    return
        raise SilentError(f"{self.name}: {self._stranger()}")

    def ask(self, command: str) -> list[str]:
        """The lines of the answer."""
        ours, lines, damaged = self._send(command), [], False
        while True:
            tag, text = self._wait_for((ours, ours + ".", WORKING, DAMAGED), command)
            if tag == ours:
                lines.append(text)
            elif tag == DAMAGED and text:
                raise DeviceError(
                    f"{self.name}: a line was damaged on its way to the unit. Try again."
                )
            elif tag == DAMAGED:
                damaged = True
            elif tag != WORKING:
                break
        if text != "ok":
            cause = text.removeprefix("error: ").rstrip(".")
            raise RefusedError(f"{self.name}: the unit refused '{command.split()[0]}': {cause}.")
        if damaged:
            raise DeviceError(f"{self.name}: the answer was damaged on its way. Check the cable.")
        self.needs_reboot |= NEEDS_REBOOT in lines
        return lines

    def status(self) -> dict[str, str]:
        rows = (line.partition(":") for line in self.ask("status"))
        return {name: value.strip() for name, _, value in rows}

    def set_clock(self) -> None:
        self.ask(f"clock {time.time():.0f}")

    def watch(self, every: int) -> None:
        """Has the unit send a report every so many frames, or none for 0."""
        self.ask(f"watch {every}")
        self._reports.clear()

    def next_report(self) -> Report:
        while not self._reports:
            self._wait_for((REPORT,), "watch")
        return self._reports.popleft()

    def feed(self, values: list[int]) -> None:
        self._write(_sealed(FEED, " ".join(map(str, values))))

    def cancel(self) -> None:
        with suppress(DeviceError):
            self._write(_CANCEL)

    def _send(self, command: str) -> str:
        self._tag += 1
        self._write(_sealed(f"{self._tag:x}", command))
        return f"{self._tag:x}"

    def _wait_for(self, tags: tuple[str, ...], command: str) -> tuple[str, str]:
        deadline = time.monotonic() + self._timeout_s
        while line := self._next_line(deadline):
            if line[0] == REPORT:
                self._reports.append(Report(*map(int, line[1].split()[: len(Report._fields)])))
            if line[0] in tags:
                return line
        raise SilentError(
            f"{self.name}: the unit stopped answering during '{command.split()[0]}'."
            " Check its power and its cable."
        )

    def _next_line(self, deadline: float) -> tuple[str, str] | None:
        """The tag and text of the next checked line. A damaged one is DAMAGED, with no text."""
        while True:
            while b"\n" in self._unread:
                line, self._unread = self._unread.split(b"\n", 1)
                body, _, check = line.rstrip(b"\r").removeprefix(b"#").rpartition(b"*")
                if check == b"%08X" % _crc32(body) and body:
                    tag, _, text = body.decode(errors="replace").partition(" ")
                    return tag, text
                self._heard = (self._heard + line + b"\n")[-_LONGEST_LINE:]
                if line.strip(b"\r> ^C"):  # all that a cancel prints
                    return DAMAGED, ""
            if time.monotonic() > deadline:
                return None
            with self._cable():
                data = self._port.read(self._port.in_waiting or 1)
            self._unread = self._unread[-_LONGEST_LINE:] + data

    def _write(self, data: bytes) -> None:
        with self._cable():
            self._port.write(data)

    @contextmanager
    def _cable(self) -> Iterator[None]:
        try:
            yield
        except OSError:
            raise DeviceError(
                f"{self.name}: the connection was lost. Check the cable, and run the command again."
            ) from None

    def _stranger(self) -> str:
        heard = self._heard + self._unread
        if b">>>" in heard or b"MicroPython" in heard:
            return (
                "is at MicroPython's prompt, and is not running Crossbuck. Run `crossbuck flash`."
            )
        if heard.strip():
            return (
                f"is not a Crossbuck. It said {heard.strip()[-60:].decode('ascii', 'replace')!r}."
            )
        return (
            "does not answer. It is not a Crossbuck, or not running: check the port, or run"
            " `crossbuck flash`."
        )


def _sealed(tag: str, text: str) -> bytes:
    body = f"{tag} {text}".encode()
    return b"#%s*%08X\r\n" % (body, _crc32(body))


@contextmanager
def connect(port: str | None) -> Iterator[Client]:
    """To the named port, or the only board. The unit has no clock battery, so each visit sets it."""
    name = find_port(port)
    with open_port(name, timeout_s()) as opened:
        client = Client(opened, name)
        client.greet()
        try:
            client.set_clock()
            yield client
            if client.needs_reboot:
                client.ask("reboot")
                print(f"{name} is rebooting, to make room. Give it ten seconds.")
        finally:
            client.cancel()
