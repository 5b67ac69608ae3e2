"""Compares the waves seen on the pins with the ones that were asked for."""

from ..faults import OUTPUT
from ..viper import const

# Frames can come in a burst while the unit catches up, so a pin gets this long to follow.
_GRACE_FRAMES = const(6)


class Readback:
    def __init__(self) -> None:
        self._disagreed = 0
        self._frames = 0
        self.faults = 0

    def update(self, renewed: int, waves: int) -> None:
        """A disagreement that lasts is latched until reboot, and drops every output."""
        disagreed = renewed ^ waves
        self._frames = self._frames + 1 if disagreed & self._disagreed else 0
        self._disagreed = disagreed & self._disagreed if self._frames else disagreed
        if self._frames >= _GRACE_FRAMES:
            self.faults = OUTPUT
