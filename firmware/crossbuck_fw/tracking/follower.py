"""Follows a train on one approach, and carries it forward whenever it cannot be seen.

The reading is disturbed by a loss of shunt, a breaking rail, a burst of hum or a shunt that
appears from nowhere. In each case the last good motion is carried on by dead reckoning. What the
reading settles to then tells the cases apart.
"""

from ..fixed import ONE, Phasor
from ..frame import FRAMES_A_SECOND, frames
from ..viper import const
from .carried import MEMORY, Carried
from .motion import Motion
from .scale import FASTEST, FOOT, WALK
from .trail import Trail

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..service.settings import Settings
    from .locator import Locator

STANDING_FRAMES = const(30)
LONG_STANDING_FRAMES = const(100)
_SETTLE_FRAMES = const(7)  # the tail of a step, still in the detector's window
_ENTRY_FRAMES = const(14)
_TREND_FRAMES = const(30)  # longer than chatter can look like motion one way
# A train that leaves over an insulated joint vanishes, just as one that stops shunting does. So
# there it is held only for as long as the road may fairly wait.
_OVER_THE_JOINT_FRAMES = const(48)
_RAIL_STEP = ONE * 15 // 100  # ohms
_TERMINATION = ONE // 10  # ohms of resistance that a train can take away by entering
_STOPPED_FRAMES = const(15)
_SHAKEN_FRAMES = const(150)
_STEP_IN_FIT_FRAMES = const(40)  # longer than a step can look like motion


