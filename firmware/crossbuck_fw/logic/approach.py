"""When the approaches let the road stay clear."""

from ..frame import frames
from ..permit import Permit
from ..tracking.scale import FOOT
from .prediction import PREDICTIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from ..tracking.island import Island
    from ..tracking.tracker import Tracker
    from ..tracking.trail import Motion

# Aiming a little early leaves what error there is on the long side of the set time.
LEAD_S = 0.4


class Approach:
    def __init__(self, settings: "Settings") -> None:
        self._arrives_within = PREDICTIONS[settings.prediction]
        self._warning_frames = frames(settings.warning_time + LEAD_S)
        # A warning that has begun outlasts a slight slowing, so that the gates do not pump.
        self._holding_frames = self._warning_frames * 3 // 2
        self._minimum_distance = settings.minimum_distance * FOOT
        self._pickup_frames = frames(settings.pickup_delay)
        self._waiting = self._pickup_frames
        self._due = False
        self._passing = False  # the train that caused this warning has reached the island
        self.clear = Permit()

    def update(self, tracker: "Tracker", island: "Island", token: int) -> None:
        creep = tracker.trail.creep
        self._due = (tracker.seen and self._must_warn(tracker.live, creep)) or (
            tracker.carrying and self._must_warn(tracker.carried, creep)
        )
        if island.shunted:
            self._passing = True
        elif tracker.faults or (tracker.seen and tracker.live.speed > creep):
            self._passing = False

        if self._due or island.shunted or not tracker.following.granted:
            self._waiting = self._pickup_frames
        elif self._passing:  # it is seen to have left: no need to wait
            self._waiting, self._passing = 0, False
        elif self._waiting:
            self._waiting -= 1
        self.clear.decide(token, not self._waiting)

    def _must_warn(self, train: "Motion", creep: int) -> bool:
        if train.speed < -creep:
            return False
        if train.distance <= self._minimum_distance:
            return True
        within = self._holding_frames if self._due else self._warning_frames
        return self._arrives_within(train.distance, train.speed, train.acceleration, within)
