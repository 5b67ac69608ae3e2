"""Why the chip last started.

To the chip, a reboot and a hang are both a watchdog reset. Its scratch registers survive those
and no other, so the program leaves word there (RP2040 data sheet, 4.7.4).
"""

import io
import sys

import machine
from machine import mem32
from micropython import const

_WORD = const(0x4005800C)
_FAILURES = const(0x40058010)

RUNNING = const(0xCB01)  # so if this is found, it stopped without saying why
REBOOT = const(0xCB02)
UPDATE = const(0xCB03)
_CRASH = const(0xCB04)

# The watchdog's times. Every output is down until the first frame, so a start may take longer.
RUNNING_MS = const(1800)
STARTING_MS = const(8000)

_CRASH_FILE = "/crash.txt"
_MOST_FAILURES = const(3)


def begin() -> "str | None":
    """The cause of this start; or None to stay at MicroPython's prompt, where it can be flashed."""
    word = mem32[_WORD]
    failures = mem32[_FAILURES] + 1 if word in (RUNNING, _CRASH) else 0
    if word == UPDATE or failures >= _MOST_FAILURES:
        mem32[_WORD] = REBOOT
        return None
    mem32[_WORD], mem32[_FAILURES] = RUNNING, failures
    if word == _CRASH:
        return "crash: " + _last_crash()
    if word == RUNNING:
        return "watchdog"
    return "reboot" if word == REBOOT else "power-on"


def settled() -> None:
    """It has run for long enough that the next failure is not one of a series."""
    mem32[_FAILURES] = 0


def reset(word: int) -> None:
    mem32[_WORD] = word
    machine.reset()


def crash(error: BaseException) -> None:
    """Keeps the exception and where it was raised, and resets."""
    try:
        traceback = io.StringIO()
        sys.print_exception(error, traceback)
        lines = traceback.getvalue().strip().split("\n")
        places = [line.strip().replace('"', "")[5:] for line in lines if line[:7] == "  File "]
        text = ("%s (%s)" % (lines[-1][:60], "".join(places[-1:])))[:130]
        if text != _last_crash():
            with open(_CRASH_FILE, "w") as file:
                file.write(text)
    finally:
        reset(_CRASH)


def _last_crash() -> str:
    try:
        with open(_CRASH_FILE) as file:
            return str(file.read(130))
    except (OSError, UnicodeError):
        return "unrecorded"
