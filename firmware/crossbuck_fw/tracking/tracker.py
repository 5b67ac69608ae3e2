"""Every train that the reading could mean, and whether the reading can be trusted at all.

The unit cannot tell its two sides apart. Where the approaches differ it follows the reading as a
train on each, and the rules warn for whichever arrives first.
"""

from ..faults import BROKEN_RAIL, INTERFERENCE, LOSS_OF_SHUNT, SUDDEN_SHUNT
from ..frame import frames
from ..permit import Permit
from ..viper import const
from .follower import Follower
from .line import Ladder, Line
from .locator import Locator
from .second_train import SecondTrain
from .weather import Weather

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..sensing.meter import Meter
    from ..service.settings import Settings
    from .motion import Motion, TrainTest

_OPEN_FRAMES = const(17)  # longer than a burst of hum stays in the detector's window
_STEP_IN_FIT_FRAMES = const(37)  # how long a step can look like motion
_SUSPECT_FRAMES = const(40)
_RESTLESS = const(200)  # each step adds 4, each reversal 80, and each frame takes 1 away


class Tracker:
    def __init__(self, settings: "Settings", calibration: "Calibration", meter: "Meter") -> None:
        shorter, longer = sorted((settings.approach_west, settings.approach_east))
        sides = [(longer, shorter)] + ([(shorter, longer)] if 0 < shorter < longer else [])
        ladder = Ladder(settings, calibration)
        locators = [
            Locator(settings, calibration, Line(settings, calibration, ladder, *side))
            for side in sides
        ]
        self.followers = [Follower(settings, locator, meter.delay_blocks) for locator in locators]
        self.weather = Weather(ladder, locators)
        self._second = SecondTrain()
        self._one_sided = not shorter
        # The longer approach's errors weigh on the shorter, so a train there is taken as nearer.
        self._lean = 24 * (longer - shorter) // longer  # in 256ths
        self._standing_frames = frames(settings.loss_of_shunt_time)

        self.main = self.followers[0]
        self.approach = self.main.locator.approach
        self.closing = self.receding = False
        self.vacant = True
        self._on_island = self.followed_in = False
        self._implausible = self._restless = self._last_way = 0
        self._suspect = self._shorter_moved = 0
        self._was_vacant = False
        self._stepped = False  # since the reading was last plausible
        self._unexplained = 1  # frames for which a shunt has stood that was never seen to move
        self.faults = 0
        self.following = Permit()

    def update(self, meter: "Meter", island_shunted: bool, token: int) -> None:
        believed = meter.believed.granted
        if island_shunted and not self._on_island:
            self.followed_in = self.main.has_train() or self.followers[-1].has_train()
        self._on_island = island_shunted
        stepped, plausible, placed = True, False, False
        for follower in self.followers:
            follower.locator.locate(meter.carrier.impedance)
            if island_shunted:
                # A test shunt, or a train that may leave over an insulated joint, can simply vanish.
                follower.pass_island(self.followed_in and not self._one_sided)
            else:
                follower.follow(believed)
            stepped &= follower.locator.stepped
            plausible |= follower.locator.plausible
            placed |= follower.live.known or follower.carried.known
        self._summarise()
        if not self._one_sided:
            self._second.update(self.main, island_shunted)

        if believed and not island_shunted:
            self._watch_reading(stepped, plausible)
        else:
            self._implausible, self._stepped = 0, False
        self.faults = self._faults()
        unsure = self.main.sudden and not self.main.live.known
        self.following.decide(token, placed and not unsure and not self.faults & ~LOSS_OF_SHUNT)

    def any_train(self, test: "TrainTest") -> bool:
        """Does any train that there may be pass the test? Each comes with its spread."""
        for follower in self.followers:
            live, carried, creep = follower.live, follower.carried, follower.trail.creep
            spread = 0 if follower.vacant else follower.locator.spread
            if follower is not self.main:
                spread += live.distance * self._lean // 256
            if live.known and live.speed >= -creep and test.holds_for(live, spread):
                return True
            if carried.known and carried.speed >= 0 and test.holds_for(carried, 0):
                return True
        return self._second.motion.known and test.holds_for(self._second.motion, 0)

    def train(self) -> "Motion":
        """The one to show, and to reckon on from the island."""
        live, carried = self.main.live, self.main.carried
        nearer = carried.speed > 0 and carried.distance < live.distance
        return carried if carried.known and (nearer or not live.known) else live

    def ez(self) -> int:
        """In tenths."""
        return self.main.locator.distance * 1000 // max(1, self.main.locator.end)

    def _summarise(self) -> None:
        longer, shorter = self.main, self.followers[-1]
        if shorter is not longer:
            # A train seen well on one side is no reason to carry an impossible one on the other.
            if shorter.live.known and not shorter.vacant and not longer.locator.plausible:
                longer.carried.known = False
            if shorter.closing or shorter.receding:
                longer.rail_stepped = False
            if longer.live.known and not shorter.sudden:
                longer.sudden = False
        self.closing = longer.closing or shorter.closing
        self.receding = not self.closing and (longer.receding or shorter.receding)
        self.vacant = longer.vacant and shorter.vacant

    def _watch_reading(self, stepped: bool, plausible: bool) -> None:
        main = self.main
        if main is not self.followers[-1]:
            self._watch_longer_side(self.followers[-1])
        self._stepped = stepped or (self._stepped and not plausible)
        self._implausible = 0 if plausible else min(self._implausible + 1, _OPEN_FRAMES)
        if (
            not self._stepped
            and not main.locator.stepped
            and not main.rail_stepped
            and (main.settled() or not main.locator.plausible)
        ):
            moving = self.closing or self.receding or not main.settled()
            self.weather.follow(self.vacant and not moving, moving)

        way = 1 if main.closing else -1 if main.receding else self._last_way
        added = 4 * stepped + (80 if way * self._last_way < 0 else 0)
        self._restless = max(0, min(_RESTLESS + 100, self._restless + added - 1))
        self._last_way = way

        if self.closing or self.receding or (self.vacant and main.live.known):
            self._unexplained = 0
        elif self._implausible == _OPEN_FRAMES:
            self._unexplained = self._standing_frames
        elif 0 < self._unexplained < self._standing_frames:
            self._unexplained += 1

    def _watch_longer_side(self, shorter: Follower) -> None:
        """A break on the longer side is a small step on the shorter, so it could pass for a train
        there. But a train goes on moving."""
        locator = self.main.locator
        self._shorter_moved = (
            self._shorter_moved + 1
            if shorter.live.known and shorter.live.speed > shorter.trail.creep
            else 0
        )
        if self._shorter_moved > _STEP_IN_FIT_FRAMES or (locator.plausible and not locator.stepped):
            self._suspect = 0
        elif self._suspect or (locator.stepped and self._was_vacant):
            self._suspect = min(self._suspect + 1, _SUSPECT_FRAMES)
        self._was_vacant = self.vacant and not shorter.receding

    def _faults(self) -> int:
        main, shorter = self.main, self.followers[-1]
        faults = self.weather.faults
        impossible = self._implausible == _OPEN_FRAMES and not faults
        if impossible or main.rail_stepped or self._suspect == _SUSPECT_FRAMES:
            faults |= BROKEN_RAIL
        elif (main.sudden and shorter.sudden) or self._unexplained == self._standing_frames:
            faults |= SUDDEN_SHUNT
        if self._restless > _RESTLESS and not (main.carried.known and main.carried.speed):
            faults |= INTERFERENCE
        if main.has_lost_train() or shorter.has_lost_train():
            faults |= LOSS_OF_SHUNT
        return faults
