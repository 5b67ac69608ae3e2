"""Records each train move and each event, without holding up a frame or wearing out the flash."""

from ..faults import names
from ..frame import FRAMES_A_SECOND
from ..tracking.scale import FOOT, FT_S_PER_MPH
from ..unit import Unit
from ..wiring import ROAD_CLEAR
from .log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..unit import IdleUnit

TRAIN_FIELDS = ("warning_s", "detection_mph", "island_mph", "ez", "ballast", "source")

# A fault that flaps must not wear the flash: after a burst, writes are a minute apart.
_FRAMES_A_WRITE = 600
_BURST_WRITES = 30
_MOST_WAITING = 40


class History:
    """A record starts with the clock (0 until the host sets it) and the seconds since boot."""

    def __init__(self, folder: str) -> None:
        self.trains = Log(folder + "trains", 200)
        self.events = Log(folder + "events", 500)
        self.waiting_trains: list[str] = []
        self.waiting_events: list[str] = []
        self.writing: Iterator[None] | None = None
        self.paused = False  # while the logs are being read
        self._credit = _BURST_WRITES * _FRAMES_A_WRITE
        self._dropped = 0
        self._frames = 0
        self._clock_at_boot = 0
        self._faults = 0
        self._warned_frames = 0
        self._detection = (0, 0)  # speed and EZ when the warning began
        self._speed = 0
        self._on_island = True  # one that is there at boot did not arrive
        self._arrived = True  # since the warning began

    def clock(self) -> int:
        """Seconds since 1970 in UTC, or 0 if the clock has not been set since boot."""
        return self._clock_at_boot + self._frames // FRAMES_A_SECOND if self._clock_at_boot else 0

    def set_clock(self, seconds: int) -> None:
        moved = abs(seconds - self.clock()) > 10
        self._clock_at_boot = seconds - self._frames // FRAMES_A_SECOND
        if moved:
            self.event("clock set")

    def event(self, text: str) -> None:
        self._queue(self.waiting_events, text[:160])

    def watch(self, unit: "Unit | IdleUnit", source: str) -> None:
        """Call once a frame."""
        self._frames += 1
        if unit.faults != self._faults:
            for name in names(unit.faults & ~self._faults):
                self.event("fault " + name)
            for name in names(self._faults & ~unit.faults):
                self.event("cleared " + name)
            self._faults = unit.faults
        if isinstance(unit, Unit) and unit.meter.believed.granted:
            self._watch_trains(unit, source)

    def write_some(self) -> None:
        """At most one flash operation."""
        self._credit = min(self._credit + 1, _BURST_WRITES * _FRAMES_A_WRITE)
        if not self.writing and not self.paused and self._credit >= _FRAMES_A_WRITE:
            self._start_write()
        if self.writing:
            try:
                next(self.writing)
            except (StopIteration, OSError):  # a full or failing flash loses history, nothing more
                self.writing = None

    def flush(self) -> "Iterator[None]":
        """Waits until all that has happened so far is in flash."""
        self.paused = False
        for _ in range(2):
            while self.writing:
                yield None
            self._start_write()
        while self.writing:
            yield None

    def _start_write(self) -> None:
        if self.waiting_trains:
            self.writing, self.waiting_trains = self.trains.append(self.waiting_trains), []
        elif self.waiting_events:
            self.writing, self.waiting_events = self.events.append(self.waiting_events), []
        else:
            return
        self._credit = max(0, self._credit - _FRAMES_A_WRITE)
        if self._dropped:
            dropped, self._dropped = self._dropped, 0
            self.event("%d records came too fast to keep" % dropped)

    def _queue(self, waiting: "list[str]", text: str) -> None:
        if len(waiting) < _MOST_WAITING:
            waiting.append("%d %d %s" % (self.clock(), self._frames // FRAMES_A_SECOND, text))
        else:
            self._dropped += 1

    def _watch_trains(self, unit: Unit, source: str) -> None:
        tracker = unit.tracker
        if unit.outputs & ROAD_CLEAR:
            if not self._arrived:
                self.event(
                    "warning of %d s, and no train" % (self._warned_frames // FRAMES_A_SECOND)
                )
            self._warned_frames, self._arrived = 0, True
        else:
            if not self._warned_frames:
                ez = tracker.ez() // 10
                self._detection = tracker.train().speed, ez
                self._arrived = not self._ready_before
            self._warned_frames += 1
        self._ready_before = True
        if not unit.island.shunted:
            self._speed = tracker.train().speed
        elif not self._on_island:
            self._arrived = True
            seconds = (self._warned_frames - 1) / FRAMES_A_SECOND
            mph = [
                max(0, speed) / FOOT / FT_S_PER_MPH for speed in (self._detection[0], self._speed)
            ]
            figures = (
                seconds,
                mph[0],
                mph[1],
                self._detection[1],
                tracker.weather.ballast() / 10,
                source,
            )
            self._queue(self.waiting_trains, "%.1f %.0f %.0f %d %.1f %s" % figures)
        self._on_island = unit.island.shunted or (self._on_island and not unit.island.clear.granted)

    _ready_before = False  # the warning at boot is not one for a train
