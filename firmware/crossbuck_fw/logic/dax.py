"""DAX: the constant warning for a crossing further down the line."""

from ..frame import FRAMES_A_SECOND, frames
from ..permit import Permit
from ..tracking.scale import FOOT
from .prediction import RESPONSE_S, Due

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Downstream, Settings
    from ..tracking.passage import Passage
    from ..tracking.tracker import Tracker


class Dax:
    def __init__(self, settings: "Settings", downstream: "Downstream") -> None:
        self.eastward = downstream.offset > 0
        self._inbound = Due(settings, downstream.warning_time, abs(downstream.offset))
        self._offset = abs(downstream.offset) * FOOT
        self._island = settings.island * FOOT
        self._frames = frames(downstream.warning_time)
        # At or below this speed the other crossing's own approach is long enough.
        self._its_own_speed = round(
            downstream.approach * FOOT / (downstream.warning_time + RESPONSE_S)
        )
        self._pickup_frames = frames(settings.pickup_delay)
        self._waiting = self._pickup_frames
        self._heading_there = self._beyond_due = False
        self.clear = Permit()

    def update(self, tracker: "Tracker", passage: "Passage", suppressed: bool, token: int) -> None:
        """`suppressed`: the inbound train is known to be coming from that crossing, not going to it."""
        if passage.began:
            self._heading_there, self._beyond_due = not suppressed, self._inbound.due
        passed = self._heading_there and passage.tail + self._island >= self._offset
        self._heading_there = self._heading_there and passage.active and not passed
        self._beyond_due = self._heading_there and self._due_beyond_the_island(passage)
        self._inbound.due = not suppressed and not passage.blind and self._inbound.update(tracker)

        if self._inbound.due or self._beyond_due or not tracker.following.granted:
            self._waiting = self._pickup_frames
        elif passed:  # all of it has reached that crossing's island, which now holds the warning
            self._waiting = 0
        elif self._waiting:
            self._waiting -= 1
        self.clear.decide(token, not self._waiting)

    def _due_beyond_the_island(self, passage: "Passage") -> bool:
        if self._beyond_due and passage.blind:
            return True
        head = passage.head
        if passage.speed <= self._its_own_speed:
            head -= head // 16  # reckoning drifts, and must not start the other crossing early
        within = self._frames * 3 // 2 if self._beyond_due else self._frames
        return (
            passage.speed > 0 and self._offset - head <= passage.speed * within // FRAMES_A_SECOND
        )
