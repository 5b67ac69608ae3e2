"""Measures both tones, and says whether the measurement can be believed."""

from ..faults import RIG_FEED, SAMPLES_LOST, SWAPPED, TRANSMITTER
from ..fixed import ONE, from_float
from ..frame import BLOCKS_A_FRAME, Reading
from ..permit import Permit
from .tone import Tone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board, Frame
    from ..service.settings import Settings
    from .calibration import Calibration

_CAPACITIVE = ONE // 10  # ohms; rails are inductive, whatever stands on them


class Meter:
    def __init__(self, settings: "Settings", calibration: "Calibration | None", board: "Board"):
        from .windows import carrier_window, island_window

        window = carrier_window(board.carrier_hz, settings.mains)
        self._carrier_tone = Tone(board.carrier_hz, window, board)
        self._island_tone = Tone(board.island_hz, island_window(), board)
        self.delay_blocks = (len(window) + 1) // 2
        self._fill_frames = len(window) // BLOCKS_A_FRAME + 2
        self._filling = self._fill_frames
        self._flushing = 0
        self.carrier, self.island = Reading(), Reading()
        self._least = from_float(board.full_scale_amps / 2048)
        if calibration:
            carrier, island = calibration.carrier_amps, calibration.island_amps
            self._carrier_range = from_float(carrier / 2), from_float(carrier * 2)
            self._island_range = from_float(island / 2), from_float(island * 2)
        else:  # calibration will learn the levels; until then, only a missing tone is wrong
            self._carrier_range = self._island_range = self._least, 256 * ONE
        self.faults = 0
        self.believed = Permit()

    def measure(self, frame: "Frame", token: int) -> None:
        if frame.fed:
            self.carrier.copy(frame.carrier)
            self.island.copy(frame.island)
        elif not (
            self._carrier_tone.detect(frame.samples, self.carrier)
            and self._island_tone.detect(frame.samples, self.island)
        ):
            return  # with no decision, which the chain takes for a skipped stage

        # The long window is full only some time after boot, or after samples were lost. It also
        # holds any other fault for that long, so the fault stands until it has passed through.
        if frame.faults & (SAMPLES_LOST | RIG_FEED):
            self._filling = self._fill_frames
        elif self._filling:
            self._filling -= 1
        found = frame.faults if self._filling else frame.faults | self._implausible()
        if found:
            self.faults, self._flushing = found, self._fill_frames
        elif self._flushing:
            self._flushing -= 1
        else:
            self.faults = 0
        self.believed.decide(token, not self.faults and not self._filling)

    def _implausible(self) -> int:
        z = self.carrier.impedance
        if not _within(self.island.current, self._island_range):
            return TRANSMITTER
        if z.im < -_CAPACITIVE - abs(z.re) // 4 and self.carrier.current > self._least:
            return SWAPPED
        return 0 if _within(self.carrier.current, self._carrier_range) else TRANSMITTER


def _within(value: int, limits: "tuple[int, int]") -> bool:
    return limits[0] <= value <= limits[1]
