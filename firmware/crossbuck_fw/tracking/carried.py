"""A train that cannot be seen: as it was just before the reading was disturbed, and moved on since."""

from ..fixed import Phasor
from ..frame import FRAMES_A_SECOND
from ..viper import const, zeros
from .motion import Motion
from .scale import FASTEST, FOOT, WALK

MEMORY = const(8)  # frames from the start of a step until it is sure to have been noticed
_STARTING = FOOT * 8 // 5  # 0.5 m/s²
_LONGEST_RUN_S = const(200)  # in which a starting train covers any approach

# What is kept of each of those frames.
_DISTANCE = const(0)
_SPEED = const(1)
_ACCELERATION = const(2)
_SURE = const(3)
_RESISTANCE = const(4)
_REACTANCE = const(5)
_COLUMNS = const(6)


class Carried(Motion):
    def __init__(self, hold_frames: int) -> None:
        super().__init__()
        self._hold_frames = hold_frames
        self.holding = self._travel_rest = 0
        self.lost_at = 0  # where it was last seen
        self.empty = False  # there was no train: what is carried is the empty track
        self.guessed = False  # it was not seen to move, and is assumed to
        self._past, self._oldest = zeros("i", MEMORY * _COLUMNS), 0

    def remember(self, live: Motion, speed: int, sure: bool, w: Phasor) -> None:
        """`sure`: there is a train."""
        past, row = self._past, self._oldest
        past[row + _DISTANCE], past[row + _SPEED] = live.distance, speed
        past[row + _ACCELERATION], past[row + _SURE] = max(0, live.acceleration), sure
        past[row + _RESISTANCE], past[row + _REACTANCE] = w.re, w.im
        self._oldest = (row + _COLUMNS) % len(past)

    def was_coming(self) -> bool:
        return self._past[self._oldest + _SPEED] > 0

    def recall_reading(self, w: Phasor) -> None:
        w.set(self._past[self._oldest + _RESISTANCE], self._past[self._oldest + _REACTANCE])

    def recall(self, entered: bool) -> None:
        """Starts from what was remembered. `entered`: a train that was not yet sure then, now is."""
        past, row = self._past, self._oldest
        speed = past[row + _SPEED] if past[row + _SURE] or entered else 0
        self.start(past[row + _DISTANCE])
        coasted = self.distance - speed * MEMORY // FRAMES_A_SECOND
        self.set(max(0, coasted), speed, past[row + _ACCELERATION] if speed > 0 else 0)
        self.empty = not (past[row + _SURE] or speed)

    def start(self, distance: int) -> None:
        self.set(distance, 0, 0)
        self.known, self.lost_at, self.holding = True, distance, self._hold_frames
        self.empty = self.guessed = False

    def guess(self) -> None:
        """A train that had no speed when it vanished may be starting towards the road."""
        self.speed, self.acceleration, self.guessed = WALK, _STARTING, True

    def gives_way_to(self, closing: Motion) -> bool:
        """Only one can be carried. A guess gives way to a measured train, unless it is due sooner."""
        seconds = min(closing.distance // closing.speed, _LONGEST_RUN_S)
        covered = (self.speed + self.acceleration * seconds // 2) * seconds
        return self.guessed and covered < self.distance

    def is_coming(self) -> bool:
        return self.known and self.speed > 0

    def move_on(self, end: int) -> None:
        if not self.known:
            return
        if self.speed and 0 < self.distance <= 2 * end:
            travel = self.speed + self._travel_rest
            self.distance = max(0, self.distance - travel // FRAMES_A_SECOND)
            self._travel_rest = travel % FRAMES_A_SECOND
            self.speed = min(self.speed + self.acceleration // FRAMES_A_SECOND, FASTEST)
        elif self.holding:  # the timer starts only when the train is due, or gone
            self.holding -= 1
        else:
            self.known = False
