"""The windows and tables of the detector in tone.py, worked out in floats when a unit starts."""

import math
from array import array

from ..frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND, MID_SCALE
from ..viper import zeros
from .kernels import TAP_BIAS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence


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


def tap_table(hz: float, window: "Sequence[float]") -> "tuple[array[int], float]":
    """The taps for `narrow`, and their gain."""
    turns, peak = hz % BLOCKS_A_SECOND / BLOCKS_A_SECOND, TAP_BIAS - 1
    taps = zeros("H", 2 * len(window))
    for k, weight in enumerate(window):
        angle = -2 * math.pi * (turns * k % 1)
        taps[2 * k] = round(peak * weight * math.cos(angle)) + TAP_BIAS
        taps[2 * k + 1] = round(peak * weight * math.sin(angle)) + TAP_BIAS
    return taps, peak * sum(window) / (1 << 7)
