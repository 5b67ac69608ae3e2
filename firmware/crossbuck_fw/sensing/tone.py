"""Quadrature detection of one tone, in voltage and current.

The detector is a fixed complex band-pass filter in two steps: a 20 ms triangle every 10 ms, whose
nulls fall on all that would alias, and then a long window. It needs no oscillator, because the
tone's phase is the same in voltage and current, and cancels in their ratio.
"""

from ..fixed import ONE, Phasor, div, from_float, mul
from ..frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND, MID_SCALE
from ..viper import zeros
from .kernels import SUM_BIAS, correlate, narrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Sequence

    from ..frame import Board, Reading


class Tone:
    CONSTANT = ("_table", "_taps")
    UNSEALED = ("_latest", "_history", "_sums")  # a wrong bit there is one more burst of noise

    def __init__(
        self, hz: float, window: "Sequence[float]", board: "Board", second_receiver: bool = False
    ) -> None:
        from .windows import block_table, tap_table

        self.blocks = len(window)
        self._correlate = board.kernel or correlate
        self._pairs = board.rate_hz // BLOCKS_A_SECOND
        self._table, block_gain = block_table(hz, board.rate_hz)
        self._taps, tap_gain = tap_table(hz, window)
        full_scale = MID_SCALE * block_gain * tap_gain
        self._amps = from_float(board.full_scale_amps * ONE / full_scale * 64)  # applied to 1/64
        self._ohms = Phasor(board.ohms_per_ratio(hz, second_receiver))
        self._latest = zeros("I", 4 * BLOCKS_A_FRAME)
        self._history = zeros("I", 4 * self.blocks)
        self._sums = zeros("I", 4)
        self._current = Phasor()

    def detect(self, samples: "array[int]", reading: "Reading") -> bool:
        """Returns True, so that a caller can tell that it ran."""
        sums, current, z = self._sums, self._current, reading.impedance
        self._correlate(samples, self._table, self._latest, self._pairs)
        narrow(self._latest, self._history, self._taps, self.blocks, sums)
        current.set((sums[2] - SUM_BIAS) >> 2, (SUM_BIAS - sums[3]) >> 2)  # its conjugate
        size = current.magnitude()
        current.set(div(current.re, size), div(current.im, size))
        z.set(div(sums[0] - SUM_BIAS, size << 2), div(sums[1] - SUM_BIAS, size << 2))
        z.product(z, current)
        z.product(z, self._ohms)
        reading.current = mul(size >> 4, self._amps)
        return True
