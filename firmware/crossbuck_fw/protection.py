"""The output that lets an overlay tell the driver that this crossing is protected."""

from .feature import Feature
from .frame import frames
from .permit import Permit
from .wiring import PROTECTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .lineside_unit import LinesideUnit
    from .unit import Unit

_PICKUP_FRAMES = frames(2)


class Protection(Feature):
    """Any fault or alarm drops it, and so does being out of service."""

    def __init__(self, unit: "Unit | LinesideUnit") -> None:
        super().__init__()
        self._unit, self._waiting = unit, _PICKUP_FRAMES
        self.protected = Permit()
        unit.chain.add(PROTECTED, [self.protected])

    def update(self, token: int) -> None:
        self._waiting = _PICKUP_FRAMES if self._unit.faults else max(0, self._waiting - 1)
        self.protected.decide(token, not self._waiting)
