"""Watches the reading for what no train could do: open rails, interference and chatter."""

from ..faults import BROKEN_RAIL, FALSE_SHUNT, INTERFERENCE, SUDDEN_SHUNT
from ..fixed import ONE, from_float
from ..viper import const
from .standing import StandingShunt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..fixed import Phasor
    from ..service.settings import Settings
    from .follower import Follower

_OPEN = const(34)  # in half frames: longer than a burst of hum stays in the detector's window
_CATCHING_UP = ONE // 100  # ohms a frame
_STEP_IN_FIT_FRAMES = const(37)  # how long a step can look like motion
_SUSPECT_FRAMES = const(40)
_MENDED_FRAMES = const(150)
_LIFTED_FRAMES = const(30)
_RESTLESS = const(200)  # a step adds 4, a jump 22 and a reversal 80; each frame takes 1 away
_RESTLESS_HOLD = const(100)


class RailWatch:
    """`longer` and `shorter` are the same follower where there is only one."""

    def __init__(
        self, settings: "Settings", island_ohms: float, longer: "Follower", shorter: "Follower"
    ) -> None:
        self._longer, self._shorter = longer, shorter
        self._standing = StandingShunt(settings, longer, shorter)
        self._impossible = 0  # how long no shunt anywhere would give the reading
        self._by_a_step = False  # and it got there at once, as weather cannot
        self._mending = 0  # how long the track must yet read vacant and still, after such a reading
        self._mended_reactance, self._grew = 0, False
        self._suspect = self._shorter_moved = 0
        self._was_vacant = False
        self._restless = self._last_way = 0
        self._island = self._island_change = 0  # the island tone's reading, as one number
        self._lifted = 0  # frames left for which a rise of that reading is remembered
        # The noise is assumed, until a vacant track has shown it.
        self._island_noise = from_float(0.03 + island_ohms / 250)

    def update(self, island: "Phasor", moving: bool, vacant: bool, ballast: int) -> None:
        """`ballast` is the weather's place on its ladder."""
        longer, shorter = self._longer.locator, self._shorter.locator
        stepped = longer.stepped and shorter.stepped
        # A train on the shorter side can make the longer read anything, but lowers its own reading.
        bonded = longer.high and shorter.w.im > shorter.calibrated_reactance
        plausible = longer.plausible or (shorter.plausible and not bonded)
        # Weather that is being caught up with can step a reading that was impossible already.
        began = stepped and (self._by_a_step or not self._impossible)
        self._by_a_step = began or (self._by_a_step and not plausible)
        # Weather is given twice as long to be caught up with, and more while that is under way.
        pace = 2 if self._by_a_step else int(longer.drift < _CATCHING_UP)
        self._impossible = 0 if plausible else min(self._impossible + pace, _OPEN)
        if self._impossible == _OPEN and not self._mending:
            self._mending, self._grew = _MENDED_FRAMES, not self._by_a_step
        if self._mending:
            self._watch_for_mending(vacant and plausible)
        if shorter is not longer:
            self._watch_longer_side(vacant)

        self._watch_restlessness(stepped, self._island_jumps(island, vacant))
        self._standing.update(moving, vacant, ballast, self._impossible == _OPEN)

    def unsettle(self) -> None:
        self._restless = _RESTLESS + _RESTLESS_HOLD

    def pause(self) -> None:
        """For a frame whose reading says nothing of the approaches."""
        self._impossible = self._suspect = 0
        self._by_a_step = self._was_vacant = False

    def pass_island(self) -> None:
        self._mending = 0
        self._standing.pass_island()

    def forget(self) -> None:
        self.pass_island()
        self._restless = 0

    def may_be_weather(self) -> bool:
        longer = self._longer
        return not (
            self._by_a_step or self._suspect or longer.locator.stepped or longer.rail_stepped
        )

    def faults(self) -> int:
        longer, faults = self._longer, 0
        restless = self._restless > _RESTLESS
        open_rail = self._impossible == _OPEN if restless else self._mending
        if open_rail or longer.rail_stepped or self._suspect == _SUSPECT_FRAMES:
            faults = BROKEN_RAIL
        elif longer.sudden and self._shorter.sudden:
            faults = SUDDEN_SHUNT
        elif self._standing.is_false():
            faults = FALSE_SHUNT
        return faults | INTERFERENCE if restless else faults

    def _watch_restlessness(self, stepped: bool, jumped: bool) -> None:
        follower, carried = self._longer, self._longer.carried
        way = 1 if follower.closing else -1 if follower.receding else self._last_way
        added = 4 * stepped + (80 if way * self._last_way < 0 else 0)
        # A departing train may chatter as it likes. One that is coming may be misread, unless it
        # was tracked before it began.
        if follower.departing:
            added = 0 if carried.known and carried.speed < 0 else added
        elif jumped and (self._restless > _RESTLESS or not carried.is_coming()):
            added += 22
        self._restless = max(0, min(_RESTLESS + _RESTLESS_HOLD, self._restless + added - 1))
        self._last_way = way

    def _island_jumps(self, island: "Phasor", vacant: bool) -> bool:
        """The carrier's long window averages fast chatter into a slower train, further out. The
        island tone's window is short, so it shows the chatter, as far out as that tone reaches.
        A shunt that only ever steps nearer, as on a bench track, is not chattering."""
        change = island.re + island.im - self._island
        bend = abs(change - self._island_change)
        self._island, self._island_change = self._island + change, change
        noise, locator = self._island_noise, self._longer.locator
        fallen = locator.w.im < locator.clear.im * 127 // 128
        if not vacant or (fallen and self._longer.reads_inside()):
            least = 6 * noise + self._island // 2000
            self._lifted = _LIFTED_FRAMES if 4 * change > least else max(0, self._lifted - 1)
            return self._lifted > 0 and bend > least + abs(change) // 2
        # A train outside the termination may be chattering already, so a jump counts for little.
        self._island_noise += (noise // 1024 if bend > 4 * noise else (bend - noise) // 128) + 1
        return False

    def _watch_for_mending(self, vacant: bool) -> None:
        """A train beyond a bad bond brings the reading down too, but goes on bringing it down."""
        locator, shorter = self._longer.locator, self._shorter.locator
        # If the end has moved outward, the fault moved it. And one that grew was never a step.
        locator.move_end(min(locator.clear.im, locator.calibrated_reactance))
        shorter.move_end(min(shorter.clear.im, shorter.calibrated_reactance))
        self._longer.rail_stepped &= not self._grew
        if self._impossible == _OPEN:
            self._mending = _MENDED_FRAMES
        elif locator.stepped:  # as a repair is, so it is soon believed
            self._mending = _STEP_IN_FIT_FRAMES
        elif self._longer.settled():
            if abs(locator.w.im - self._mended_reactance) < locator.clear.im // 100:
                self._mending -= vacant
                return
            self._mending = _MENDED_FRAMES
        self._mended_reactance = locator.w.im

    def _watch_longer_side(self, vacant: bool) -> None:
        """A break on the longer side is a small step on the shorter, so it could pass for a train
        there. But a train goes on moving."""
        locator, shorter = self._longer.locator, self._shorter
        moving = shorter.live.known and shorter.live.speed > shorter.trail.creep
        self._shorter_moved = min(self._shorter_moved + 1, _STEP_IN_FIT_FRAMES) if moving else 0
        if self._shorter_moved == _STEP_IN_FIT_FRAMES or (
            locator.plausible and not locator.stepped
        ):
            self._suspect = 0
        elif self._suspect or (locator.stepped and self._was_vacant):
            self._suspect = min(self._suspect + 1, _SUSPECT_FRAMES)
        self._was_vacant = vacant and not shorter.receding
