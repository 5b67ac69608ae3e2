"""Keeps train moves, events and latched alarms, without holding up a frame or wearing out the flash."""

from .clock import Clock
from .log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence

    from .commands import Answer

TRAINS_KEPT, EVENTS_KEPT = 200, 500
_ALARMS_KEPT = 8  # only the newest is read
# A record made before the clock is set can be dated later, from another of the same boot.
STAMP_FIELDS = ("boot", "time", "uptime_s")
TRAIN_FIELDS = ("warning_s", "detection_mph", "island_mph", "ez", "ballast", "source")
UNKNOWN = "-"

# A fault that flaps must not wear the flash: after a burst, writes are a minute apart.
_FRAMES_A_WRITE = 600
_BURST_WRITES = 30
_MOST_WAITING = 40
_LONGEST_EVENT = 160
_NOTABLE_S = 10  # the clock is set at every visit, so only a real change is an event


class History:
    def __init__(self, folder: str) -> None:
        self.clock = Clock()
        self._trains = Log(folder + "trains", TRAINS_KEPT)
        self._events = Log(folder + "events", EVENTS_KEPT)
        self._alarms = Log(folder + "alarms", _ALARMS_KEPT)
        self._waiting_alarms: list[str] = []
        self._waiting_trains: list[str] = []
        self._waiting_events: list[str] = []
        self._boot = 0  # found in the first frames, so that it does not hold up the start
        self.writing: Generator[None, None, None] | None = None
        self.paused = False  # while the flash is in other use
        self._credit = _BURST_WRITES * _FRAMES_A_WRITE
        self._dropped = 0

    def set_clock(self, seconds: int) -> None:
        if self.clock.set(seconds) > _NOTABLE_S:
            self.event("clock set")

    def event(self, text: str) -> None:
        self._queue(self._waiting_events, " ".join(text[:_LONGEST_EVENT].split()))

    def train(self, fields: "Sequence[str]") -> None:
        self._queue(self._waiting_trains, " ".join(fields))

    def latch(self, alarms: "list[str]") -> None:
        """These are now all that are latched."""
        del self._waiting_alarms[_MOST_WAITING - 1 :]  # the newest is never the one dropped
        self._queue(self._waiting_alarms, " ".join(alarms) or UNKNOWN)
        # It takes a train to latch one, and a maintainer to end it, so this cannot wear the flash.
        self._credit = max(self._credit, _FRAMES_A_WRITE)

    def latched(self) -> "list[str]":
        """The alarms that were latched when the unit last stopped."""
        newest = ""
        for record in self._alarms.records():
            newest = record or newest
        return newest.split()[len(STAMP_FIELDS) :]

    def tick(self) -> None:
        """Call once a frame. It makes at most one flash operation."""
        self.clock.frames += 1
        self._credit = min(self._credit + 1, _BURST_WRITES * _FRAMES_A_WRITE)
        if self.writing:
            try:
                next(self.writing)
            except StopIteration:
                self.writing = None
        elif not self.paused and self._credit >= _FRAMES_A_WRITE:
            self._start_writing()

    def flush(self) -> "Generator[None, None, None]":
        """Waits until all that has happened so far is in flash."""
        while self.writing:
            yield None
        self._start_writing()
        while self.writing:
            yield None

    def lines(self, trains: bool, last: int) -> "Answer":
        """A heading, then every record, or the `last` so many."""
        from .listing import listed

        self.paused = True
        records = (self._trains if trains else self._events).records()
        try:
            yield from self.flush()
            yield from listed(records, trains, last)
        finally:
            self.paused = False
            records.close()

    def _queue(self, waiting: "list[str]", text: str) -> None:
        if len(waiting) < _MOST_WAITING:
            waiting.append("%s %d %s" % (self.clock.text() or UNKNOWN, self.clock.uptime_s(), text))
        else:
            self._dropped += 1

    def _start_writing(self) -> None:
        if self._waiting_alarms or self._waiting_trains or self._waiting_events:
            self.writing = self._write()

    def _write(self) -> "Generator[None, None, None]":
        if not self._boot:
            for log in (self._alarms, self._trains, self._events):
                boot = (yield from log.open()).split(" ")[0]
                known = boot and not boot.strip("0123456789")
                self._boot = max(self._boot, int(boot) + 1 if known else 1)
        for log, waiting in (
            (self._alarms, self._waiting_alarms),
            (self._trains, self._waiting_trains),
            (self._events, self._waiting_events),
        ):
            count = len(waiting)
            if count:
                self._credit = max(self._credit, 0) - _FRAMES_A_WRITE
                try:
                    yield from log.append(["%d %s" % (self._boot, record) for record in waiting])
                except (OSError, MemoryError):  # these must cost history, and nothing more
                    self._credit = 0
                    return
                del waiting[:count]
                yield None
        if self._dropped:
            dropped, self._dropped = self._dropped, 0
            self.event("%d records came too fast to keep" % dropped)
