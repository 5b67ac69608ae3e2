"""A second train, on the other approach from one that is leaving or standing.

The unit sees the approaches in parallel, so the nearer train hides most of the other's motion.
Whenever the reading starts to fall again, or slows faster than a train brakes, this asks where a
second train would have to be for the first to be blameless: 1/L2 = 1/L - 1/L1 + 1/approach. The
rules then warn for that train too.
"""

from ..fixed import div, mul
from ..frame import FRAMES_A_SECOND
from ..viper import const
from .locator import USUAL_SHUNT
from .motion import Motion
from .scale import FASTEST, FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .follower import Follower

_HARDEST_BRAKING = 4 * FOOT  # 1.2 m/s², which is more than a service brake gives
_STOOD_FRAMES = const(80)  # longer than a meeting of two motions can pass for a stop


class SecondTrain:
    def __init__(self) -> None:
        self.motion = Motion()
        self._first = Motion()
        self._still = self._travel = 0

    def update(self, follower: "Follower", island_shunted: bool) -> None:
        first, live, end = self._first, follower.live, follower.locator.end
        self.motion.known = False
        if island_shunted or (live.known and follower.vacant):
            first.known = False
            self._still = 0
        elif live.known:
            self._place_first(follower)
        self._travel += first.speed
        first.distance = min(end, first.distance - self._travel // FRAMES_A_SECOND)
        self._travel %= FRAMES_A_SECOND
        leaving = first.known and first.speed < 0 and first.distance < end
        if not first.known or not live.known or first.distance >= end:
            return
        falling = live.speed >= (follower.trail.creep if leaving else follower.trail.creep // 3)
        # Rain slows the reading too, but it adds resistance, where a second train takes some away.
        checked = live.acceleration > _HARDEST_BRAKING and follower.locator.shunt <= USUAL_SHUNT
        if not (falling or (leaving and checked)):
            return  # a departing train that brakes would look the same

        near = max(FOOT, min(live.distance, first.distance))
        hidden = div(near, max(FOOT, first.distance))  # L / L1
        share = (1 << 20) - hidden + div(near, end)  # L / L2
        speed = div(div(live.speed - mul(mul(first.speed, hidden), hidden), share), share)
        self.motion.set(div(near, share), min(FASTEST, speed), 0)
        if falling:
            self.motion.known = leaving or first.distance - live.distance > 2 * follower.trail.creep
        else:  # an emergency stop soon calls for a second train that is faster than any would be
            self.motion.known = speed < -2 * first.speed

    def _place_first(self, follower: "Follower") -> None:
        """It goes on at the best speed that it has shown, unless it is seen to stand."""
        first, live = self._first, follower.live
        still = abs(live.speed) < follower.trail.creep // 3
        self._still = min(self._still + 1, _STOOD_FRAMES) if still else 0
        if self._still == _STOOD_FRAMES:
            first.set(live.distance, 0, 0)
            first.known = True
        elif follower.receding and (
            not first.known or live.speed <= first.speed or live.distance > first.distance
        ):
            first.set(live.distance, live.speed, 0)
            first.known = True
