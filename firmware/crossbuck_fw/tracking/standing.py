"""Tells a false shunt, such as salt, from a train that has stopped in the approach."""

from ..fixed import ONE
from ..frame import frames
from ..viper import const
from .follower import LONG_STANDING_FRAMES
from .line import RUNG
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from .follower import Follower

# How long a shunt may stand: one that came as no train comes, and one that was never seen to move.
_DOUBTED_FRAMES = const(100)
_UNMOVED_FRAMES = const(3000)
_HIDING_FRAMES = const(15)
_POOREST_TRAIN = ONE * 35 // 100  # ohms
_MOST_MISFIT = ONE // 4
_LEAST_FALL = ONE * 6 // 1000  # of resistance, before it is put down to a train behind
_LEAST_RISE = ONE // 30  # of reactance, before a false shunt is believed to be leaving


class StandingShunt:
    """`longer` and `shorter` are the same follower where there is only one."""

    def __init__(self, settings: "Settings", longer: "Follower", shorter: "Follower") -> None:
        self._longer, self._shorter = longer, shorter
        self._train_frames = frames(settings.low_ez_time)
        self._unmoved = True  # no motion has been seen since boot, or since the track was vacant
        self._doubted = False  # it came in a way that no train comes
        self._trusted = False  # it came as a train does, and has stood
        self._proved = False  # it was false when a train last went by
        self._nearest = self._furthest = 0  # that it has stood
        self._hiding = 0  # frames for which a train has seemed to be coming up behind it
        self._standing, self._vacant_ballast = 0, -1
        self._stood_re = self._stood_im = 0

    def update(self, moving: bool, vacant: bool, ballast: int, impossible: bool) -> None:
        """`ballast` is the weather's place on its ladder."""
        if vacant and self._longer.live.known:
            self._unmoved = True
            self._doubted = self._trusted = self._proved = False
            self._furthest = 0
            self._vacant_ballast = ballast
        elif self._vacant_ballast < 0:
            self._vacant_ballast = ballast
        # Salt grows into a shunt by way of readings that are impossible, or are taken for rain.
        # But what has stood for a while with none of that is a train, whatever weather follows.
        if not self._trusted:
            seen = self._longer.live.known and not vacant
            grew = moving and abs(ballast - self._vacant_ballast) > 5 * RUNG
            self._doubted |= grew or impossible or (seen and self._is_unlike_a_train())
            self._doubted |= self._longer.sudden and self._shorter.sudden
            stood = self._longer.slow_frames == LONG_STANDING_FRAMES
            self._trusted = stood and not (self._doubted or self._proved or self._unmoved)
        self._unmoved &= not moving or self.is_false()
        leaving = self._watch_going(vacant)
        carried = self._longer.carried
        going = moving or (carried.known and carried.speed < 0 and not self._longer.live.known)
        # Once it is a fault, a train that comes up behind it is half hidden, so only leaving ends it.
        # The same train can make one that is only doubted, so far, seem to go away.
        drawn_out = self._doubted and self._standing > 0 and self._longer.receding
        ended = vacant or (going and (leaving or not (self.is_false() or drawn_out)))
        self._standing = 0 if ended else min(self._standing + 1, self._train_frames)
        if not moving and self._standing >= _DOUBTED_FRAMES // 2:
            self._watch_place()

    def pass_island(self) -> None:
        self._proved |= self.is_false() and (self._hiding > 0 or not self._trusted)
        self._doubted = self._unmoved = False
        self._furthest *= self._proved
        self._hiding = 0
        self._standing, self._vacant_ballast = 0, -1

    def is_false(self) -> bool:
        allowed = (
            _DOUBTED_FRAMES
            if self._doubted
            else _UNMOVED_FRAMES
            if self._unmoved
            else self._train_frames
        )
        return self._hiding == _HIDING_FRAMES or self._standing >= min(allowed, self._train_frames)

    def _watch_place(self) -> None:
        """A false shunt is still in its place when a train has gone by. A shunt that stands well
        away from there is a train: perhaps the very one that was taken for false."""
        at = max(1, self._longer.locator.distance)
        if self._proved and not self._doubted:
            there = self._nearest * 5 // 6 - 25 * FOOT < at < self._furthest * 6 // 5 + 25 * FOOT
            self._doubted = there or not self._furthest
        else:
            self._nearest = min(self._nearest, at) if self._furthest else at
            self._furthest = max(self._furthest, at)

    def _is_unlike_a_train(self) -> bool:
        locator, shorter = self._longer.locator, self._shorter.locator
        misfit = min(locator.misfit, shorter.misfit)
        if misfit > _MOST_MISFIT or (locator is shorter and locator.shunt > _POOREST_TRAIN):
            return True
        unexplained = shorter.misfit > 0 and misfit + locator.shunt > _POOREST_TRAIN
        # Salt draws the end inward, further than rain on one side can.
        drawn = locator.end < locator.approach * 7 // 10
        return self._longer.slow_frames > 0 and (unexplained or drawn)

    def _watch_going(self, vacant: bool) -> bool:
        """Is it really leaving? A train that comes up behind a shunt trades some of that shunt's
        resistance for reactance, so the reading seems to go away. A train that does go away adds
        resistance, except near the termination."""
        follower, locator = self._longer, self._longer.locator
        if vacant or not (follower.receding or self._hiding):
            self._stood_re, self._stood_im = locator.w.re, locator.w.im
        fall, rise = self._stood_re - locator.w.re, locator.w.im - self._stood_im
        if locator.distance > locator.end * 3 // 4:
            self._hiding = 0
            return follower.departing
        if follower.receding and fall > _LEAST_FALL + rise // 5 + 40 * locator.drift:
            self._hiding = min(self._hiding + 1, _HIDING_FRAMES)
        elif fall <= 0 or self._hiding < _HIDING_FRAMES:
            self._hiding = 0
        return follower.departing and not self._hiding and rise > max(_LEAST_RISE, 8 * fall)
