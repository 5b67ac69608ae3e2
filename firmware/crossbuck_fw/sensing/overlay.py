"""The overlay's tones (GEC-General Signal, ES 419 765): their envelope, and their measurement.

Every tone is an odd multiple of 25 Hz. So one envelope repeats in 40 ms, and the sums, differences
and second harmonics that a detector makes of them all fall between the tones.
"""

import math

from ..fixed import ONE, from_float, mul
from ..frame import ENVELOPE_FULL, ENVELOPE_HZ, ENVELOPE_POINTS
from ..viper import const, micropython, ptr16, zeros
from .kernels import SUM_BIAS, narrow
from .tone import Tone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    from ..frame import Board

TRACK_TONES_HZ = (375, 325, 275)
CAB_TONES_HZ = (425, 475, 525, 575, 625, 675, 725)
# Each message's two tones, as bits. The first is the most restrictive.
CODES = tuple([1 << low | 1 << high for high in range(7) for low in range(high)])
DEPTH = 0.3  # of each tone, so three never take the carrier to nothing

LEVEL_FULL = const(65536)  # levels are in the samples' own counts
_POINTS = const(320)  # frame.ENVELOPE_POINTS; viper needs it as a local constant
_STRIDE = const(8)  # every fourth pair: still well above twice the highest tone


@micropython.viper
def add_tone(levels: ptr16, sine: ptr16, cycles: int, first: int):  # type: ignore[no-untyped-def]
    at = 0
    for k in range(_POINTS):
        levels[k] = ((first if first else levels[k]) + sine[at]) & 0xFFFF
        at += cycles
        if at >= _POINTS:
            at -= _POINTS


@micropython.viper
def _total(samples: ptr16, count: int) -> int:
    total = k = 0
    while k < count:
        total += samples[k]
        k += _STRIDE
    return total


def mean_level(samples: "array[int]") -> int:
    """Of the first channel. From an envelope detector, that is the carrier's size."""
    return _total(samples, len(samples)) // ((len(samples) + _STRIDE - 1) // _STRIDE)


class Envelope:
    """One cycle of the carrier's size, for Board.modulate."""

    CONSTANT = ("_sine",)

    def __init__(self, track_hz: int) -> None:
        self._track_hz = track_hz
        self._middle = int(ENVELOPE_FULL / (1 + 3 * DEPTH)) - 2  # less the rounding of three tones
        self._sine = zeros("H", ENVELOPE_POINTS)  # in two's complement
        for k in range(ENVELOPE_POINTS):
            angle = 2 * math.pi * k / ENVELOPE_POINTS
            self._sine[k] = round(DEPTH * self._middle * math.sin(angle)) & 0xFFFF
        self.levels = zeros("H", ENVELOPE_POINTS)

    def make(self, code: int) -> None:
        add_tone(self.levels, self._sine, self._track_hz // ENVELOPE_HZ, self._middle)
        for k in range(len(CAB_TONES_HZ)):
            if code >> k & 1:
                add_tone(self.levels, self._sine, CAB_TONES_HZ[k] // ENVELOPE_HZ, 0)


class Level(Tone):
    """The size of one tone in the first channel, over so many hundredths of a second."""

    def __init__(self, hz: float, blocks: int, board: "Board") -> None:
        window = [math.sin(math.pi * (k + 0.5) / blocks) ** 2 for k in range(blocks)]
        super().__init__(hz, window, board)
        self._counts = from_float(LEVEL_FULL / 2 / board.full_scale_amps / ONE * 64)

    def measure(self, samples: "array[int]") -> int:
        sums, phasor = self._sums, self._current
        self._correlate(samples, self._table, self._latest, self._pairs)
        narrow(self._latest, self._history, self._taps, self.blocks, sums)
        phasor.set((sums[0] - SUM_BIAS) >> 2, (sums[1] - SUM_BIAS) >> 2)
        return mul(mul(phasor.magnitude() >> 4, self._amps), self._counts) >> 6
