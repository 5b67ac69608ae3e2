"""The frame: samples -> sensing -> tracking -> logic -> vital -> pins, ten times a second."""

from .logic.approach import Approach
from .logic.caution import Caution
from .logic.out_of_service import OutOfService
from .sensing.meter import Meter
from .tracking.island import Island
from .tracking.tracker import Tracker
from .vital.chain import Chain
from .vital.readback import Readback
from .wiring import ISLAND_CLEAR, PREEMPTION_CLEAR, ROAD_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .axle_counters import AxleCounters
    from .conventional import Fallback
    from .feature import Feature
    from .frame import Board
    from .link.link import Link
    from .neighbours import Neighbours
    from .sensing.calibration import Calibration
    from .service.settings import Settings


class Unit:
    def __init__(self, settings: "Settings", calibration: "Calibration", board: "Board") -> None:
        wiring = settings.wiring()
        self.board, self._pins = board, wiring.outputs
        self.meter = Meter(settings, calibration, board)
        self.island = Island(settings, calibration)
        self.tracker = Tracker(settings, calibration, self.meter)
        self.caution = Caution(not (settings.approach_west and settings.approach_east))
        self.approach = Approach(settings, settings.warning_time)
        self.out_of_service = OutOfService()
        self.readback = Readback(board)
        self.chain = Chain()
        self.outputs = self.faults = 0

        self.link: Link | None = None
        if wiring.ports:
            from .link import link

            self.link = link.Link(settings, board)
            self.chain.require(self.link.read)
        self.features: list[Feature] = []
        self.axles: AxleCounters | None = None
        if settings.axle_counters:
            from . import axle_counters

            self.axles = axle_counters.AxleCounters(settings, self)
            self.features.append(self.axles)
        self.fallback: Fallback | None = None
        if settings.fallback:
            from . import conventional

            self.fallback = conventional.Fallback(settings, self)
            self.features.append(self.fallback)
        self.neighbours: Neighbours | None = None
        if settings.has_neighbours():
            from . import neighbours

            self.neighbours = neighbours.Neighbours(settings, self, self.link)
        self.preemption: Approach | None = None
        if settings.advance_preemption:
            self.preemption = Approach(
                settings, settings.warning_time + settings.advance_preemption
            )
        self._wire_the_chain(settings)

    def _wire_the_chain(self, settings: "Settings") -> None:
        """Each line is a row of gates in series. Two rows to one output are alternatives."""
        island = [self.meter.believed, self.island.clear]
        always = island + ([self.neighbours.uax.clear] if self.neighbours else [])
        road = always + [self.tracker.following, self.approach.clear]
        bypass = always + [self.out_of_service.bypass]
        axles = self.axles
        self.chain.add(ISLAND_CLEAR, island + ([axles.island_clear] if axles else []))
        outputs = [(ROAD_CLEAR, road, settings.warning_time)]
        if self.preemption:
            seconds = settings.warning_time + settings.advance_preemption
            outputs.append((PREEMPTION_CLEAR, road + [self.preemption.clear], seconds))
        for bit, predicted, seconds in outputs:
            counted = [axles.island_clear, axles.clear_for(seconds)] if axles else []
            self.chain.add(bit, predicted + counted)
            self.chain.add(bit, bypass)
            if axles:
                self.chain.add(bit, always + [axles.seen_off] + counted)
            if self.fallback:
                for row in self.fallback.sticks.rows():
                    self.chain.add(bit, [self.fallback.in_charge] + always + row + counted)

    def step(self) -> None:
        frame = self.board.frame
        meter, island, tracker = self.meter, self.island, self.tracker
        token = self.chain.begin()

        meter.measure(frame, token)
        island.update(meter.island.impedance, meter.believed.granted, token)
        tracker.update(meter, island.shunted, token)
        if self.link:
            self.link.receive(token)

        self.caution.update(tracker, island, self.outputs, frame.inputs)
        self.approach.update(tracker, island, self.caution.faults != 0, token)
        if self.preemption:
            self.preemption.update(tracker, island, self.caution.faults != 0, token)
        if self.neighbours:
            self.neighbours.update(token)
        self.out_of_service.update(frame.inputs, token)
        for feature in self.features:
            feature.update(token)

        self.readback.update(self.outputs, frame.waves)
        reached = self.chain.finish()
        if self.readback.faults:
            reached = 0
        self.outputs = reached & self._pins
        self.board.renew(self.outputs)
        if self.neighbours:
            self.neighbours.tell(reached)
        for feature in self.features:
            feature.tell(reached)
        if self.link:
            self.link.send()
        self.faults = self._faults()

    def _faults(self) -> int:
        faults = self.meter.faults | self.tracker.faults | self.caution.faults
        faults |= self.out_of_service.faults | self.readback.faults | self.chain.faults
        for feature in self.features:
            faults |= feature.faults
        return faults | self.neighbours.faults if self.neighbours else faults


class IdleUnit:
    """A unit that cannot protect yet. It measures, so that it can be calibrated, and warns."""

    def __init__(
        self, settings: "Settings", board: "Board", reason: int, meter: "Meter | None" = None
    ) -> None:
        self.board = board
        self.meter = meter or Meter(settings, None, board)
        self.readback = Readback(board)
        self.features: list[Feature] = []
        self.outputs = 0
        self.faults = self._reason = reason

    def step(self) -> None:
        self.meter.measure(self.board.frame, 0)
        self.readback.update(0, self.board.frame.waves)
        self.board.renew(0)
        self.faults = self._reason | self.meter.faults | self.readback.faults
