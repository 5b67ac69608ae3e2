"""The overlay role: one end of a track circuit, whose carrier also speaks to the cab."""

from .faults import CLIPPING
from .feature import Feature
from .frame import frames
from .permit import Permit
from .sensing.overlay import CODES, LEVEL_FULL, TRACK_TONES_HZ, Envelope, Level
from .viper import const
from .wiring import ASPECT_1, TRACK_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .lineside_unit import LinesideUnit
    from .service.settings import Settings

_OVERLAY_BLOCKS = const(20)
_LONG_BLOCKS = const(30)  # which puts 360 Hz, of 60 Hz mains, well outside its window
_STANDS_OUT = const(3)  # times the other track tones; noise and a stray carrier raise all alike
_PICKUP_FRAMES = frames(1)


class TrackRelay:
    """It picks up after a second above its level, and drops at once below four fifths of it."""

    def __init__(self, percent: float) -> None:
        self._pickup = round(percent * LEVEL_FULL / 100)
        self._waiting = _PICKUP_FRAMES
        self.level = 0
        self.up = Permit()

    def update(self, level: int, proved: bool, token: int) -> None:
        self.level = level
        enough = proved and level >= (self._pickup if self._waiting else self._pickup * 4 // 5)
        self._waiting = max(0, self._waiting - 1) if enough else _PICKUP_FRAMES
        self.up.decide(token, not self._waiting)

    def text(self) -> str:
        state = "clear" if self.up.granted else "OCCUPIED"
        return "%s; level %.1f %%" % (state, 100 * self.level / LEVEL_FULL)


class Overlay(Feature):
    UNSEALED = ("_told",)  # the history keeps it, between frames
    field = "message"

    def __init__(self, settings: "Settings", unit: "LinesideUnit") -> None:
        super().__init__()
        self._board = board = unit.board
        own_hz = int(settings.overlay_tone)
        self._own = Level(own_hz, _OVERLAY_BLOCKS, board)
        self._others = [Level(hz, _OVERLAY_BLOCKS, board) for hz in TRACK_TONES_HZ if hz != own_hz]
        self.overlay = TrackRelay(settings.overlay_level)
        self.long = TrackRelay(settings.long_circuit_level)
        self._long = (
            Level(settings.frequency, _LONG_BLOCKS, board) if settings.long_circuit else None
        )
        unit.chain.add(TRACK_CLEAR, [self.overlay.up] + ([self.long.up] if self._long else []))

        self._names, self._sends = settings.messages(), settings.overlay_sends()
        self._aspects = settings.wiring().inputs // ASPECT_1 & 3
        self._envelope = Envelope(own_hz)
        self._chain = unit.chain
        self.sending = self._told = -1  # the message's place in the table; -1 for none
        self._send(-1)

    def update(self, token: int) -> None:
        frame = self._board.frame
        # An envelope with no carrier lies at the end of the ADC's range, so that is no fault.
        self.faults = frame.faults & ~CLIPPING
        level = self._own.measure(frame.second_samples)
        proved = not self.faults
        for other in self._others:
            proved = level > _STANDS_OUT * other.measure(frame.second_samples) and proved
        self.overlay.update(level, proved, token)
        if self._long:
            self.long.update(self._long.measure(frame.samples), not self.faults, token)

    def tell(self, reached: int) -> None:
        """A unit that has gone astray sends no cab tones, which a cab takes as the worst."""
        inputs = self._board.frame.inputs // ASPECT_1 & self._aspects
        message = -1 if self._chain.faults else self._sends[inputs]
        if message != self.sending:
            self._send(message)

    def _send(self, message: int) -> None:
        self.sending = message
        self._envelope.make(CODES[message] if message >= 0 else 0)
        self._board.modulate(self._envelope.levels)

    def word(self) -> int:
        return self.sending + 1

    def status(self) -> "list[tuple[str, str]]":
        long = [("long circuit", self.long.text())] if self._long else []
        return [("overlay", self.overlay.text())] + long + [("sending", self._name())]

    def events(self) -> "Sequence[str]":
        if self._told == self.sending:
            return ()
        self._told = self.sending
        return ["sending " + self._name()]

    def _name(self) -> str:
        return self._names[self.sending] if self.sending >= 0 else "no cab tones"
