"""Follows the nearest train, and carries it forward whenever it cannot be seen.

The reading is disturbed by a loss of shunt, a breaking rail, a burst of hum or a shunt that
appears from nowhere. In each case the last good motion is carried on by dead reckoning. What the
reading settles to then tells the cases apart.
"""

from ..faults import BROKEN_RAIL, INTERFERENCE, LOSS_OF_SHUNT, SUDDEN_SHUNT
from ..fixed import ONE, Phasor
from ..frame import FRAMES_A_SECOND, frames
from ..permit import Permit
from ..viper import const
from .locator import Locator
from .scale import FOOT
from .trail import Motion, Trail

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..sensing.calibration import Calibration
    from ..sensing.meter import Meter
    from ..service.settings import Settings

_SETTLE_FRAMES = const(7)  # the tail of a step, still in the detector's window
_OPEN_FRAMES = const(17)  # longer than a burst of hum stays in that window
_RESTLESS_FRAMES = const(40)
_RAIL_STEP = ONE * 15 // 100  # ohms
_MEMORY = const(8)  # frames from the start of a step until it is sure to have been noticed


class Tracker:
    def __init__(self, settings: "Settings", calibration: "Calibration", meter: "Meter") -> None:
        self.locator = Locator(settings, calibration)
        self.approach = self.locator.approach
        self.trail = Trail(self.approach, meter.delay_blocks)
        self._one_sided = not (settings.approach_west and settings.approach_east)
        self._hold_frames = frames(settings.loss_of_shunt_time)
        self._leeway = 50 * FOOT + self.approach // 20
        self._clear_from = self.approach - self.approach // 20

        self.live = Motion()
        self.seen = False  # `live` is this frame's
        self.carried = Motion()
        self.carrying = False
        self._lost_at = 0  # where the carried train was last seen
        self._holding = 0
        self._travel_rest = 0

        self._past = [Motion() for _ in range(_MEMORY)]
        self._past_lines = [Phasor() for _ in range(_MEMORY)]
        self._oldest = 0
        self._line_before = Phasor()
        self._settling = self._restless = self._implausible = 0
        self._unchecked = False  # the reading has not yet been compared with the carried train
        self._sudden = self._rail_stepped = False
        self.faults = 0
        self.following = Permit()

    def update(self, meter: "Meter", island_shunted: bool, token: int) -> None:
        locator = self.locator
        locator.locate(meter.carrier.impedance)
        if self.carrying:
            self._carry_on()
        believed = meter.believed.granted
        if locator.plausible or island_shunted or not believed:
            self._implausible = 0
        elif self._implausible < _OPEN_FRAMES:
            self._implausible += 1

        if island_shunted:
            self._on_the_island()
        elif not believed:
            self._lose_sight()
        elif locator.stepped or not locator.plausible or self.trail.jumps_back(locator.distance):
            self._lose_sight()
            self._restless = min(self._restless + locator.stepped, _RESTLESS_FRAMES)
        elif self._settling:
            self._settling -= 1
        else:
            self._follow()

        self.faults = self._faults()
        placed = self.seen or self.carrying or island_shunted
        self.following.decide(token, placed and not self.faults & ~LOSS_OF_SHUNT)

    def _follow(self) -> None:
        if self._unchecked:
            self._unchecked = False
            self._judge_step()
        self.trail.add(self.locator.distance)
        first = not self.seen
        self.seen = self.trail.fit(self.live)
        if not self.seen:
            return
        for _ in range(_MEMORY if first else 1):
            self._remember()
        self._restless = 0
        vacant = self.live.distance >= self._clear_from
        # Noise is large at the termination, so there only a train that has just run out counts.
        receding = self.live.speed < -(self._leeway // 2 if vacant else self.trail.creep)
        if self.carrying and (receding or self._is_the_carried_train()):
            self.carrying = False
        if receding or (vacant and not self._carrying_inbound()):
            self._sudden = False
        if self._rail_stepped:
            line = self.locator.line
            self._rail_stepped = (
                min(_apart(line, self._line_before), _apart(line, self.locator.clear))
                > _RAIL_STEP // 2
            )

    def _judge_step(self) -> None:
        """Names what a disturbance has left behind, once the reading has settled."""
        if not self.carrying:
            return
        distance = self.locator.distance
        if distance < min(self._lost_at, self.carried.distance) - 2 * self._leeway:
            self._sudden = True
            self.carrying = self._carrying_inbound()
        elif self._lost_at >= self._clear_from and distance >= self._clear_from:
            self._rail_stepped |= _apart(self.locator.line, self._line_before) > _RAIL_STEP

    def _is_the_carried_train(self) -> bool:
        """No train jumps backwards: one that is further out than it was is another train, or none."""
        if self.live.distance >= self._clear_from:
            return self._lost_at >= self._clear_from and not self._carrying_inbound()
        if self.carried.speed < -self.trail.creep:
            return True
        return self.live.distance <= self._lost_at + self._leeway

    def _lose_sight(self) -> None:
        if self.seen and not self.carrying:
            before = self._past[self._oldest]
            self._start_carrying(before.distance, before.speed, max(0, before.acceleration))
            self.carried.coast(_MEMORY)
            if not self._rail_stepped:
                line = self._past_lines[self._oldest]
                self._line_before.set(line.re, line.im)
        self.seen = False
        self.trail.restart()
        self._settling = _SETTLE_FRAMES
        self._unchecked = True

    def _on_the_island(self) -> None:
        """A train that was followed onto the island has to be seen to leave it."""
        if self.seen or self._unchecked or self.carrying:
            train = self.live if self.seen and not self.carrying else self.carried
            followed = (self.seen or self.carrying) and train.distance < self._clear_from
            if (followed or self._sudden) and not self._one_sided:
                self._start_carrying(0, 0, 0)
            else:  # a test shunt, or a train that may leave over the insulated joint
                self.carrying = False
        self.seen = self._sudden = self._unchecked = self._rail_stepped = False
        self._settling = self._restless = 0
        self.trail.restart()

    def _start_carrying(self, distance: int, speed: int, acceleration: int) -> None:
        self.carried.set(distance, speed if abs(speed) > self.trail.creep else 0, acceleration)
        self._lost_at = distance
        self._holding = self._hold_frames
        self.carrying = True

    def _carry_on(self) -> None:
        carried = self.carried
        if carried.speed and 0 < carried.distance <= self.approach:
            travel = carried.speed + self._travel_rest
            carried.distance = max(0, carried.distance - travel // FRAMES_A_SECOND)
            self._travel_rest = travel % FRAMES_A_SECOND
            carried.speed = min(carried.speed + carried.acceleration // FRAMES_A_SECOND, 220 * FOOT)
        elif self._holding:  # the timer starts only when the train is due, or gone
            self._holding -= 1
        else:
            self.carrying = False

    def _carrying_inbound(self) -> bool:
        return self.carrying and self.carried.speed > 0

    def _remember(self) -> None:
        live, line = self.live, self.locator.line
        self._past[self._oldest].set(live.distance, live.speed, live.acceleration)
        self._past_lines[self._oldest].set(line.re, line.im)
        self._oldest = (self._oldest + 1) % _MEMORY

    def _faults(self) -> int:
        faults = SUDDEN_SHUNT if self._sudden else 0
        if self._implausible == _OPEN_FRAMES or self._rail_stepped:
            faults |= BROKEN_RAIL
        if self._restless == _RESTLESS_FRAMES and not (self.carrying and self.carried.speed):
            faults |= INTERFERENCE
        if self.carrying and self.seen and (self.carried.speed > 0 or not self._lost_at):
            faults |= LOSS_OF_SHUNT
        return faults


def _apart(a: Phasor, b: Phasor) -> int:
    return abs(a.re - b.re) + abs(a.im - b.im)
