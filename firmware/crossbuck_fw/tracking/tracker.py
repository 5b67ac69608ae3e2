"""Every train that the reading could mean, and whether the reading can be trusted at all.

The unit cannot tell its two sides apart. Where the approaches differ it follows the reading as a
train on each, and the rules warn for whichever arrives first.
"""

from ..faults import BALLAST, LOSS_OF_SHUNT
from ..fixed import ONE, div, mul
from ..permit import Permit
from ..viper import const
from .chatter import Chatter
from .follower import STANDING_FRAMES, Follower
from .line import Line
from .locator import Locator
from .rail_watch import RailWatch
from .second_train import SecondTrain
from .weather import Weather

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..sensing.meter import Meter
    from ..service.settings import Settings
    from .motion import Motion, TrainTest

_DOUBTED_S = const(150)  # a train that is further off than this has time to be seen again


class Tracker:
    def __init__(self, settings: "Settings", calibration: "Calibration", meter: "Meter") -> None:
        from .ladder import Ladder

        shorter, longer = sorted((settings.approach_west, settings.approach_east))
        sides = [(longer, shorter)] + ([(shorter, longer)] if 0 < shorter < longer else [])
        ladder = Ladder(settings, calibration)
        locators = [
            Locator(settings, calibration, Line(settings, calibration, ladder, *side))
            for side in sides
        ]
        self.followers = [Follower(settings, locator, meter.delay_blocks) for locator in locators]
        self.main = self.followers[0]
        self.weather = Weather(settings, ladder, locators)
        self._rails = RailWatch(settings, calibration.island_ohms, self.main, self.followers[-1])
        self._chatter = [Chatter(follower) for follower in self.followers]
        self._second = SecondTrain()
        self._one_sided = not shorter
        # The longer approach's errors weigh on the shorter, so a train there is taken as nearer.
        self._lean = 24 * (longer - shorter) // longer  # in 256ths

        self.approach = self.main.locator.approach
        self.closing = self.receding = False
        self.vacant = True
        self.followed_in = False  # what is on the island was seen coming
        self.chattered = False  # and its shunt came and went all the while
        self._on_island = False
        self.faults = 0
        self.following = Permit()

    def update(self, meter: "Meter", island_shunted: bool, token: int) -> None:
        believed, main = meter.believed.granted, self.main
        if island_shunted and not self._on_island:
            self.followed_in = main.has_train() or self.followers[-1].has_train()
            self.chattered = self._chatter[0].erratic or self._chatter[-1].erratic
        self._on_island = island_shunted

        placed = False
        for follower in self.followers:
            follower.locator.locate(meter.carrier.impedance, token)
            if island_shunted:
                follower.pass_island(self.followed_in)
            else:
                follower.follow(believed and not self.weather.too_wet)
            if follower.token != token:
                return  # with no decision, which the chain takes for a skipped stage
            placed |= follower.live.known or follower.carried.known
        self._reconcile()
        if not self._one_sided:
            self._second.update(main, island_shunted)

        moving = self.closing or self.receding
        if believed and not island_shunted:
            self._rails.update(meter.island.impedance, moving, self.vacant, self.weather.place)
            for chatter in self._chatter:
                if chatter.misleads():
                    self._rails.unsettle()
            if self.weather.too_wet or self._rails.may_be_weather():
                standing = not self.vacant and main.slow_frames >= STANDING_FRAMES
                self.weather.follow(
                    meter.island.impedance,
                    self.vacant,
                    moving,
                    main.settled(),
                    standing,
                    self.receding and main.departing,
                )
        else:
            self._rails.pause()
        if island_shunted:
            self._rails.pass_island()

        self.faults = BALLAST if self.weather.too_wet else self._rails.faults()
        unsure = main.sudden and not main.live.known
        self.following.decide(token, believed and placed and not unsure and not self.faults)
        if main.has_lost_train() or self.followers[-1].has_lost_train():
            self.faults |= LOSS_OF_SHUNT

    def any_train(self, test: "TrainTest") -> bool:
        """Does any train that is not leaving, of all that there may be, pass the test?"""
        # Resistance that neither side explains means that the line is not as it is modelled.
        main = self.main.locator
        misfit = min(main.misfit, self.followers[-1].locator.misfit)
        doubt = min(div(misfit, main.clear.im), ONE // 4) * 3 // 2 if misfit else 0
        for follower in self.followers:
            live, carried = follower.live, follower.carried
            spread = 0 if follower.vacant else follower.locator.spread
            spread += mul(live.distance, doubt)
            if follower is not self.main:
                spread += live.distance * self._lean // 256
            if (
                follower.entered()
                and live.speed >= -follower.trail.creep
                and test.holds_for(live, spread)
            ):
                return True
            if carried.known and carried.speed >= 0 and test.holds_for(carried, 0):
                return True
        return self._second.motion.known and test.holds_for(self._second.motion, 0)

    def in_doubt(self, within: int) -> bool:
        """Is a coming train out of sight, or may one that seems to creep away from `within` be
        standing? A growing rail fault causes both, and falsifies the speed too."""
        for follower in self.followers:
            carried = follower.carried
            if carried.known and carried.distance < carried.speed * _DOUBTED_S:
                return True
            if follower.slow_frames and follower.live.distance <= within:
                return True
        return False

    def train(self) -> "Motion":
        """The one to show, and to reckon on from the island."""
        live, carried = self.main.live, self.main.carried
        nearer = carried.speed > 0 and carried.distance < live.distance
        return carried if carried.known and (nearer or not live.known) else live

    def in_sight(self) -> bool:
        """Is a train being measured, with nothing wrong and nothing carried forward?"""
        main, other = self.main, self.followers[-1]
        measured = (main.live.known and not main.carried.known) or (
            other.live.known and not other.carried.known
        )
        return measured and not self.vacant and not self.faults

    def forget(self) -> None:
        """Other detection has proved that no train is coming, so none need be carried forward."""
        for follower in self.followers:
            follower.carried.known = follower.sudden = follower.rail_stepped = False
            follower.losses = 0
        self._second.motion.known = False
        self._rails.forget()

    def ez(self) -> int:
        """In tenths."""
        return self.main.locator.distance * 1000 // max(1, self.main.locator.end)

    def _reconcile(self) -> None:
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
