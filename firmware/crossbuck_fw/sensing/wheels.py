"""A detection point: two wheel sensors so close that one wheel damps both for a moment."""

from ..frame import WHEEL_CLOCK_MASK, frames
from ..viper import const
from ..wiring import WHEEL_STEADY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Frame

# A point's flags: the four error messages of EP 2 899 093, and whether a wheel is on it.
DEFECT = const(1)
UNCOUNTED = const(2)
DRIFT = const(4)
LONG_PULSE = const(8)
COVERED = const(16)

COUNT_MASK = const(0xFFFF)
_FASTEST = const(0xFFFF)  # in 1/64 ft/s, as in tracking/scale.py
_PHASES = b"\0\1\3\2"  # forwards, a wheel damps neither sensor, then A, then both, then B
_HOLD_FRAMES = const(10)  # a passing error is reported for this long, to outlast lost packets
_LONG_FRAMES = frames(5)
_DOUBT = const(100)  # each pulse without a count adds this, and each frame takes 1 away
_SEVERAL = const(4 * _DOUBT)  # so the fifth in ten seconds is a defect
_UNTIMED_FRAMES = frames(500)  # half of the wheel clock's range


class DetectionPoint:
    """It counts a wheel only once it has left on the far side, so rocking counts nothing."""

    def __init__(self, slot: int, spacing_mm: int) -> None:
        self._slot = slot
        self._spacing = round(spacing_mm / 304.8 * 64e6)  # over microseconds, a speed; below 2^27
        self.count = 0  # axles forwards, less axles backwards; it wraps
        self.speed = 0  # of the last axle counted; 0 if it could not be timed
        self.flags = 0
        self._levels = self._quarters = self._covered_frames = 0
        self._came_by = self._last_touched = 0  # sensors: of this pulse, and of an uncounted one
        self._changed_us = self._crossing_us = 0
        self._doubt = self._uncounted_frames = self._defect_frames = 0

    def update(self, frame: "Frame") -> None:
        wheels, shift = frame.wheels, 2 * self._slot
        for k in range(wheels.count):
            levels = wheels.levels[k] >> shift & 3
            if levels != self._levels:
                self._change(levels, wheels.times_us[k])
        if wheels.lost:
            self._defect_frames = _HOLD_FRAMES

        flags = 0 if frame.inputs & WHEEL_STEADY << self._slot else DRIFT
        if self._levels:
            self._covered_frames = min(self._covered_frames + 1, _UNTIMED_FRAMES)
            flags |= COVERED | (LONG_PULSE if self._covered_frames > _LONG_FRAMES else 0)
        if self._uncounted_frames:
            self._uncounted_frames -= 1
            flags |= UNCOUNTED
        if self._defect_frames:
            self._defect_frames -= 1
            flags |= DEFECT
        if self._doubt:
            self._doubt -= 1
        self.flags = flags

    def _change(self, levels: int, time_us: int) -> None:
        turn = _PHASES[levels] - _PHASES[self._levels] & 3
        if turn == 2:  # both changed at once, so the direction is unknown
            self._defect_frames = _HOLD_FRAMES
        else:
            self._quarters += 2 - turn
        took_us = time_us - self._changed_us & WHEEL_CLOCK_MASK
        if not self._levels:
            self._came_by, self._crossing_us = levels, WHEEL_CLOCK_MASK
        elif self._levels != 3:  # one sensor alone is damped for one spacing, whatever the wheel
            self._crossing_us = min(self._crossing_us, took_us)
        self._levels, self._changed_us = levels, time_us
        if not levels:
            self._end_pulse()

    def _end_pulse(self) -> None:
        if abs(self._quarters) == 4:
            self.count = self.count + self._quarters // 4 & COUNT_MASK
            timed = self._crossing_us and self._covered_frames < _UNTIMED_FRAMES
            self.speed = min(_FASTEST, self._spacing // self._crossing_us + 1) if timed else 0
            if self._last_touched == self._came_by:  # those pulses were this wheel, rocking
                self._doubt = 0
            self._last_touched = 0
        else:
            # A wheel that backs off is no defect. But to touch the other side next, it has passed.
            no_overlap = self._doubt and self._last_touched == self._came_by ^ 3
            self._doubt = min(self._doubt + _DOUBT, 2 * _SEVERAL)
            self._uncounted_frames, self._last_touched = _HOLD_FRAMES, self._came_by
            if no_overlap or self._doubt > _SEVERAL:
                self._defect_frames = _HOLD_FRAMES
        self._quarters = self._covered_frames = 0
