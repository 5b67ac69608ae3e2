"""Conventional control: a role of its own, and a predictor's fallback."""

from .faults import BALLAST, BROKEN_RAIL, INTERFERENCE, STICK_TIMEOUT
from .feature import EAST_OCCUPIED, EAST_STICK, FALLBACK, WEST_OCCUPIED, WEST_STICK, Feature
from .frame import frames
from .logic.directional import DirectionalSticks
from .permit import Permit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from .frame import Board
    from .service.settings import Settings
    from .unit import Unit

_BLINDING = BROKEN_RAIL | BALLAST | INTERFERENCE
_TAKEOVER_FRAMES = frames(3)


class Conventional(Feature):
    field = "road"

    def __init__(self, settings: "Settings", board: "Board") -> None:
        super().__init__()
        self._board = board
        self.sticks = DirectionalSticks(settings)

    def update(self, token: int) -> None:
        self.sticks.update(self._board.frame.inputs, token)
        self.faults = STICK_TIMEOUT if self.sticks.timed_out else 0

    def word(self) -> int:
        west, east = self.sticks.west, self.sticks.east
        occupied = WEST_OCCUPIED * west.entered.granted + EAST_OCCUPIED * east.entered.granted
        return occupied + WEST_STICK * west.stick.granted + EAST_STICK * east.stick.granted

    def status(self) -> "list[tuple[str, str]]":
        return [
            (
                "track " + name,
                ("clear" if side.clear.granted else "OCCUPIED")
                + ", stick set" * side.stick.granted,
            )
            for name, side in (("west", self.sticks.west), ("east", self.sticks.east))
        ]


class Fallback(Conventional):
    """The sticks follow every train, so that they are right whenever they are needed."""

    UNSEALED = ("_told",)  # the history keeps it, between frames

    def __init__(self, settings: "Settings", unit: "Unit") -> None:
        super().__init__(settings, unit.board)
        self._unit = unit
        self.in_charge = Permit()
        self._blind_frames = 0
        self._told = False

    def update(self, token: int) -> None:
        """A train that was lost, or a shunt that the predictor can still see, is never overruled."""
        super().update(token)
        faults = self._unit.tracker.faults
        blind = faults != 0 and not faults & ~_BLINDING
        self._blind_frames = min(self._blind_frames + 1, _TAKEOVER_FRAMES) * blind
        self.in_charge.decide(token, self._blind_frames == _TAKEOVER_FRAMES)

    def word(self) -> int:
        return super().word() + FALLBACK * self.in_charge.granted

    def status(self) -> "list[tuple[str, str]]":
        return super().status() + [("fallback", "IN USE" if self.in_charge.granted else "ready")]

    def events(self) -> "Sequence[str]":
        if self._told == self.in_charge.granted:
            return ()
        self._told = self.in_charge.granted
        return ["the track circuits took over" if self._told else "the predictor is back in charge"]
