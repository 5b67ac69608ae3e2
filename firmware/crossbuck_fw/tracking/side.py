"""The second receiver, which tells on which side of the island a near train is.

It is wired 100 ft west of the transmitter, as the first is wired the island's width east of it.
The receiver that is on the train's side has less rail between it and the shunt, and reads lower.
"""

from ..frame import Reading
from ..sensing.tone import Tone
from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board, Frame
    from ..sensing.meter import Meter
    from ..service.settings import Settings
    from .tracker import Tracker

SECOND_RECEIVER_FT = const(100)
WEST = const(-1)
UNKNOWN = const(0)
EAST = const(1)
_SURE = const(50)  # the lean must be one part in this: a train within about 2000 ft
_GROWN = const(200)


class Side:
    def __init__(self, settings: "Settings", board: "Board") -> None:
        from ..sensing.windows import carrier_window

        window = carrier_window(board.carrier_hz, settings.mains)
        self._tone = Tone(board.carrier_hz, window, board, second_receiver=True)
        self._own = Reading()
        self._clear = 0  # second over first, in 1024ths, as last seen with no train
        self._lean_before = 0  # when the train was last not closing
        self.side = UNKNOWN  # of the nearest train
        self.coming_from = UNKNOWN  # the side of the train that is closing, or is on the island

    def update(self, frame: "Frame", meter: "Meter", tracker: "Tracker", on_island: bool) -> None:
        reading = frame.second if frame.fed else self._own
        if not frame.fed:
            self._tone.detect(frame.second_samples, reading)
        self.side = UNKNOWN
        if not tracker.main.live.known:
            self.coming_from = self.coming_from if on_island else UNKNOWN
            return
        ratio = max(0, min(4096, reading.impedance.im // max(1, meter.carrier.impedance.im >> 10)))
        if tracker.vacant:
            # A receiver that has failed reads far from the first, and is then not believed.
            self._clear = ratio if 700 < ratio < 1500 else 0
        lean = ratio - self._clear if self._clear else 0
        if abs(lean) * _SURE > self._clear:
            self.side = EAST if lean > 0 else WEST
        # A train that closes from the other side of a standing one would lessen the lean.
        if not tracker.closing:
            self._lean_before = lean
        growing = (lean - self._lean_before) * self.side * _GROWN > self._clear
        self.coming_from = self.side if growing else UNKNOWN
