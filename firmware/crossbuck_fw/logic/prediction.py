"""The three predictions. Each asks: does this train arrive within so many frames?

Distance, speed and acceleration share one scale (tracking/scale.py), which therefore cancels.
"""

from ..frame import FRAMES_A_SECOND, frames
from ..tracking.motion import Motion, TrainTest
from ..tracking.scale import FOOT
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from ..tracking.tracker import Tracker

RESPONSE_S = 5  # for the detector's window and the speed fit, after a train enters
_LEAD_S = 0.4  # aiming a little early leaves what error there is on the long side of the set time
NEVER = const(9999)  # frames


def frames_to_arrival(distance: int, speed: int) -> int:
    return min(NEVER, distance * FRAMES_A_SECOND // speed) if speed > 0 else NEVER


def zero_crossing(distance: int, speed: int, _acceleration: int, within: int) -> bool:
    """L - T·dL/dt has reached zero: at this speed the train arrives within the time."""
    return speed > 0 and distance <= speed * within // FRAMES_A_SECOND


def arrival_time(distance: int, speed: int, _acceleration: int, within: int) -> bool:
    """The time to arrival, worked out, has fallen to the time."""
    return frames_to_arrival(distance, speed) <= within


def second_order(distance: int, speed: int, acceleration: int, within: int) -> bool:
    """aT² + 2VT - 2L has reached zero. A braking train goes no further than its stop."""
    if speed <= 0:
        return False
    if acceleration < 0:
        within = min(within, speed * FRAMES_A_SECOND // -acceleration)
    mean_speed = speed + acceleration * within // (2 * FRAMES_A_SECOND)
    return distance <= mean_speed * within // FRAMES_A_SECOND


def combined(distance: int, speed: int, acceleration: int, within: int) -> bool:
    """Whichever is sooner. Braking earns no credit, because the driver may release the brake."""
    return second_order(distance, speed, max(0, acceleration), within)


PREDICTIONS = {
    "combined": combined,
    "zero-crossing": zero_crossing,
    "arrival-time": arrival_time,
    "second-order": second_order,
}


class Due(TrainTest):
    """Is a train due, within a time, at a place `offset_ft` beyond the near end of the island?"""

    def __init__(self, settings: "Settings", seconds: float, offset_ft: int) -> None:
        self._arrives_within = PREDICTIONS[settings.prediction]
        self._frames = frames(seconds + _LEAD_S)
        self._offset = offset_ft * FOOT
        self.within = -1  # a train this near is due at any speed
        self.to_first_axle = False  # that is to where its first axle may be, not to where it reads
        self.due = False

    def update(self, tracker: "Tracker") -> bool:
        self.due = tracker.any_train(self)
        return self.due

    def holds_for(self, train: Motion, spread: int) -> bool:
        if train.distance - (spread if self.to_first_axle else 0) <= self.within:
            return True
        # A warning that has begun outlasts a slight slowing, so that the gates do not pump.
        within = self._frames * 3 // 2 if self.due else self._frames
        distance = max(0, train.distance - spread + self._offset)
        return self._arrives_within(distance, train.speed, train.acceleration, within)
