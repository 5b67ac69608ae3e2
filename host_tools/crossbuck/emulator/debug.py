"""Two ways to run a line of Python on the emulated Pico, for tests and benchmarks."""

from textwrap import dedent

from crossbuck.emulator.chip import Pico
from crossbuck.emulator.dma import SRAM
from crossbuck.emulator.station import flashed
from crossbuck.errors import DeviceError
from crossbuck.flashing.boards import PICO
from crossbuck.flashing.bundle import bundle, with_manifest
from crossbuck.flashing.sources import MAIN, Files

_MAILBOX_BYTES = 1024
_SCRATCH = 2  # of the watchdog's registers: one that the firmware leaves alone
_BOOT = f"""
import gc, machine, uctypes
gc.threshold(32000)
from crossbuck_fw.service.controller import Controller
mailbox, tick = bytearray({_MAILBOX_BYTES}), Controller.tick
machine.mem32[{0x4005800C + 4 * _SCRATCH}] = uctypes.addressof(mailbox)
def tick_after_mail(controller):
    if mailbox[0]:
        source, mailbox[0] = bytes(mailbox[: bytes(mailbox).index(b"\\0")]), 0
        exec(source, {{"controller": controller}})
    tick(controller)
Controller.tick = tick_after_mail
"""


class Prompt:
    """MicroPython's raw REPL, on a Pico that is running no program."""

    def __init__(self, pico: Pico) -> None:
        self.pico = pico
        pico.run_until(lambda: pico.usb.connected, 5)
        self._ask(b"\r\x01", b"CTRL-B to exit\r\n>", 5)

    def run(self, source: str, within: float = 5) -> str:
        """What it prints. An exception there is one here."""
        answer = self._ask(dedent(source).encode() + b"\x04", b"\x04>", within)
        printed, error, _ = answer[len(b"OK") :].decode().replace("\r", "").split("\x04")
        if error:
            raise DeviceError(error)
        return printed.strip()

    def _ask(self, question: bytes, ending: bytes, within: float) -> bytes:
        usb = self.pico.usb
        usb.write(question)
        if not self.pico.run_until(lambda: usb.received.endswith(ending), within, step=0.001):
            raise DeviceError(f"MicroPython did not answer: {usb.read()!r}")
        return usb.read()


def idle() -> Prompt:
    """A Pico that has the firmware's files, and has run none of them."""
    return Prompt(flashed({path: data for path, data in bundle(PICO).items() if path != MAIN}))


def with_mailbox(files: Files) -> Files:
    """The same program, with a boot.py that lets `post` in between its frames."""
    return with_manifest(files | {"boot.py": _BOOT.encode()})


def post(pico: Pico, source: str) -> None:
    """The running program executes this after its next frame, with `controller` defined."""
    data = dedent(source).strip().encode() + b"\0"
    if len(data) > _MAILBOX_BYTES:
        raise ValueError("that is too long for the mailbox")
    at = pico.chip.watchdog.scratch_data[_SCRATCH] - SRAM
    pico.chip.sram[at : at + len(data)] = data
