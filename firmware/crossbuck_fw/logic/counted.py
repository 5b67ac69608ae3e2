"""When the counted axles let a road stay clear: this one, or one further down the line."""

from ..frame import FRAMES_A_SECOND, frames
from ..permit import Permit
from ..tracking.reckoning import Reckoning
from ..tracking.scale import FOOT
from ..viper import const
from .prediction import second_order

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..tracking.points import Point
    from ..tracking.tracker import Tracker

_MOST_TRAINS = const(3)  # in one approach; any more count as part of the last
_RECENT_FRAMES = frames(3)  # the vote may lag a point's own report by this
_HANDOVER_FRAMES = frames(2)  # the predictor loses sight of every train as it reaches the island
_LEAD_FRAMES = const(2)
_LEAVING_GRACE_FRAMES = frames(20)
_LONGEST_FRAMES = frames(3600)
_HARDEST_BRAKING = 4 * FOOT
_FAR_EZ = const(800)


class Position:
    """A set of points, watched for the time and the speed of its last axle."""

    def __init__(self, points: "list[Point]", feet: int) -> None:
        self._points = points
        self.distance = feet * FOOT  # from the island
        self.speed = 0
        self.recent = 0  # frames left for which its last axle counts as recent

    def update(self) -> None:
        if self.recent:
            self.recent -= 1
        for point in self._points:
            if point.step and not point.doubted:
                self.speed, self.recent = point.speed, _RECENT_FRAMES


class CountedApproach:
    """The trains in one approach section: those inbound, nearest first, and the last to pass."""

    def __init__(self, inner: Position, entries: "list[Position]", least_gain: int) -> None:
        self._inner, self._entries = inner, entries
        self.trains = [Reckoning(least_gain) for _ in range(_MOST_TRAINS)]
        self.count = 0  # of `trains` that are in use
        self.passed = Reckoning(
            least_gain
        )  # its distance is negative; known if the predictor missed it
        self.overdue = False  # axles that were leaving should have gone, and may be coming back
        self.stopping_frames = 0  # before which they cannot have turned back
        self._inbound = self._leaving = self._leaving_frames = 0
        self._seen_far_out = False

    def update(self, inbound: int, leaving: int, tracker: "Tracker", in_sight: bool) -> None:
        self._inner.update()
        for entry in self._entries:
            entry.update()
        if self.passed.motion.known:
            self.passed.move_on()
            self.passed.motion.known = self.passed.motion.distance > -20_000 * FOOT
        for k in range(self.count):
            self.trains[k].move_on()
        if inbound > self._inbound:
            self._count_in(inbound - self._inbound)
        elif inbound < self._inbound:
            self._count_out(self._inbound - inbound)
        self._inbound = inbound
        if self.count:
            self.trains[0].compare(tracker, in_sight)
        self._watch_leaving(leaving, tracker, in_sight)

    def on_the_road(self) -> bool:
        """A car can span a short island, with no axle in it."""
        return self.count > 0 and self.trains[0].arrived

    def _count_in(self, axles: int) -> None:
        entry = None
        for each in self._entries:
            if each.recent and (entry is None or each.distance < entry.distance):
                entry = each
        last = self.trains[max(0, self.count - 1)]
        if not self.count or (self.count < _MOST_TRAINS and last.has_gone_by()):
            last = self.trains[self.count]
            self.count += 1
            last.axles = 0
            last.begin(entry.distance if entry else 0, entry.speed if entry else 0)
        elif entry and not last.has_gone_by():
            last.time_axle(entry.speed)
        elif not last.watching:
            last.motion.known = False
        last.axles += axles

    def _count_out(self, axles: int) -> None:
        """On to the island, from the nearest train; or else back out, from the furthest."""
        trains = self.trains
        while axles and self.count:
            place = 0 if self._inner.recent else self.count - 1
            train = trains[place]
            if self._inner.recent and not train.arrived:
                train.arrived = True
                self.passed.begin(0, self._inner.speed)
                self.passed.motion.known &= train.unseen_frames > _HANDOVER_FRAMES
            gone = min(axles, train.axles)
            train.axles -= gone
            axles -= gone
            if not train.axles:
                self.count -= 1
                for k in range(place, self.count):
                    trains[k], trains[k + 1] = trains[k + 1], trains[k]

    def _watch_leaving(self, leaving: int, tracker: "Tracker", in_sight: bool) -> None:
        if leaving > self._leaving:
            self.stopping_frames = self._inner.speed * FRAMES_A_SECOND // _HARDEST_BRAKING
        elif self.stopping_frames:
            self.stopping_frames -= 1
        if leaving != self._leaving:
            # Time to run the whole approach at half the speed that it left the island with.
            run = 2 * self._entries[0].distance * FRAMES_A_SECOND // max(1, self._inner.speed)
            self._leaving_frames = min(run, _LONGEST_FRAMES) + _LEAVING_GRACE_FRAMES
            self._seen_far_out &= leaving < self._leaving
        elif self._leaving_frames:
            self._leaving_frames -= 1
        self._leaving = leaving
        if leaving and in_sight:  # near the termination, even a good shunt cannot be seen
            self._seen_far_out = tracker.ez() > _FAR_EZ
        lost = not in_sight and not self._seen_far_out
        self.overdue = leaving > 0 and lost and not self._leaving_frames


class CountedDue:
    """Is a train that the predictor is not watching due at a place, within a time?"""

    def __init__(
        self, pickup_s: float, approaches: "list[CountedApproach]", seconds: float, beyond: int
    ) -> None:
        """The place is `beyond` feet past the near end of the island."""
        self._approaches = approaches
        self._frames, self._beyond = frames(seconds) + _LEAD_FRAMES, beyond * FOOT
        self._pickup_frames = frames(pickup_s)
        self._waiting = 0
        self.clear = Permit()

    def update(self, sound: bool, cautious: bool, token: int) -> None:
        """`sound`: no section is disturbed. `cautious`: reckoning has been wrong before."""
        due = inbound = False
        for approach in self._approaches:
            due = due or approach.overdue
            if approach.count:
                train, inbound = approach.trains[0], True
                if not train.watching:
                    due = due or cautious or self._is_due(train)
            passed = approach.passed
            if self._beyond and passed.motion.known and passed.motion.distance > -self._beyond:
                due = due or self._is_due(passed)
        if due:  # the delay covers the handing over of a train to the predictor
            self._waiting = self._pickup_frames
        elif self._waiting:
            self._waiting = self._waiting - 1 if inbound or self._beyond else 0
        self.clear.decide(token, sound and not self._waiting)

    def _is_due(self, train: Reckoning) -> bool:
        motion = train.motion
        if not motion.known or (train.arrived and not self._beyond):
            return True
        distance = motion.distance + self._beyond
        return second_order(distance, motion.speed, motion.acceleration, self._frames)
