"""Rig mode: the host's world supplies each frame's measurements, in place of the ADC."""

from ..faults import CLIPPING, RIG_FEED
from ..fixed import ONE
from ..sensing.calibration import Calibration
from ..wiring import MAINTENANCE
from .words import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Frame

MOST_AHEAD = 16  # frames that the host may send early, to ride out its own delays
_VALUES = (8, 11)  # without a second receiver, and with one
_LARGEST = 256 * ONE
# What a fit can give. The frame's fixed point is only sized for these.
_CALIBRATED = (
    ("resistance", 0.005, 1.5),
    ("inductance", 0.2, 1.2),
    ("ballast", 0.8, 300),
    ("termination", 0, 0.6),
    ("doubt", 0, 1.5),
    ("clear_resistance", 0, 50),
    ("clear_reactance", 0, 50),
    ("island_ohms", 0.3, 256),
    ("carrier_amps", 0.001, 4),
    ("island_amps", 0.001, 4),
)


def read_calibration(text: str) -> Calibration:
    try:
        calibration = Calibration.from_text(text)
    except ValueError:
        raise CommandError(
            "'rig' takes a calibration, as `crossbuck rig` sends, or 'off'"
        ) from None
    for field, least, most in _CALIBRATED:
        if not least <= getattr(calibration, field) <= most:
            raise CommandError("the calibration's %s must be %g to %g" % (field, least, most))
    return calibration


class RigFeed:
    def __init__(self) -> None:
        self._waiting: list[list[int]] = []
        self.used = 0

    def add(self, text: str) -> None:
        """The inputs and clipping, then each reading's resistance, reactance and current.

        A line that is not that is dropped, and so shows as a gap in the feed.
        """
        try:
            values = [int(word) for word in text.split()]
        except ValueError:
            return
        sound = len(values) in _VALUES and max(map(abs, values)) <= _LARGEST
        if sound and len(self._waiting) < MOST_AHEAD:
            self._waiting.append(values)

    def fill(self, frame: "Frame") -> None:
        frame.fed = True
        if not self._waiting or not frame.inputs & MAINTENANCE:
            frame.faults = RIG_FEED
            return
        values = self._waiting.pop(0)
        frame.inputs, frame.faults = values[0] | MAINTENANCE, CLIPPING if values[1] else 0
        frame.carrier.fill(values, 2)
        frame.island.fill(values, 5)
        if values[8:]:
            frame.second.fill(values, 8)
        self.used += 1
