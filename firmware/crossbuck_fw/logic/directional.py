"""Two overlapping track circuits and their directional sticks, after General Signal's ES 418 087.

The numbers are those of its gates and test points. Its gates fail only by passing no signal, but a
gate in a program can also fail by passing everything. So each row that clears the road has a second
gate for each thing that it must prove.
"""

from ..frame import frames
from ..permit import Permit
from ..wiring import TRACK_EAST, TRACK_WEST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings


class Receiver:
    """A track circuit's input. It drops at once, and picks up slowly, in case a shunt flickers."""

    def __init__(self, pickup_s: float) -> None:
        self._pickup_frames = self._waiting = frames(pickup_s)

    def is_clear(self, energised: int) -> bool:
        self._waiting = max(0, self._waiting - 1) if energised else self._pickup_frames
        return not self._waiting


class Side:
    """The gates of the west or the east. Its stick is set by a train that comes from this side."""

    def __init__(self) -> None:
        self.clear = Permit()  # 46 or 45; TP2 or TP1
        self.entered = Permit()  # 22 or 21
        self.sets = Permit()  # 56 or 57, which the other stick locks out; TP4 or TP3
        self.stick = Permit()  # 27 or 26; TP7 or TP6
        self.no_stick = Permit()  # 48 or 47
        self.left = Permit()  # 29 or 28
        self.crossed = Permit()  # this side was occupied first, then both, and now it is clear


class DirectionalSticks:
    def __init__(self, settings: "Settings") -> None:
        self._receivers = Receiver(settings.island_pickup), Receiver(settings.island_pickup)
        self.west, self.east = Side(), Side()
        self.hold = Permit()  # 25; TP5
        self.idle = Permit()  # neither is occupied, and no train has just vanished
        self.overlap_clear = Permit()
        self.timed_out = False
        self._release_frames = frames(settings.stick_release_time)
        self._pickup_frames = frames(settings.pickup_delay - settings.island_pickup)
        self._was_west = self._was_east = self._crossed = self._may_set = False
        self._still_frames = self._waiting = self._heading = 0

    def rows(self) -> "list[list[Permit]]":
        """The three ways for the token to reach TP8: no train, or one leaving to either side."""
        west, east = self.west, self.east
        leaving = [self.hold, self.overlap_clear]
        return [
            [east.clear, west.clear, east.no_stick, west.no_stick, self.idle],
            leaving + [west.stick, west.crossed, east.no_stick, west.left],
            leaving + [east.stick, east.crossed, west.no_stick, east.left],
        ]

    def update(self, inputs: int, token: int) -> None:
        west = self._receivers[0].is_clear(inputs & TRACK_WEST)
        east = self._receivers[1].is_clear(inputs & TRACK_EAST)
        self._remember(west, east)
        self.west.entered.decide(0, not west)
        self.east.entered.decide(0, not east)
        self.hold.decide(token, self.west.entered.granted or self.east.entered.granted)
        self._decide(self.west, self.east, west, east, token)
        self._decide(self.east, self.west, east, west, token)
        self.idle.decide(token, west and east and not self._waiting)
        self.west.crossed.decide(token, self._crossed and self._heading > 0 and west)
        self.east.crossed.decide(token, self._crossed and self._heading < 0 and east)
        self.overlap_clear.decide(token, west or east)
        self._may_set = west and east

    def _remember(self, west: bool, east: bool) -> None:
        changed = west != self._was_west or east != self._was_east
        stuck = not changed and (self.west.stick.granted or self.east.stick.granted)
        self._still_frames = self._still_frames + 1 if stuck else 0
        self._was_west, self._was_east = west, east
        if self._may_set:
            self._heading = int(east) - int(west)
        if west and east:
            self._crossed = self.timed_out = False
            self._waiting = max(0, self._waiting - 1)
        else:
            self._crossed = self._crossed or not (west or east)
            # Only a train that has crossed, and is on the far circuit alone, may simply go.
            leaving = self._crossed and self._heading * (int(west) - int(east)) > 0
            self._waiting = 0 if leaving else self._pickup_frames
            self.timed_out = self.timed_out or self._still_frames >= self._release_frames

    def _decide(self, side: Side, other: Side, clear: bool, other_clear: bool, token: int) -> None:
        """Only a train that enters an empty track has a direction; one found at boot has none."""
        known = side.stick.granted or (self._may_set and other_clear)
        side.sets.decide(0, side.entered.granted and not other.stick.granted and known)
        held = side.sets.granted or (side.stick.granted and self.hold.granted)
        side.stick.decide(token, held and not self.timed_out)
        side.no_stick.decide(token, not side.stick.granted)
        side.clear.decide(token, clear)
        side.left.decide(token, clear)
