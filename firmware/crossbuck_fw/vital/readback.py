"""Compares the waves seen on the pins with the ones that were asked for."""

from ..faults import OUTPUT
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board

# A wave that stops is still seen in the next frame, and in one more while the unit catches up.
_STRAY_FRAMES = const(3)
_MISSING_FRAMES = const(6)  # which errs towards warning, so there is no hurry


class _Lasting:
    """For how many frames in a row some one bit has been set, up to `frames`."""

    def __init__(self, frames: int) -> None:
        self._set_for = [0] * frames  # the bits that have been set for 1, 2, ... frames

    def reached(self, bits: int) -> bool:
        set_for = self._set_for
        if bits or set_for[0]:
            for age in range(len(set_for) - 1, 0, -1):
                set_for[age] = set_for[age - 1] & bits
            set_for[0] = bits
        return set_for[-1] != 0


class Readback:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self._stray, self._missing = _Lasting(_STRAY_FRAMES), _Lasting(_MISSING_FRAMES)
        self.faults = 0

    def update(self, renewed: int, waves: int) -> None:
        """A disagreement that lasts is latched until reboot, and drops every output."""
        if self._stray.reached(waves & ~renewed) | self._missing.reached(renewed & ~waves):
            self.faults = OUTPUT
            self._board.isolate()
