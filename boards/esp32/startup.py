"""The ESP32's share of starting."""

import os
import struct

import machine
from micropython import const

from crossbuck_boards.common.resets import Resets
from crossbuck_boards.common.startup import start

from .chips import ESP32, S3
from .ring import Ring, dac_rate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.frame import Board

_CPU_HZ = const(240_000_000)


class RtcResets(Resets):
    def recall(self) -> "tuple[int, int]":
        kept = machine.RTC().memory()
        word, failures = struct.unpack("<HH", kept) if len(kept) == 4 else (0, 0)
        return word, failures

    def keep(self, word: int, failures: int) -> None:
        machine.RTC().memory(struct.pack("<HH", word, failures))


_resets = RtcResets()


def boot() -> None:
    if machine.reset_cause() == machine.PWRON_RESET:  # a brown-out leaves the memory as it was
        _resets.keep(0, 0)
    start(_resets, _make_board)


def _make_board(cause: str) -> "Board":
    machine.freq(_CPU_HZ)
    chip = S3 if "ESP32S3" in os.uname().machine.replace("-", "") else ESP32
    # The rings' memory is claimed now, before the imports grow the heap over it.
    Ring(chip, False, chip.most_rate_hz)
    Ring(chip, True, dac_rate(chip.most_rate_hz))
    import crossbuck_fw.unit  # noqa: F401 - first, since nested imports can exhaust the stack

    from .driver import Esp32

    return Esp32(chip, _resets, cause)
