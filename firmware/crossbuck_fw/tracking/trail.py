"""The last eight seconds of distances, and the speed and acceleration that fit them."""

from ..frame import BLOCKS_A_SECOND
from ..viper import const, micropython, ptr32, zeros
from .scale import FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .motion import Motion

_RING = const(128)
_LEAST_FIT = const(20)  # frames
_SHORT_FIT = const(30)
_LONG_FIT = const(80)
_USUAL_NOISE = FOOT // 2
_HARDEST_ACCELERATION = 11 * FOOT  # a light engine at full power


@micropython.viper
def _closing_speed(ring: ptr32, newest: int, count: int) -> int:
    """The least-squares slope of `count` distances that end at `newest`, a second, inbound."""
    last = ring[newest & (_RING - 1)]
    total = 0
    for age in range(count):
        total += (2 * age + 1 - count) * (ring[(newest - age) & (_RING - 1)] - last)
    return total // count * 60 // (count * count - 1)


class Trail:
    def __init__(self, delay_blocks: int) -> None:
        self._ring = zeros("I", _RING)
        self._newest = 0
        self._delay_blocks = delay_blocks
        self._inside = 0  # how many of the newest distances are well inside
        self.count = 0
        self._noise_sum = 32 * _USUAL_NOISE
        self.creep = FOOT  # any speed below this may be noise

    def restart(self) -> None:
        self.count = self._inside = 0

    def add(self, distance: int, well_inside: bool) -> None:
        """A train's entry is a corner in the trail, so only what is `well_inside` has acceleration."""
        self._newest = (self._newest + 1) % _RING
        self._ring[self._newest] = distance
        self.count = min(self.count + 1, _LONG_FIT)
        self._inside = min(self._inside + 1, _LONG_FIT) if well_inside else 0
        if self._inside > _SHORT_FIT:
            # A third difference is blind to steady acceleration, and averages 3.6 times the noise.
            jerk = distance - 3 * (self._aged(10) - self._aged(20)) - self._aged(30)
            self._noise_sum += min(abs(jerk) * 10 // 36, 20 * FOOT) - self._noise_sum // 32
        self.creep = FOOT * 3 // 4 + self._noise_sum * 3 // 32

    def jumps_back(self, distance: int, entering: int) -> bool:
        """Would this distance take more outward acceleration than any train has?

        Just inside the termination it is asked only if `entering` gives the extra noise there.
        """
        if self._inside >= _LEAST_FIT:
            entering = 0
        elif not entering or self.count < _LEAST_FIT:
            return False
        bend = distance - 2 * self._aged(9) + self._aged(19)
        return bend > 25 * FOOT + entering + self._noise_sum * 12 // 32

    def first(self) -> int:
        return self._aged(self.count - 1)

    def fit(self, motion: "Motion") -> None:
        """Fills in `motion`, if there is enough of a trail."""
        motion.known = self.count >= _LEAST_FIT
        if not motion.known:
            return
        ring, newest, noise = self._ring, self._newest, self._noise_sum // 32
        recent = speed = _closing_speed(ring, newest, min(self.count, _SHORT_FIT))
        acceleration = 0
        if self._inside > _SHORT_FIT:
            # The long fit is quieter, and is used as far as the short one's noise allows.
            steady = _closing_speed(ring, newest, self._inside)
            speed = max(recent - 3 * noise, min(recent + 3 * noise, steady))
        if self._inside >= 2 * _SHORT_FIT:
            change = (recent - _closing_speed(ring, newest - _SHORT_FIT, _SHORT_FIT)) // 3
            # Noise, and any curve left by the line model, look like a little acceleration.
            doubt = FOOT // 16 + max(noise * 5 // 4, abs(speed) // 250)
            size = max(0, min(abs(change), 4 * (abs(change) - doubt), _HARDEST_ACCELERATION))
            acceleration = size if change > 0 else -size
        # The fit gives the speed at its own middle. A train that is stopping does not turn round.
        now = speed + acceleration * (150 + self._delay_blocks) // BLOCKS_A_SECOND
        speed = now if (now > 0) == (speed > 0) else 0
        distance = ring[newest] - speed * self._delay_blocks // BLOCKS_A_SECOND
        motion.set(max(0, distance), speed, acceleration)

    def _aged(self, frames: int) -> int:
        return self._ring[(self._newest - frames) % _RING]
