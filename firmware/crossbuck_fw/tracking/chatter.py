"""Finds a shunt that comes and goes too fast for the carrier's window, which averages it into a
steady train, slower and further out than it is."""

from ..viper import const
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .follower import Follower

_AT_REST = FOOT // 4
_UNQUIET = FOOT // 2
_ROUGH = 3 * FOOT  # more than the steps of a bench track leave
# A rippled frame adds 2 and any other takes 1 away, so noise of any size counts down.
_ONE_STEP = const(24)
_TWO_STEPS = const(44)
_STRETCH_FRAMES = const(70)
_ERRATIC = const(100)


class Chatter:
    def __init__(self, follower: "Follower") -> None:
        self._follower = follower
        self._re = self._re_slope = self._re_bend = 0
        self._im = self._im_slope = self._im_bend = 0
        self._margin = 10 * FOOT + follower.locator.approach // 64
        self._unquiet = self._rough = 0
        self._gone_to = self._nearest = self._stretch = 0
        self._well_tracked = False
        self.erratic = False  # the train that is coming has chattered

    def misleads(self) -> bool:
        """Call once a frame. A train that was well tracked before it began is carried through it."""
        follower, carried = self._follower, self._follower.carried
        self._watch_departure()
        ripple = self._ripple() * (not follower.departing)
        self._unquiet = _counted(self._unquiet, ripple > _UNQUIET)
        self._rough = _counted(self._rough, ripple > _ROUGH)
        # A bench track's steps ripple the reading too, but it comes to rest between them.
        stirring = follower.locator.feet(abs(self._im_slope) + abs(self._im_bend))
        if stirring < _AT_REST and follower.reads_inside():
            self._unquiet = min(self._unquiet, _ONE_STEP)
        carrying = carried.is_coming()
        if not carrying:
            self._well_tracked = self._unquiet <= _ONE_STEP
        elif follower.locator.distance < carried.distance - self._margin:
            self._well_tracked = False

        unsteady = self._rough > _TWO_STEPS or (
            self._unquiet > _TWO_STEPS and (carrying or not follower.live.known)
        )
        if follower.departing or (follower.vacant and not self._unquiet and not carrying):
            self.erratic = False
        elif unsteady and self._unquiet == _ERRATIC:
            self.erratic = True
        return unsteady and not (carrying and self._well_tracked)

    def _watch_departure(self) -> None:
        """A departing train may chatter as it likes, until it turns back. Its shunt's best moments
        show where it is, so the nearest reading of each stretch must not fall behind the last's."""
        follower, locator = self._follower, self._follower.locator
        if not follower.departing:
            self._gone_to = self._nearest = self._stretch = 0
        if not (follower.departing and locator.plausible):
            return
        if locator.distance < self._gone_to - 3 * self._margin:
            follower.departing = False
            # If it has not been measured since it was much nearer, nothing else will place it.
            follower.sudden |= (
                follower.carried.known and follower.carried.lost_at < locator.distance
            )
        self._nearest = min(self._nearest, locator.distance)
        self._stretch = (self._stretch + 1) % _STRETCH_FRAMES
        if not self._stretch:
            if self._nearest < locator.end * 7 // 8:
                self._gone_to = max(self._gone_to, self._nearest)
            self._nearest = locator.end

    def _ripple(self) -> int:
        """What the window leaves of chatter, as a distance. A third difference is blind to speed
        and to steady acceleration. Noise and hum ripple the resistance as much as the reactance,
        and a dirty rail ripples it more."""
        locator = self._follower.locator
        w = locator.w
        re_slope, im_slope = w.re - self._re, w.im - self._im
        re_bend, im_bend = re_slope - self._re_slope, im_slope - self._im_slope
        ripple = abs(im_bend - self._im_bend) - 2 * abs(re_bend - self._re_bend)
        self._re, self._re_slope, self._re_bend = w.re, re_slope, re_bend
        self._im, self._im_slope, self._im_bend = w.im, im_slope, im_bend
        return locator.feet(ripple)


def _counted(count: int, rippled: bool) -> int:
    return min(_ERRATIC, count + 2) if rippled else max(0, count - 1)
