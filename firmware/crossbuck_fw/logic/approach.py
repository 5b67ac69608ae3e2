"""When the approaches let the road stay clear."""

from ..frame import frames
from ..permit import Permit
from ..tracking.scale import FOOT
from .prediction import Due

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from ..tracking.island import Island
    from ..tracking.tracker import Tracker


class Approach:
    """For the road warning, and again, with a longer time, for advance preemption."""

    def __init__(self, settings: "Settings", seconds: float) -> None:
        self._prediction = Due(settings, seconds, 0)
        self._minimum_distance = settings.minimum_distance * FOOT
        self._positive_start = settings.positive_start * FOOT
        self._positive_start_frames = frames(settings.positive_start_time)
        self._pickup_frames = frames(settings.pickup_delay)
        self._waiting = self._pickup_frames
        self._standing = 0
        self._passed = False  # the last train reached the island, and none has come inbound since
        self._passing = False  # and the warning for it has not yet ended
        self.due = False  # a train, as against a fault, is the reason to warn
        self.clear = Permit()

    def update(self, tracker: "Tracker", island: "Island", cautious: bool, token: int) -> None:
        if island.shunted:
            self._passed = self._passing = True
        elif tracker.closing or tracker.faults:
            self._passed = self._passing = False
        self._standing = (
            0 if tracker.closing else min(self._standing + 1, self._positive_start_frames + 1)
        )
        timed_out = 0 < self._positive_start_frames < self._standing
        may_start = self._positive_start > self._minimum_distance and not (
            self._passed or timed_out
        )
        self._prediction.within = self._positive_start if may_start else self._minimum_distance
        # The minimum distance has no end, so a poor shunt far beyond it must not hold the road.
        self._prediction.to_first_axle = may_start

        self.due = (
            self._prediction.update(tracker) or (cautious and tracker.closing) or island.shunted
        )
        if self.due or not tracker.following.granted:
            self._waiting = self._pickup_frames
        elif self._passing:  # it is seen to be leaving: no need to wait
            self._waiting, self._passing = 0, False
        elif self._waiting and not tracker.in_doubt(self._prediction.within):
            self._waiting -= 1
        self.clear.decide(token, not self._waiting)
