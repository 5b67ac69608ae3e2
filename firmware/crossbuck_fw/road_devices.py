"""Lamps, bell and gate. A wave holds each one off, so with none the gate drops and the rest are on."""

from .faults import GATE
from .feature import GATE_IS_DOWN, Feature
from .frame import FRAMES_A_SECOND, frames
from .permit import Permit
from .viper import const
from .wiring import BELL_QUIET, GATE_DOWN, GATE_UP, LEFT_LAMP_DARK, RIGHT_LAMP_DARK, ROAD_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .lineside_unit import LinesideUnit
    from .service.settings import Settings
    from .unit import Unit

_CYCLE = 60 * FRAMES_A_SECOND  # of the flasher, whose phase gains the flash rate each frame
_LAG_FRAMES = const(1)  # they follow the warning output of the frame before


class RoadDevices(Feature):
    field = "road"

    def __init__(self, settings: "Settings", unit: "Unit | LinesideUnit") -> None:
        super().__init__()
        self._unit, self._rate = unit, settings.flash_rate
        self._delay_frames = frames(settings.gate_delay) + _LAG_FRAMES
        self._travel_frames = frames(settings.gate_time)
        self._lit_frames = self._delay_frames  # the gate is down when the unit starts
        self._moving_frames = self._rising_frames = self._phase = 0
        self._down = False
        self.gate_up, self.bell_quiet = Permit(), Permit()
        self.left_dark, self.right_dark = Permit(), Permit()
        unit.chain.add(GATE_UP, [self.gate_up])
        unit.chain.add(BELL_QUIET, [self.bell_quiet])
        unit.chain.add(LEFT_LAMP_DARK, [self.left_dark])
        unit.chain.add(RIGHT_LAMP_DARK, [self.right_dark])

    def update(self, token: int) -> None:
        warning = not self._unit.outputs & ROAD_CLEAR
        self._down = self._unit.board.frame.inputs & GATE_DOWN != 0
        # The lamps flash until the gate is up again. A warning in that time drops it at once.
        lit = warning or self._rising_frames > 0 or self._down
        self._lit_frames = min(self._lit_frames + 1, self._delay_frames) * lit
        up = not warning or self._lit_frames < self._delay_frames
        self._rising_frames = max(0, self._rising_frames - 1) if up else self._travel_frames
        self._phase = (self._phase + self._rate) % _CYCLE if lit else 0

        moving = self._moving_frames + 1 if up == self.gate_up.granted else 0
        self._moving_frames = min(moving, self._travel_frames)
        self.faults = GATE if moving >= self._travel_frames and up == self._down else 0

        self.gate_up.decide(token, up)
        self.bell_quiet.decide(token, not warning)
        self.left_dark.decide(token, not lit or 2 * self._phase >= _CYCLE)
        self.right_dark.decide(token, not lit or 2 * self._phase < _CYCLE)

    def word(self) -> int:
        return GATE_IS_DOWN * self._down

    def status(self) -> "list[tuple[str, str]]":
        told = "held up" if self.gate_up.granted else "released"
        return [
            ("lamps", "flashing" if self._lit_frames else "dark"),
            ("gate", told + (", and down" if self._down else ", and not down")),
        ]
