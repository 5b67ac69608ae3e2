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
        self.neighbours: Neighbours | None = None
        if settings.has_neighbours():
            from . import neighbours

            self.neighbours = neighbours.Neighbours(settings, self, self.link)
        self.preemption: Approach | None = None
        if settings.advance_preemption:
            self.preemption = Approach(
                settings, settings.warning_time + settings.advance_preemption
            )
        self._wire_the_chain()

    def _wire_the_chain(self) -> None:
        """Each line is a row of gates in series. Two rows to one output are alternatives."""
        island = [self.meter.believed, self.island.clear]
        always = island + ([self.neighbours.uax.clear] if self.neighbours else [])
        road = always + [self.tracker.following, self.approach.clear]
        bypass = always + [self.out_of_service.bypass]
        self.chain.add(ISLAND_CLEAR, island)
        self.chain.add(ROAD_CLEAR, road)
        self.chain.add(ROAD_CLEAR, bypass)
        if self.preemption:
            self.chain.add(PREEMPTION_CLEAR, road + [self.preemption.clear])
            self.chain.add(PREEMPTION_CLEAR, bypass)

    def step(self) -> None:
        frame = self.board.frame
        meter, island, tracker = self.meter, self.island, self.tracker
        token = self.chain.begin()

        meter.measure(frame, token)
        island.update(meter.island.impedance, meter.believed.granted, token)
        tracker.update(meter, island.shunted, token)
        if self.link:
            self.link.receive()

        self.caution.update(tracker, island, self.outputs, frame.inputs)
        self.approach.update(tracker, island, self.caution.faults != 0, token)
        if self.preemption:
            self.preemption.update(tracker, island, self.caution.faults != 0, token)
        if self.neighbours:
            self.neighbours.update(token)
        self.out_of_service.update(frame.inputs, token)

        self.readback.update(self.outputs, frame.waves)
        reached = self.chain.finish()
        if self.readback.faults:
            reached = 0
        self.outputs = reached & self._pins
        self.board.renew(self.outputs)
        if self.neighbours:
            self.neighbours.tell(reached)
        if self.link:
            self.link.send()
        self.faults = self._faults()

    def _faults(self) -> int:
        faults = self.meter.faults | self.tracker.faults | self.caution.faults
        faults |= self.out_of_service.faults | self.readback.faults | self.chain.faults
        return faults | self.neighbours.faults if self.neighbours else faults


class IdleUnit:
    """A unit that cannot protect yet. It measures, so that it can be calibrated, and warns."""

    def __init__(self, settings: "Settings", board: "Board", reason: int) -> None:
        self.board = board
        self.meter = Meter(settings, None, board)
        self.readback = Readback(board)
        self.outputs = 0
        self.faults = self._reason = reason

    def step(self) -> None:
        self.meter.measure(self.board.frame, 0)
        self.readback.update(0, self.board.frame.waves)
        self.board.renew(0)
        self.faults = self._reason | self.meter.faults | self.readback.faults
