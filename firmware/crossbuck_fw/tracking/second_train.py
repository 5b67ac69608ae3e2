"""A second train, on the other approach from one that is leaving or standing.

The unit sees the approaches in parallel, so the nearer train hides most of the other's motion.
Whenever the reading starts to fall again, this asks where a second train would have to be for the
first to be blameless: 1/L2 = 1/L - 1/L1 + 1/approach. The rules then warn for that train too.
"""

from ..fixed import div, mul
from ..frame import FRAMES_A_SECOND
from ..viper import const
from .motion import Motion
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .follower import Follower

_STOOD_FRAMES = const(80)  # longer than a meeting of two motions can pass for a stop
_FASTEST = 220 * FOOT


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
        if live.speed < (follower.trail.creep if leaving else follower.trail.creep // 3):
            return  # until the reading falls, a departing train that brakes would look the same

        near = max(FOOT, min(live.distance, first.distance))
        hidden = div(near, max(FOOT, first.distance))  # L / L1
        share = (1 << 20) - hidden + div(near, end)  # L / L2
        speed = div(div(live.speed - mul(mul(first.speed, hidden), hidden), share), share)
        self.motion.set(div(near, share), min(_FASTEST, speed), 0)
        self.motion.known = (
            first.speed < 0 or first.distance - live.distance > 2 * follower.trail.creep
        )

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
