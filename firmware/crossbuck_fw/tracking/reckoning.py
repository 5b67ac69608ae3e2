"""Where a counted train is, from the speed of its axles at the point that it came in by."""

from ..frame import FRAMES_A_SECOND, frames
from ..viper import const
from .motion import Motion, TrainTest
from .scale import FASTEST, FOOT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .tracker import Tracker

_REPORT_FRAMES = const(5)  # from an axle passing a point until the crossing knows, at most
_SPEED_MARGIN = const(200)  # a speed is taken as one part in this many higher than measured
_REAL_GAIN = const(25)  # a rise of one part in this many is no error of measurement
_CRAWL = FOOT  # a train slower than 1 ft/s is about to do something else
_MOST_GAIN = 6 * FOOT  # 4 mph a second
_BRAKING = 2 * FOOT  # a train that brakes harder than this as it enters is warned for early
_MOST_MISMATCHES = frames(1)
_STEADY_FRAMES = frames(4)
_BEHIND = -30_000 * FOOT  # further past the road than any DAX reaches
_LONGEST_FRAMES = frames(3600)
_TRAINS_APART = 200 * FOOT


class Reckoning(TrainTest):
    """While the predictor is `watching` this train, it is the predictor's to warn for."""

    def __init__(self, least_gain: int) -> None:
        """`least_gain` is the acceleration that a train is assumed to have while it is unseen."""
        self._least_gain = least_gain
        self.axles = 0
        self.motion = Motion()  # unknown for a train that may be anywhere
        self.watching = self.arrived = False
        self.unseen_frames = 0
        self._tolerance = self._first_speed = self._frames = self._since_axle = 0
        self._travel_rest = self._gain_rest = self._mismatches = self._watched_frames = 0

    def begin(self, distance: int, speed: int) -> None:
        self.watching = self.arrived = False
        self._first_speed = speed
        self._frames = self._since_axle = self._mismatches = 0
        self._tolerance = 100 * FOOT + distance // 10
        speed += speed // _SPEED_MARGIN
        self.motion.set(
            distance - speed * _REPORT_FRAMES // FRAMES_A_SECOND, speed, self._least_gain
        )
        self.motion.known = speed > _CRAWL
        self.unseen_frames = _LONGEST_FRAMES

    def has_gone_by(self) -> bool:
        """Is it so long since its last axle came in that the next is another train's?"""
        return self._since_axle * self.motion.speed > _TRAINS_APART * FRAMES_A_SECOND

    def time_axle(self, speed: int) -> None:
        """A later axle can show that the train is gaining. Braking earns no credit."""
        motion, gain = self.motion, speed - self._first_speed
        self._since_axle = 0
        if self.watching:
            return
        motion.speed = max(motion.speed, speed + speed // _SPEED_MARGIN)
        if gain > self._first_speed // _REAL_GAIN:
            gain = gain * FRAMES_A_SECOND // max(1, self._frames - 2)
            motion.acceleration = max(self._least_gain, min(gain, _MOST_GAIN))

    def move_on(self) -> None:
        motion = self.motion
        self._frames = min(self._frames + 1, _LONGEST_FRAMES)
        self._since_axle = min(self._since_axle + 1, _LONGEST_FRAMES)
        self.unseen_frames = 0 if self.watching else min(self.unseen_frames + 1, _LONGEST_FRAMES)
        self._watched_frames = min(self._watched_frames + 1, _STEADY_FRAMES) * self.watching
        travel, gain = motion.speed + self._travel_rest, motion.acceleration + self._gain_rest
        motion.distance = max(_BEHIND, motion.distance - travel // FRAMES_A_SECOND)
        motion.speed = min(motion.speed + gain // FRAMES_A_SECOND, max(motion.speed, FASTEST))
        self._travel_rest, self._gain_rest = travel % FRAMES_A_SECOND, gain % FRAMES_A_SECOND

    def compare(self, tracker: "Tracker", in_sight: bool) -> None:
        """A shunt that chatters can read as a slow train. So a predictor that has once shown this
        one where it cannot be, or slower than it could have become, is not left to watch it."""
        motion = self.motion
        if not in_sight or self.arrived or self._mismatches == _MOST_MISMATCHES:
            if self.watching and motion.speed <= _CRAWL:
                motion.known = False
            self.watching = False
        elif tracker.any_train(self):
            self.watching, self._mismatches = True, 0
        elif self.watching:  # it is backing away, or another train hides it
            motion.known = False
            self.watching = tracker.receding
        elif motion.known and tracker.closing:
            self._mismatches += 1

    def holds_for(self, train: Motion, spread: int) -> bool:
        """Is this the counted train? If so, it is where the predictor says."""
        motion = self.motion
        braking = _BRAKING * min(self.unseen_frames, self._frames) // FRAMES_A_SECOND
        slowest = motion.speed - motion.speed // 8 - braking
        if motion.known and (
            abs(train.distance - motion.distance) > self._tolerance + spread
            or (not self.watching and train.speed < slowest)
        ):
            return False
        if motion.known and self._watched_frames < _STEADY_FRAMES:
            return True  # a glimpse is no reason to give up what the axles said
        # As a shunt fails, the reading slows for a moment, faster than a train could.
        speed = max(
            train.speed, motion.speed - 2 * _BRAKING // FRAMES_A_SECOND if self.watching else 0
        )
        motion.set(
            train.distance - spread, max(0, speed), max(self._least_gain, train.acceleration)
        )
        motion.known = True
        self._tolerance = max(self._tolerance, 100 * FOOT + train.distance // 10)
        return True
