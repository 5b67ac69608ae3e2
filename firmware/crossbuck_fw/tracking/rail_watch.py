"""Watches the reading for what no train could do: open rails, and interference."""

from ..faults import BROKEN_RAIL, FALSE_SHUNT, INTERFERENCE, SUDDEN_SHUNT
from ..fixed import ONE
from ..frame import frames
from ..viper import const
from .line import RUNG

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from .follower import Follower

_OPEN = const(34)  # in half frames: longer than a burst of hum stays in the detector's window
_STEP_IN_FIT_FRAMES = const(37)  # how long a step can look like motion
_SUSPECT_FRAMES = const(40)
# How long a shunt may stand: one that came as no train comes, and one that was never seen to move.
_DOUBTED_FRAMES = const(100)
_UNMOVED_FRAMES = const(3000)
_POOREST_TRAIN = ONE * 35 // 100  # ohms
_RESTLESS = const(200)  # each step adds 4, each reversal 80, and each frame takes 1 away


class RailWatch:
    """`longer` and `shorter` are the same follower where there is only one."""

    def __init__(self, settings: "Settings", longer: "Follower", shorter: "Follower") -> None:
        self._longer, self._shorter = longer, shorter
        self._train_frames = frames(settings.low_ez_time)
        self._unmoved_frames = min(self._train_frames, _UNMOVED_FRAMES)
        self._impossible = 0  # how long no shunt anywhere would give the reading
        self._by_a_step = False  # and it got there at once, as weather cannot
        self._suspect = self._shorter_moved = 0
        self._was_vacant = False
        self._restless = self._last_way = 0
        self._unmoved = True  # no motion has been seen since boot, or since the track was vacant
        self._doubted = False  # it came in a way that no train comes
        self._standing, self._vacant_ballast = 0, -1

    def update(self, moving: bool, vacant: bool, ballast: int) -> None:
        """`ballast` is the weather's place on its ladder."""
        longer, shorter = self._longer.locator, self._shorter.locator
        stepped = longer.stepped and shorter.stepped
        plausible = longer.plausible or shorter.plausible
        self._by_a_step = stepped or (self._by_a_step and not plausible)
        pace = 2 if self._by_a_step else 1  # weather is given twice as long to be caught up with
        self._impossible = 0 if plausible else min(self._impossible + pace, _OPEN)
        if shorter is not longer:
            self._watch_longer_side(vacant)

        way = 1 if self._longer.closing else -1 if self._longer.receding else self._last_way
        added = 4 * stepped + (80 if way * self._last_way < 0 else 0)
        # A departing train may chatter as it likes. One that is coming may be misread.
        if self._longer.carried.known and self._longer.carried.speed < 0:
            added = 0
        self._restless = max(0, min(_RESTLESS + 100, self._restless + added - 1))
        self._last_way = way

        self._watch_standing_shunt(moving, vacant, ballast)

    def pause(self) -> None:
        """For a frame whose reading says nothing of the approaches."""
        self._impossible = self._suspect = 0
        self._by_a_step = self._was_vacant = False

    def pass_island(self) -> None:
        self._unmoved = self._doubted = False
        self._standing, self._vacant_ballast = 0, -1

    def forget(self) -> None:
        self.pass_island()
        self._restless = 0

    def may_be_weather(self) -> bool:
        longer = self._longer
        return not (
            self._by_a_step or self._suspect or longer.locator.stepped or longer.rail_stepped
        )

    def faults(self) -> int:
        longer, faults = self._longer, 0
        if self._impossible == _OPEN or longer.rail_stepped or self._suspect == _SUSPECT_FRAMES:
            faults = BROKEN_RAIL
        elif longer.sudden and self._shorter.sudden:
            faults = SUDDEN_SHUNT
        elif self._has_stood_too_long():
            faults = FALSE_SHUNT
        if self._restless > _RESTLESS:
            faults |= INTERFERENCE
        return faults

    def _watch_standing_shunt(self, moving: bool, vacant: bool, ballast: int) -> None:
        """Salt grows into a shunt by way of readings that are impossible, or are taken for rain."""
        longer = self._longer
        if vacant and longer.live.known:
            self._unmoved, self._doubted = True, False
            self._vacant_ballast = ballast
        elif self._vacant_ballast < 0:
            self._vacant_ballast = ballast
        grew = moving and abs(ballast - self._vacant_ballast) > 5 * RUNG
        self._doubted |= grew or self._impossible == _OPEN
        self._doubted |= (
            longer.live.known
            and not vacant
            and longer is self._shorter
            and longer.locator.shunt > _POOREST_TRAIN
        )
        self._unmoved &= not moving
        self._standing = 0 if moving or vacant else min(self._standing + 1, self._train_frames)

    def _has_stood_too_long(self) -> bool:
        if self._doubted:
            return self._standing >= _DOUBTED_FRAMES
        return self._standing >= (self._unmoved_frames if self._unmoved else self._train_frames)

    def _watch_longer_side(self, vacant: bool) -> None:
        """A break on the longer side is a small step on the shorter, so it could pass for a train
        there. But a train goes on moving."""
        locator, shorter = self._longer.locator, self._shorter
        moving = shorter.live.known and shorter.live.speed > shorter.trail.creep
        self._shorter_moved = min(self._shorter_moved + 1, _STEP_IN_FIT_FRAMES) if moving else 0
        if self._shorter_moved == _STEP_IN_FIT_FRAMES or (
            locator.plausible and not locator.stepped
        ):
            self._suspect = 0
        elif self._suspect or (locator.stepped and self._was_vacant):
            self._suspect = min(self._suspect + 1, _SUSPECT_FRAMES)
        self._was_vacant = vacant and not shorter.receding
