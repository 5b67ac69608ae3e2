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
    def __init__(self, settings: "Settings", downstream: "Downstream", passage: "Passage") -> None:
        self.name, self.eastward = downstream.name, downstream.offset > 0
        self._passage = passage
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
        self._owed = 0  # frames until a train that has passed this island was last due there
        self.clear = Permit()

    def update(self, tracker: "Tracker", suppressed: bool, that_side: bool, token: int) -> None:
        """`suppressed`: the inbound train is known to be coming from that crossing, not going to it.
        `that_side`: the second receiver puts the nearest train on that crossing's side."""
        passage = self._passage
        if passage.began:
            self._heading_there, self._beyond_due = not suppressed, self._inbound.due
        elif that_side and tracker.receding:  # it has turned back on the island
            self._heading_there = passage.active
        passed = self._heading_there and passage.tail + self._island >= self._offset
        self._heading_there = self._heading_there and passage.active and not passed
        self._owed = 0 if passed else max(0, self._owed - 1)
        self._beyond_due = self._heading_there and self._due_beyond_the_island(passage)
        self._inbound.due = not suppressed and not passage.blind and self._inbound.update(tracker)

        unsure = passage.unexplained or not tracker.following.granted
        if self._inbound.due or self._beyond_due or unsure:
            self._waiting = self._pickup_frames
        elif passed:  # all of it has reached that crossing's island, which now holds the warning
            self._waiting = 0
        elif self._waiting:
            self._waiting -= 1
        # A train that follows makes the one ahead seem to slow, or to stop, when it has not.
        self.clear.decide(token, not self._waiting and not self._owed)

    def _due_beyond_the_island(self, passage: "Passage") -> bool:
        head = passage.head
        if passage.speed <= self._its_own_speed:
            head -= head // 16  # reckoning drifts, and must not start the other crossing early
        if passage.speed <= 0:
            return False
        to_go = (self._offset - head) * FRAMES_A_SECOND // passage.speed
        if to_go <= self._frames:
            self._owed = max(self._owed, to_go)
        if self._beyond_due:
            return passage.blind or to_go <= self._frames * 3 // 2
        return to_go <= self._frames
