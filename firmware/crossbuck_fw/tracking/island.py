"""The island circuit: is there an axle between the transmitter's wires and the receiver's?"""

import math

from ..fixed import from_float
from ..frame import frames
from ..permit import Permit
from .locator import USUAL_SHUNT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..fixed import Phasor
    from ..sensing.calibration import Calibration
    from ..service.settings import Settings

_REACH_FT = 10  # how far outside the wires a shunt still counts as on the island
_POOREST_SHUNT_OHMS = 1.0


class Island:
    """A shunt between the wires reads as its own resistance; one outside adds the rails' reactance.

    Testing reactance keeps the entry sharp for a good shunt and a poor one alike. A dead receiver or
    an open rail reads as nothing at all, which is occupied too.
    """

    def __init__(self, settings: "Settings", calibration: "Calibration") -> None:
        ohms_per_ft = 2 * math.pi * settings.island_frequency * calibration.inductance / 1e6
        self._most_reactance = from_float(ohms_per_ft * _REACH_FT)
        self._most_resistance = from_float(min(_POOREST_SHUNT_OHMS, calibration.island_ohms / 2))
        self._pickup_frames = frames(settings.island_pickup)
        self._waiting = self._pickup_frames
        self.shunted = False  # now, without the pickup delay
        self.clear = Permit()

    def update(self, impedance: "Phasor", believed: bool, token: int) -> None:
        reach = self._most_reactance
        if self.shunted:
            # A row of poor axles has nearly as much reactance as resistance, so its tail reads far.
            # Wet ballast turns up to a third of the reach into resistance too, and that is no axle's.
            reach += reach // 4
            reach += max(0, min(impedance.re - USUAL_SHUNT - reach // 3, reach))
        self.shunted = believed and impedance.im < reach and impedance.re < self._most_resistance
        if self.shunted or not believed:
            self._waiting = self._pickup_frames
        elif self._waiting:
            self._waiting -= 1
        self.clear.decide(token, not self._waiting)
