"""Quadrature detection of one tone, in voltage and current.

The detector is a fixed complex band-pass filter in two steps: a 20 ms triangle every 10 ms, whose
nulls fall on all that would alias, and then a long window. It needs no oscillator, because the
tone's phase is the same in voltage and current, and cancels in their ratio.
"""

import math
from array import array

from ..fixed import ONE, Phasor, div, from_float, mul
from ..frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND, MID_SCALE
from ..viper import zeros
from .kernels import SUM_BIAS, TAP_BIAS, correlate, narrow

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from ..frame import Board, Reading


def _hann(block: float, blocks: int) -> float:
    return math.sin(math.pi * block / blocks) ** 2 if 0 < block < blocks else 0.0


def mains_offset(hz: float, mains_hz: float) -> float:
    """How far a tone is from the nearest harmonic of the mains."""
    return abs(hz - mains_hz * max(1, round(hz / mains_hz)))


def carrier_window(hz: float, mains_hz: float) -> "Sequence[float]":
    """One second of Hann, which has a null at every whole number of hertz from 2 up.

    Three copies, half a beat apart, add a double null on the nearest mains harmonic: it holds when
    that is no whole number of hertz away, and when the mains wander.
    """
    apart = BLOCKS_A_SECOND / (2 * max(1.5, mains_offset(hz, mains_hz)))
    span = BLOCKS_A_SECOND
    count = span + int(2 * apart)
    middle = (span - count + 1) / 2
    window = array("f")  # a list's floats would be strewn all over a board's heap
    for n in range(count):
        k = middle + n
        window.append((_hann(k - apart, span) + 2 * _hann(k, span) + _hann(k + apart, span)) / 4)
    return window


def island_window() -> "Sequence[float]":
    return [_hann(k + 0.5, BLOCKS_A_FRAME) for k in range(BLOCKS_A_FRAME)]


def block_table(hz: float, rate_hz: int) -> "tuple[array[int], float]":
    """The table for `correlate`, and its gain on a tone of one count's amplitude."""
    pairs = rate_hz // BLOCKS_A_SECOND
    cosines, sines = array("f"), array("f")
    for k in range(pairs):
        angle = 2 * math.pi * (hz / rate_hz * (pairs - k - 0.5) % 1)
        cosines.append((k + 0.5) * math.cos(angle))
        sines.append((k + 0.5) * math.sin(angle))
    scale = (MID_SCALE - 1 - pairs) / max(sum(map(abs, cosines)), sum(map(abs, sines)))
    table = zeros("H", 2 * pairs)
    for k in range(pairs):
        table[2 * k] = round(cosines[k] * scale) & 0xFFFF
        table[2 * k + 1] = round(sines[k] * scale) & 0xFFFF
    return table, scale * pairs * pairs / 2 / (1 << 13)


class Tone:
    CONSTANT = ("_table", "_taps")
    UNSEALED = ("_latest", "_history", "_sums")  # a wrong bit there is one more burst of noise

    def __init__(
        self, hz: float, window: "Sequence[float]", board: "Board", second_receiver: bool = False
    ) -> None:
        self.blocks = len(window)
        self._correlate = board.kernel or correlate
        self._pairs = board.rate_hz // BLOCKS_A_SECOND
        self._table, block_gain = block_table(hz, board.rate_hz)
        turns = hz % BLOCKS_A_SECOND / BLOCKS_A_SECOND
        peak = TAP_BIAS - 1
        self._taps = zeros("H", 2 * self.blocks)
        for k, weight in enumerate(window):
            angle = -2 * math.pi * (turns * k % 1)
            self._taps[2 * k] = round(peak * weight * math.cos(angle)) + TAP_BIAS
            self._taps[2 * k + 1] = round(peak * weight * math.sin(angle)) + TAP_BIAS
        full_scale = MID_SCALE * block_gain * peak * sum(window) / (1 << 7)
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
