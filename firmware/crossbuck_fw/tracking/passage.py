"""Reckons on a train that has reached the island, for the crossings beyond it.

While the train covers the wires the unit is blind, and assumes that it keeps its speed. Once the
tail is off the island it can be measured again, until it leaves the far approach.
"""

from ..frame import FRAMES_A_SECOND
from ..viper import const
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .island import Island
    from .tracker import Tracker

_CRAWL = 5 * FOOT  # a train that reaches the island is moving at least this fast
_FASTEST = 220 * FOOT
_GAINING_FRAMES = const(150)  # how long an accelerating train is taken to go on doing so
_FARTHEST = 20000 * FOOT


class Passage:
    """`head` is measured on from the island's near end, and `tail` from its far end."""

    def __init__(self) -> None:
        self.active = False
        self.began = False  # in this frame
        self.blind = False  # the train is on the island, or not yet seen to be off it
        self.head = self.tail = self.speed = 0
        self._acceleration = self._gaining = self._travel = 0

    def update(self, tracker: "Tracker", island: "Island") -> None:
        self.began = island.shunted and not self.blind and tracker.followed_in
        if self.began:
            self.active = self.blind = True
            self.head = self.tail = 0
            self.speed, self._gaining = max(_CRAWL, self.speed), _GAINING_FRAMES
        if not self.active:
            train = tracker.train()
            if train.known and not island.shunted:
                self.speed, self._acceleration = train.speed, max(0, train.acceleration)
            return

        live = tracker.main.live
        if island.shunted:
            self._gain_speed()
        elif live.known and not tracker.main.vacant:
            self.blind = False
            self.speed = -live.speed if tracker.receding else 0
            self.tail = live.distance
            self.active = not tracker.closing
        elif live.known:
            self.blind = False
        self._travel += self.speed
        moved = self._travel // FRAMES_A_SECOND
        self._travel %= FRAMES_A_SECOND
        self.tail += 0 if island.shunted else moved
        self.head = min(_FARTHEST, max(self.head + moved, self.tail))
        # Out of sight and standing, or with another train coming, it is no longer this unit's.
        if not self.blind and (
            self.tail > _FARTHEST or tracker.closing or (tracker.vacant and not self.speed)
        ):
            self.active = False

    def _gain_speed(self) -> None:
        if self._gaining:
            self._gaining -= 1
            self.speed = min(_FASTEST, self.speed + self._acceleration // FRAMES_A_SECOND)
