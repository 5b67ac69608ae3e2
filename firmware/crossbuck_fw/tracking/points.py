"""A detection point as an evaluator knows it: what it has counted, and how far it is trusted."""

from ..frame import FRAMES_A_SECOND
from ..sensing.wheels import COUNT_MASK, DEFECT, DRIFT, LONG_PULSE, UNCOUNTED
from ..viper import const

_WINDOW_S = const(30)
_WEIGHTS = ((DEFECT, 8), (UNCOUNTED, 3), (DRIFT, 2), (LONG_PULSE, 1))
_WEIGHT_OF = bytes([sum([w for flag, w in _WEIGHTS if flags & flag]) for flags in range(16)])
_HALF = const(0x8000)


class Point:
    """Call `hear` or `miss` once a frame."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.step = 0  # axles forwards since the frame before
        self.speed = self.flags = 0
        self.silent = True
        self.errors = 0  # the weighted sum over the window; each kind counts once a second
        self.doubted = 0  # frames left for which a defect or drift discredits its count
        self._boot = self._count = 0
        self._weights = bytearray(_WINDOW_S)
        self._frame = self._this_second = 0

    def hear(self, boot: int, count: int, speed: int, flags: int) -> None:
        """`boot` changes when the point starts again, and so may have missed an axle."""
        if boot != self._boot:
            flags |= DEFECT if self._boot else 0
            self._boot, self._count = boot, count
        self.step = (count - self._count + _HALF & COUNT_MASK) - _HALF
        self._count, self.speed = count, speed
        self.flags, self.silent = flags, False
        if flags & (DEFECT | DRIFT):
            self.doubted = _WINDOW_S * FRAMES_A_SECOND
        self._weigh(flags)

    def miss(self) -> None:
        """Silence is a defect while it lasts. Counts are totals, so none is lost by it."""
        self.step, self.flags, self.silent = 0, 0, True
        self._weigh(DEFECT if self._boot else 0)

    def _weigh(self, flags: int) -> None:
        if not flags and not self.errors and not self.doubted:
            return
        if self.doubted:
            self.doubted -= 1
        self._frame = (self._frame + 1) % (_WINDOW_S * FRAMES_A_SECOND)
        second = self._frame // FRAMES_A_SECOND
        self._this_second = flags | (self._this_second if self._frame % FRAMES_A_SECOND else 0)
        weight = _WEIGHT_OF[self._this_second & 15]
        self.errors += weight - self._weights[second]
        self._weights[second] = weight
