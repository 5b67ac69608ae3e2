"""Why the chip last started. The program leaves word in memory that outlasts a reset."""

import io
import sys

import machine
from micropython import const

RUNNING = const(0xCB01)  # so if this is found, it stopped without saying why
REBOOT = const(0xCB02)
UPDATE = const(0xCB03)
_CRASH = const(0xCB04)

_CRASH_FILE = "crash.txt"
_MOST_FAILURES = const(3)


class Resets:
    def recall(self) -> "tuple[int, int]":
        """What `keep` was last given, or zeros if the power has been off since."""
        raise NotImplementedError

    def keep(self, word: int, failures: int) -> None:
        raise NotImplementedError

    def begin(self) -> "str | None":
        """The cause of this start; or None to stay at MicroPython's prompt, to be flashed."""
        word, failures = self.recall()
        failures = failures + 1 if word in (RUNNING, _CRASH) else 0
        if word == UPDATE or failures >= _MOST_FAILURES:
            self.keep(REBOOT, 0)
            return None
        self.keep(RUNNING, failures)
        if word == _CRASH:
            return "crash: " + _last_crash()
        if word == RUNNING:
            return "watchdog"
        return "reboot" if word == REBOOT else "power-on"

    def settled(self) -> None:
        """It has run for long enough that the next failure is not one of a series."""
        self.keep(RUNNING, 0)

    def reset(self, word: int) -> None:
        self.keep(word, self.recall()[1])
        machine.reset()

    def crash(self, error: BaseException) -> None:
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
            self.reset(_CRASH)


def _last_crash() -> str:
    try:
        with open(_CRASH_FILE) as file:
            return str(file.read(130))
    except (OSError, UnicodeError):
        return "unrecorded"
