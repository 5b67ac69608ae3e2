"""Follows a train on one approach, and carries it forward whenever it cannot be seen.

The reading is disturbed by a loss of shunt, a breaking rail, a burst of hum or a shunt that
appears from nowhere. In each case the last good motion is carried on by dead reckoning. What the
reading settles to then tells the cases apart.
"""

from ..fixed import ONE, Phasor
from ..frame import FRAMES_A_SECOND, frames
from ..viper import const
from .motion import Motion
from .scale import FOOT
from .trail import Trail

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from .locator import Locator

_SETTLE_FRAMES = const(7)  # the tail of a step, still in the detector's window
_MEMORY = const(8)  # frames from the start of a step until it is sure to have been noticed
_ENTRY_FRAMES = const(14)
_TREND_FRAMES = const(30)  # longer than chatter can look like motion one way
# A train that leaves over an insulated joint vanishes, just as one that stops shunting does. So
# there it is held only for as long as the road may fairly wait.
_OVER_THE_JOINT_FRAMES = const(48)
_RAIL_STEP = ONE * 15 // 100  # ohms
_WALK = 3 * FOOT  # a second
_FASTEST = 220 * FOOT


class Follower:
    def __init__(self, settings: "Settings", locator: "Locator", delay_blocks: int) -> None:
        self.locator = locator
        self.trail = Trail(delay_blocks)
        self._leeway = 50 * FOOT + locator.approach // 20
        self._one_sided = not (settings.approach_west and settings.approach_east)
        self._hold_frames = frames(settings.loss_of_shunt_time)

        self.live = Motion()  # as measured
        self.carried = Motion()  # as last seen, and moved on since
        self.vacant = True  # the reading is that of the termination
        self.closing = self.receding = False
        self.departing = False  # it has left the island, or has been seen going for long enough
        self.sudden = False  # a shunt appeared well inside, and has not been accounted for
        self.rail_stepped = False  # a vacant track's reading stepped, and has not stepped back
        self.losses = 0  # times that an inbound train has vanished, since the island last had one

        self.token = 0  # of the last reading that it took
        self._lost_at = 0  # where the carried train was last seen
        self._lost_vacant = False  # there was none: what is carried is the empty track
        self._holding = self._travel_rest = 0
        self._past = [Motion() for _ in range(_MEMORY)]
        self._past_w = [Phasor() for _ in range(_MEMORY)]
        self._oldest = 0
        self._w_before = Phasor()
        self._settling = self._inside_frames = self._trend = 0
        self._walking = False  # inwards, at a train's pace, though too slowly yet to be `closing`
        self._nearer = False  # than a departing train was; its speed will say whether it is sudden
        self._unjudged = False  # the reading has not yet been compared with what is carried

    def follow(self, believed: bool) -> None:
        """One frame with no train on the island."""
        locator = self.locator
        self.token = locator.token
        self._carry_on()
        if (
            not believed
            or locator.stepped
            or not locator.plausible
            or self.trail.jumps_back(locator.distance, self._leeway // 4 if self._walking else 0)
        ):
            self._lose_sight()
        elif self._settling:
            self._settling -= 1
        else:
            self._measure()

    def pass_island(self, followed_in: bool) -> None:
        """One frame with a shunt on the island, which hides both approaches.

        A train that was followed in is held there until it is seen to leave. A test shunt is not.
        """
        self.token = self.locator.token
        self._start_carrying(0 if followed_in else self.locator.end, 0, 0)
        if self._one_sided and followed_in:
            self._holding = _OVER_THE_JOINT_FRAMES
        self.live.known = self.closing = self.receding = self.vacant = False
        self.sudden = self.rail_stepped = self._unjudged = False
        self._settling = self.losses = 0
        self.departing = True
        self._w_before.set(self.locator.clear.re, self.locator.clear.im)
        self._lost_vacant = False
        self.trail.restart()

    def reads_inside(self) -> bool:
        """Is this frame's reading, settled or not, short of the termination?"""
        return self.locator.end - self.locator.distance > self._leeway // 4

    def entered(self) -> bool:
        """Is `live` a train? Just inside the termination, a burst of hum can look like one."""
        return self.live.known and self._inside_frames == _ENTRY_FRAMES

    def has_train(self) -> bool:
        carrying = self.carried.known and not self._lost_vacant and self._lost_at < self.locator.end
        return carrying or self.sudden or (self.live.known and not self.vacant)

    def has_lost_train(self) -> bool:
        """A train that was coming, or was on the island, is not where the reading is."""
        lost = self.carried.speed > 0 or not (self._lost_at or self._one_sided)
        return self.carried.known and self.live.known and lost

    def settled(self) -> bool:
        return self.trail.count > 0

    def _measure(self) -> None:
        locator, live, carried = self.locator, self.live, self.carried
        inside = locator.end - locator.distance
        self.vacant = inside < self._leeway
        if self._unjudged:
            self._judge_step()
        entering = self.reads_inside()
        self._inside_frames = min(self._inside_frames + 1, _ENTRY_FRAMES) if entering else 0
        first = not live.known
        well_inside = inside > self._leeway + locator.approach // 50
        self.trail.add(locator.distance, well_inside)
        self.trail.fit(live)
        if not live.known:
            return
        # Noise is large at the termination, so there only a train's full speed counts as motion.
        creep = max(self._leeway // 4, self.trail.creep) if self.vacant else self.trail.creep
        self.closing = live.speed > creep and self.entered()
        self.receding = live.speed < -creep
        self._walking = self.entered() and live.speed > _WALK + self.trail.creep
        if self._walking:  # rain moves the end too, but adds resistance, and is being followed
            fallen = locator.clear.im - locator.w.im
            self._walking = fallen > max(2 * (locator.w.re - locator.clear.re), 200 * locator.drift)
        self._watch_trend(0 if first else self.closing - self.receding, entering)
        for _ in range(_MEMORY if first else 1):
            self._remember()
        self.sudden, self._nearer = self.sudden or self._nearer, False
        # Only a step can bring the carried train back: a reading that drifts to it is another.
        turned = self.receding and (self.departing or carried.speed <= 0)
        if carried.known and (turned or (first and self._is_what_was_carried())):
            carried.known = False
        if self.receding or (self.vacant and not (carried.known and carried.speed > 0)):
            self.sudden = False
        if self.rail_stepped:
            back = min(_apart(locator.w, self._w_before), _apart(locator.w, locator.clear))
            self.rail_stepped = back > _RAIL_STEP // 2

    def _watch_trend(self, way: int, entering: bool) -> None:
        self._trend = self._trend + way if way and self._trend * way >= 0 else 0
        if abs(self._trend) == _TREND_FRAMES:
            self.departing = way < 0
        elif not (entering or self.carried.known) and self.trail.count > 2 * _TREND_FRAMES:
            self.departing = False

    def _judge_step(self) -> None:
        """Names what a disturbance has left behind, once the reading has settled."""
        carried, locator = self.carried, self.locator
        self._unjudged = False
        if not carried.known:
            return
        if locator.distance < min(self._lost_at, carried.distance) - self._leeway * 3 // 2:
            if carried.speed < 0 and self.departing:  # it may just be shunting better again
                self._nearer = True
                return
            self.sudden = self._lost_at < locator.end or self._lost_vacant
            carried.known = carried.speed > 0
        elif self._lost_vacant and self.vacant:
            drifted = locator.clear.im // 50 + 40 * locator.drift
            self.rail_stepped |= _apart(locator.w, self._w_before) > _RAIL_STEP + drifted
        elif carried.speed > 0 and locator.distance > self._lost_at + self._leeway:
            self.losses += 1

    def _is_what_was_carried(self) -> bool:
        """No train jumps backwards: one further out than it should be is another train, or none."""
        if self.vacant:
            moved_back = self.live.distance - self._lost_at
            there = self.carried.speed > 0 and moved_back < self._leeway // 8
            return there or self._lost_vacant or self._lost_at >= self.locator.end
        if self.carried.speed < 0:
            return True
        # A shunt that chatters fast reads as a steady train, further out and slower than it is.
        # So one that has really slowed while unseen is carried on too, which errs towards warning.
        live, carried = self.live, self.carried
        behind = live.distance - carried.distance - (self._lost_at - carried.distance) // 8
        return behind <= self._leeway and (not carried.speed or 3 * live.speed >= 2 * carried.speed)

    def _lose_sight(self) -> None:
        if self.live.known and not (self.carried.known and (self.carried.speed > 0 or self.vacant)):
            before = self._past[self._oldest]
            coasted = before.distance - before.speed * _MEMORY // FRAMES_A_SECOND
            self._start_carrying(max(0, coasted), before.speed, max(0, before.acceleration))
            self._lost_at = before.distance
            self._lost_vacant = not before.known
            if not self.rail_stepped:
                self._w_before.set(self._past_w[self._oldest].re, self._past_w[self._oldest].im)
        self.live.known = self.closing = self.receding = self._walking = False
        self.trail.restart()
        self._settling = _SETTLE_FRAMES
        self._unjudged = True

    def _start_carrying(self, distance: int, speed: int, acceleration: int) -> None:
        self.carried.set(distance, speed, acceleration if speed > 0 else 0)
        self.carried.known = True
        self._lost_at = distance
        self._holding = self._hold_frames

    def _carry_on(self) -> None:
        carried = self.carried
        if not carried.known:
            return
        if carried.speed and 0 < carried.distance <= 2 * self.locator.end:
            travel = carried.speed + self._travel_rest
            carried.distance = max(0, carried.distance - travel // FRAMES_A_SECOND)
            self._travel_rest = travel % FRAMES_A_SECOND
            carried.speed = min(carried.speed + carried.acceleration // FRAMES_A_SECOND, _FASTEST)
        elif self._holding:  # the timer starts only when the train is due, or gone
            self._holding -= 1
        else:
            carried.known = False

    def _remember(self) -> None:
        """Keeps the last frames' motion. `known` there means that there was a train."""
        live, past = self.live, self._past[self._oldest]
        moving = self.closing or self.receding or self._walking
        past.set(live.distance, live.speed if moving else 0, live.acceleration)
        past.known = moving or not self.vacant
        self._past_w[self._oldest].set(self.locator.w.re, self.locator.w.im)
        self._oldest = (self._oldest + 1) % _MEMORY


def _apart(a: Phasor, b: Phasor) -> int:
    return abs(a.re - b.re) + abs(a.im - b.im)
