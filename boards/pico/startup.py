"""The Pico's share of starting."""

import gc

from machine import mem32
from micropython import const

from crossbuck_boards.common.resets import Resets
from crossbuck_boards.common.startup import start

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.frame import Board

# To the chip, a reboot and a hang are both a watchdog reset. Its scratch registers survive those
# and no other (RP2040 data sheet, 4.7.4).
_WORD = const(0x4005800C)
_FAILURES = const(0x40058010)
# Collecting early keeps what lasts at the bottom of the heap, and the top free for a larger ring.
_COLLECT_BYTES = const(32_000)


class ScratchResets(Resets):
    def recall(self) -> "tuple[int, int]":
        return mem32[_WORD], mem32[_FAILURES]

    def keep(self, word: int, failures: int) -> None:
        mem32[_WORD], mem32[_FAILURES] = word, failures


resets = ScratchResets()


def boot() -> None:
    start(resets, _make_board)


def _make_board(cause: str) -> "Board":
    gc.threshold(_COLLECT_BYTES)
    from .driver import Pico

    return Pico(cause)
