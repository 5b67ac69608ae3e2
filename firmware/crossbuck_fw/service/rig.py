"""Rig mode: the host's world supplies each frame's measurements, in place of the ADC."""

from ..faults import RIG_FEED
from ..wiring import MAINTENANCE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Frame

MOST_AHEAD = 16  # frames that the host may send early, to ride out its own delays
_VALUES = 7
_LARGEST = 1 << 28


class RigFeed:
    def __init__(self) -> None:
        self._waiting: list[list[int]] = []
        self.used = 0

    def add(self, text: str) -> None:
        """Resistance, reactance and current of the carrier, the same of the island, then inputs."""
        try:
            values = [int(word) for word in text.split()]
        except ValueError:
            return
        if (
            len(values) == _VALUES
            and max(map(abs, values)) <= _LARGEST
            and len(self._waiting) < MOST_AHEAD
        ):
            self._waiting.append(values)

    def fill(self, frame: "Frame") -> None:
        frame.fed = True
        if not self._waiting or not frame.inputs & MAINTENANCE:
            frame.faults = RIG_FEED
            return
        values = self._waiting.pop(0)
        frame.carrier.fill(values, 0)
        frame.island.fill(values, 3)
        frame.inputs, frame.faults = values[6] | MAINTENANCE, 0
        self.used += 1
