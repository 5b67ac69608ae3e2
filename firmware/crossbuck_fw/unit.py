"""The frame: samples -> sensing -> tracking -> logic -> vital -> pins, ten times a second."""

from .logic.approach import Approach
from .logic.caution import Caution
from .logic.out_of_service import OutOfService
from .sensing.meter import Meter
from .tracking.island import Island
from .tracking.tracker import Tracker
from .vital.chain import Chain
from .vital.readback import Readback
from .wiring import ISLAND_CLEAR, ROAD_CLEAR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .frame import Board
    from .sensing.calibration import Calibration
    from .service.settings import Settings


class Unit:
    def __init__(self, settings: "Settings", calibration: "Calibration", board: "Board") -> None:
        self.board = board
        self.meter = Meter(settings, calibration, board)
        self.island = Island(settings, calibration)
        self.tracker = Tracker(settings, calibration, self.meter)
        self.approach = Approach(settings, settings.warning_time)
        self.caution = Caution(not (settings.approach_west and settings.approach_east))
        self.out_of_service = OutOfService()
        self.readback = Readback()
        self.chain = Chain()
        self.outputs = self.faults = 0

        island_clear = [self.meter.believed, self.island.clear]
        self.chain.add(ISLAND_CLEAR, island_clear)
        self.chain.add(ROAD_CLEAR, island_clear + [self.tracker.following, self.approach.clear])
        self.chain.add(ROAD_CLEAR, island_clear + [self.out_of_service.bypass])

    def step(self) -> None:
        frame = self.board.frame
        meter, island, tracker = self.meter, self.island, self.tracker
        token = self.chain.begin()

        meter.measure(frame, token)
        island.update(meter.island.impedance, meter.believed.granted, token)
        tracker.update(meter, island.shunted, token)
        self.caution.update(tracker, island, self.outputs, frame.inputs)
        self.approach.update(tracker, island, self.caution.faults != 0, token)
        self.out_of_service.update(frame.inputs, token)
        self.readback.update(self.outputs, frame.waves)
        reached = self.chain.finish()

        self.outputs = 0 if self.readback.faults else reached
        self.board.renew(self.outputs)
        self.faults = (
            meter.faults | tracker.faults | self.caution.faults | self.out_of_service.faults
        )
        self.faults |= self.readback.faults | self.chain.faults


class IdleUnit:
    """A unit that cannot protect yet. It measures, so that it can be calibrated, and warns."""

    def __init__(self, settings: "Settings", board: "Board", reason: int) -> None:
        self.board = board
        self.meter = Meter(settings, None, board)
        self.outputs = 0
        self.faults = self._reason = reason

    def step(self) -> None:
        self.meter.measure(self.board.frame, 0)
        self.board.renew(0)
        self.faults = self._reason | self.meter.faults
