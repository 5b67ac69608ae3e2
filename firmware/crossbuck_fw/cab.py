"""The cab role: a unit on the train, behind a coil that is ahead of its first axle."""

from .faults import CAB_SIGNAL, CLIPPING
from .feature import Feature
from .logic.cab import CabDisplay
from .permit import Permit
from .sensing.overlay import CAB_TONES_HZ, LEVEL_FULL, Level, mean_level
from .viper import const, zeros
from .wiring import ACKNOWLEDGE, BRAKE_OFF

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .lineside_unit import LinesideUnit
    from .service.settings import Settings

_BLOCKS = const(20)


class Cab(Feature):
    UNSEALED = ("_told",)  # the history keeps it, between frames
    field = "message"

    def __init__(self, settings: "Settings", unit: "LinesideUnit") -> None:
        super().__init__()
        self._board, self._names = unit.board, settings.messages()
        self._tones = [Level(hz, _BLOCKS, unit.board) for hz in CAB_TONES_HZ]
        self._levels = zeros("I", len(CAB_TONES_HZ))
        self._carrier = 0
        self.display = CabDisplay(settings.cab_overdue_time)
        self._braking_messages = settings.cab_braking_messages
        self._acknowledged, self._pressed = False, True  # a button that is stuck is never pressed
        self._told = self.display.message
        self.brake_off = Permit()
        unit.chain.add(BRAKE_OFF, [self.brake_off])

    def update(self, token: int) -> None:
        frame, display = self._board.frame, self.display
        lost = frame.faults & ~CLIPPING  # with no carrier, the envelope is at the end of the range
        for k in range(len(self._tones)):
            self._levels[k] = self._tones[k].measure(frame.second_samples) * (not lost)
        self._carrier = LEVEL_FULL if lost else mean_level(frame.second_samples)
        display.update(self._levels, self._carrier)

        pressed = frame.inputs & ACKNOWLEDGE != 0
        newly = pressed and not self._pressed
        self._acknowledged = not display.renewed and (self._acknowledged or newly)
        self._pressed = pressed
        self.brake_off.decide(
            token, display.message >= self._braking_messages or self._acknowledged
        )
        self.faults = lost | (CAB_SIGNAL if display.failed else 0)

    def word(self) -> int:
        return self.display.message + 1

    def status(self) -> "list[tuple[str, str]]":
        return [
            ("message", self._names[self.display.message]),
            ("brake", "off" if self.brake_off.granted else "APPLIED"),
            ("carrier", "%.1f %%" % (100 * self._carrier / LEVEL_FULL)),
        ]

    def events(self) -> "Sequence[str]":
        if self._told == self.display.message:
            return ()
        self._told = self.display.message
        return ["cab shows " + self._names[self._told]]