class Follower:
    def __init__(self, settings: "Settings", locator: "Locator", delay_blocks: int) -> None:
        self.locator = locator
        self.trail = Trail(delay_blocks)
        self._leeway = 50 * FOOT + locator.approach // 20
        self._one_sided = not (settings.approach_west and settings.approach_east)

        self.live = Motion()  # as measured
        self.carried = Carried(frames(settings.loss_of_shunt_time))
        self.vacant = True  # the reading is that of the termination
        self.closing = self.receding = False
        self.departing = False  # it has left the island, or has been seen going for long enough
        self.sudden = False  # a shunt appeared well inside, and has not been accounted for
        self.rail_stepped = False  # a vacant track's reading stepped, and has not stepped back
        self.slow_frames = 0  # for which it has been standing or creeping
        self.losses = 0  # times that a train has vanished, since the island last had one

        self.token = 0  # of the last reading that it took
        self._shaken = self._inward = 0
        self._w_before = Phasor()
        self._settling = self._inside_frames = self._trend = 0
        self._walking = False  # inwards, at a train's pace, though too slowly yet to be `closing`
        self._nearer = False  # than a departing train was; its speed will say whether it is sudden
        self._travelled = True  # as a train does, and a test shunt does not; at boot, it may have
        self._unjudged = False  # the reading has not yet been compared with what is carried

    def follow(self, believed: bool) -> None:
        """One frame with no train on the island."""
        locator = self.locator
        self.token = locator.token
        self.carried.move_on(locator.end)
        self._shaken = max(0, self._shaken - 1) * self.departing
        walked = self._walking or self.carried.was_coming()
        if (
            not believed
            or locator.stepped
            or not locator.plausible
            or self.trail.jumps_back(locator.distance, self._leeway // 4 if walked else 0)
        ):
            if (
                self.departing
                and (self.receding or self._shaken)
                and believed
                and locator.plausible
            ):
                self._shaken, self._inward = _SHAKEN_FRAMES, 0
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
        self.carried.start(0 if followed_in else self.locator.end)
        if self._one_sided and followed_in:
            self.carried.holding = _OVER_THE_JOINT_FRAMES
        self.live.known = self.closing = self.receding = self.vacant = False
        self.sudden = self.rail_stepped = self._unjudged = False
        self._settling = self.losses = self.slow_frames = self._shaken = 0
        self.departing = True
        self._w_before.set(self.locator.clear.re, self.locator.clear.im)
        self.trail.restart()

    def reads_inside(self) -> bool:
        """Is this frame's reading, settled or not, short of the termination?"""
        return self.locator.end - self.locator.distance > self._leeway // 4

    def entered(self) -> bool:
        """Is `live` a train? Just inside the termination, a burst of hum can look like one."""
        return self.live.known and self._inside_frames >= _ENTRY_FRAMES

    def has_train(self) -> bool:
        carried = self.carried
        carrying = carried.known and not carried.empty and carried.lost_at < self.locator.end
        return carrying or self.sudden or (self.live.known and not self.vacant)

    def has_lost_train(self) -> bool:
        """A train that was coming, or was on the island, is not where the reading is."""
        lost = self.carried.speed > 0 or not (self.carried.lost_at or self._one_sided)
        return self.carried.known and self.live.known and lost

    def settled(self) -> bool:
        return self.trail.count > 0

    def _measure(self) -> None:
        locator, live, carried = self.locator, self.live, self.carried
        inside = locator.end - locator.distance
        was_vacant, self.vacant = self.vacant, inside < self._leeway
        if self._unjudged:
            self._judge_step(was_vacant)
        entering = self.reads_inside()
        # What comes and goes as soon as a burst of hum does is no train, and is not remembered.
        gone = not entering or (self.vacant and not was_vacant)
        burst = gone and 0 < self._inside_frames < _ENTRY_FRAMES
        staying = entering and not burst
        self._inside_frames = min(self._inside_frames + 1, _TREND_FRAMES) * staying
        first = not live.known
        well_inside = inside > self._leeway + locator.approach // 50
        self.trail.add(locator.distance, well_inside)
        self.trail.fit(live)
        if not live.known:
            return
        if self._shaken:
            self._doubt_turning()
        self._name_motion()
        self._watch_trend(0 if first else self.closing - self.receding, entering)
        speed = live.speed if self.closing or self.receding or self._walking else 0
        sure = bool(speed) or not self.vacant
        for _ in range(MEMORY if first or burst else 1):
            carried.remember(live, self._entry_speed(speed), sure, locator.w)
        self.sudden, self._nearer = self.sudden or self._nearer, False
        # Only a step can bring the carried train back: a reading that drifts to it is another.
        turned = self.receding and (self.departing or carried.speed <= 0)
        if carried.known and (turned or (first and self._is_what_was_carried())):
            carried.known = False
        if self.receding or (self.vacant and not carried.is_coming()):
            self.sudden = False
        if self.rail_stepped:
            back = min(_apart(locator.w, self._w_before), _apart(locator.w, locator.clear))
            self.rail_stepped = back > _RAIL_STEP // 2

    def _doubt_turning(self) -> None:
        """A departing train's shunt has come and gone. Its smaller steps pass for motion, so the
        reading is believed to be coming back only once it has done so for longer than they can, or
        has stopped first."""
        live = self.live
        self._inward = self._inward + 1 if live.speed > self.trail.creep // 3 else 0
        if self._inward >= _STEP_IN_FIT_FRAMES or self.slow_frames >= _STOPPED_FRAMES:
            self._shaken = 0
        elif self._inward:
            self._shaken = _SHAKEN_FRAMES
            self.slow_frames *= live.speed < WALK
            live.speed = live.acceleration = 0

    def _name_motion(self) -> None:
        speed, creep = self.live.speed, self.trail.creep
        self._walking = self.entered() and speed > WALK + creep and self._is_no_weather()
        # Noise is large at the termination, so there only a train's full speed counts as motion.
        creep = max(self._leeway // 4, creep) if self.vacant else creep
        self.closing = speed > creep and self.entered()
        self.receding = speed < -creep
        # Weather can make a train that is standing seem to move a little.
        swayed = min(4 * WALK, self.locator.feet(self.locator.drift * 2 * FRAMES_A_SECOND))
        slow = abs(speed) < WALK + swayed * (self.slow_frames >= STANDING_FRAMES)
        standing = slow and not self.vacant
        self.slow_frames = min(self.slow_frames + 1, LONG_STANDING_FRAMES) * standing

    def _entry_speed(self, fitted: int) -> int:
        """Just after a train has entered, the fit still has the empty track in it, and reads slow."""
        if not MEMORY // 2 < self._inside_frames < min(_TREND_FRAMES, self.trail.count):
            return fitted
        inside = self.locator.end - self.locator.distance - self._leeway // 4
        # The window rounds off the corner, which costs about an eighth.
        speed = min((inside + inside // 8) * FRAMES_A_SECOND // self._inside_frames, FASTEST)
        believed = speed > 5 * WALK and not self.departing and self._is_no_weather()
        return max(fitted, speed) if believed else fitted

    def _is_no_weather(self) -> bool:
        """Weather moves the end too, but it changes the resistance more, and is being followed."""
        locator = self.locator
        fallen, added = locator.clear.im - locator.w.im, locator.w.re - locator.clear.re
        return fallen > max(2 * added, -added - _TERMINATION, 200 * locator.drift)

    def _watch_trend(self, way: int, entering: bool) -> None:
        self._trend = self._trend + way if way and self._trend * way >= 0 else 0
        quiet = not (entering or self.carried.known or self._shaken)
        self._travelled &= entering or self.carried.is_coming()
        if abs(self._trend) == _TREND_FRAMES:
            self._travelled = True
            self.departing = way < 0
        elif quiet and self.trail.count > 2 * _TREND_FRAMES:
            self.departing, self.losses = False, 0

    def _judge_step(self, was_vacant: bool) -> None:
        """Names what a disturbance has left behind, once the reading has settled."""
        carried, locator = self.carried, self.locator
        self._unjudged = False
        if not carried.known:
            return
        expected = min(carried.lost_at, carried.distance)
        if was_vacant and not (carried.speed or carried.empty or self._travelled or self.departing):
            expected = locator.end  # what was taken off the track accounts for no later shunt
        if locator.distance < expected - self._leeway * 3 // 2:
            if carried.speed < 0 and self.departing:  # it may just be shunting better again
                self._nearer = True
                return
            self.sudden = carried.lost_at < locator.end or carried.empty
            carried.known = carried.speed > 0
            self._travelled &= carried.known or not self.sudden
        elif carried.empty and self.vacant:
            drifted = locator.clear.im // 50 + 40 * locator.drift
            self.rail_stepped |= _apart(locator.w, self._w_before) > _RAIL_STEP + drifted
        elif locator.distance > carried.lost_at + self._leeway:
            rose = locator.feet(locator.w.im - self._w_before.im) > self._leeway // 2
            if rose and self._travelled and not (carried.speed or self.departing or carried.empty):
                carried.guess()
            self.losses += carried.speed > 0

    def _is_what_was_carried(self) -> bool:
        """No train jumps backwards: one further out than it should be is another train, or none."""
        live, carried = self.live, self.carried
        moved_back = live.distance - carried.lost_at
        # A small step passes for a train that is entering, until it stops dead.
        stayed = moved_back < min((self.locator.end - live.distance) // 4, self._leeway)
        if not self._travelled and stayed and 8 * abs(live.speed) < carried.speed:
            return True
        if self.vacant:
            there = carried.speed > 0 and moved_back < self._leeway // 8
            return there or carried.empty or carried.lost_at >= self.locator.end
        if carried.speed < 0 or carried.guessed:
            return carried.speed < 0 or moved_back <= self._leeway
        # A shunt that chatters fast reads as a steady train, further out and slower than it is.
        # So one that has really slowed while unseen is carried on too, which errs towards warning.
        behind = live.distance - carried.distance - (carried.lost_at - carried.distance) // 8
        return behind <= self._leeway and (not carried.speed or 3 * live.speed >= 2 * carried.speed)

    def _lose_sight(self) -> None:
        carried = self.carried
        just_back = self.departing and self._inside_frames < _ENTRY_FRAMES  # in mid-step, perhaps
        keep = carried.is_coming() or (carried.known and (self.vacant or just_back))
        if self.live.known and (not keep or (self.closing and carried.gives_way_to(self.live))):
            carried.recall(self.entered())
            if carried.speed > 0 and self.vacant:  # the termination's noise, over the longest way
                carried.speed += self._leeway // 256
            if not self.rail_stepped:
                carried.recall_reading(self._w_before)
        elif self.sudden and self.settled() and not carried.known:  # it went before it had a speed
            carried.start(self.trail.first())
            carried.guess()
        self.live.known = self.closing = self.receding = self._walking = False
        self.trail.restart()
        self.slow_frames = 0
        self._settling = _SETTLE_FRAMES
        self._unjudged = True


def _apart(a: Phasor, b: Phasor) -> int:
    return abs(a.re - b.re) + abs(a.im - b.im)
