"""Reckons on a train that has reached the island, for the crossings beyond it in one direction.

While the train covers the wires the unit is blind, and assumes that it keeps its speed. Once the
tail is off the island it can be measured again, until it leaves the far approach.
"""

from ..frame import FRAMES_A_SECOND
from ..viper import const
from .scale import FASTEST, FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .island import Island
    from .tracker import Tracker

_CRAWL = 5 * FOOT  # a train that reaches the island is moving at least this fast
_GAINING_FRAMES = const(150)  # how long an accelerating train is taken to go on doing so
_FARTHEST = 21000 * FOOT  # beyond the longest DAX offset
_SURE_FRAMES = const(30)  # for a train's motion to show, once the reading is known


class Passage:
    """`head` is measured on from the island's near end, and `tail` from its far end."""

    def __init__(self, tracker: "Tracker", near_ft: int, far_ft: int) -> None:
        """The approaches that the train comes by, and leaves by."""
        self._leaving = tracker.followers[-1] if 0 < far_ft < near_ft else tracker.main
        self._two_sided = far_ft > 0
        self._in_sight = self.active = False
        self.began = False  # in this frame
        self.blind = False  # the train is on the island, or not yet seen to be off it
        self.head = self.tail = self.speed = 0
        self._acceleration = self._gaining = self._travel = 0
        # A train that was not seen to come, after a boot or for want of a shunt, may be heading
        # either way at any speed.
        self.unexplained = _SURE_FRAMES

    def update(self, tracker: "Tracker", island: "Island") -> None:
        self._watch_for_strangers(tracker, island)
        if tracker.main.live.known:
            self._in_sight = not tracker.vacant or tracker.train() is not tracker.main.live
        # A train from beyond a joint is a sudden shunt for a moment, before it is on the island.
        followed_in = tracker.followed_in and (self._two_sided or self._in_sight)
        self.began = island.shunted and not self.blind and followed_in
        if self.began:
            self.active = self.blind = True
            self.head = self.tail = 0
            self.speed, self._gaining = max(_CRAWL, self.speed), _GAINING_FRAMES
        if not self.active:
            train = tracker.train()
            if train.known and not island.shunted:
                self.speed, self._acceleration = train.speed, max(0, train.acceleration)
            return

        live = self._leaving.live
        if island.shunted:
            self._gain_speed()
        elif live.known:
            self.blind = False
            if self._two_sided and not self._leaving.vacant:
                self.speed = max(0, -live.speed) if tracker.receding else 0
                self.tail = live.distance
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

    def _watch_for_strangers(self, tracker: "Tracker", island: "Island") -> None:
        if island.shunted and not tracker.followed_in and self._two_sided:
            self.unexplained = _SURE_FRAMES
        elif self.unexplained and not island.shunted and tracker.main.live.known:
            if tracker.receding:
                self.unexplained = _SURE_FRAMES
            else:
                self.unexplained = 0 if tracker.vacant else self.unexplained - 1

    def _gain_speed(self) -> None:
        if self._gaining:
            self._gaining -= 1
            self.speed = min(FASTEST, self.speed + self._acceleration // FRAMES_A_SECOND)
