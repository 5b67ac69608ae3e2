"""Synthesises the carrier into the DAC's left channel, and the island tone into its right."""

from array import array

from crossbuck_fw.sensing.drive import sine_cycle
from crossbuck_fw.viper import const, micropython, ptr16, ptr32

from .ring import BLOCK_PAIRS, Ring

FULL_SCALE_PIN_VOLTS = 2.1 * 2**0.5  # the PCM5102A's
_TURN = const(1 << 28)  # of phase
_POINTS = const(512)
_POINT_SHIFT = const(19)


@micropython.viper
def synthesise(block: ptr16, pairs: int, sine: ptr16, tones: ptr32):  # type: ignore[no-untyped-def]
    """`tones` holds each channel's phase, step and gain; a gain of 2^15 is full scale."""
    for channel in range(2):
        phase, step, gain = tones[3 * channel], tones[3 * channel + 1], tones[3 * channel + 2]
        for k in range(pairs):
            block[2 * k + channel] = (sine[phase >> _POINT_SHIFT] - 0x8000) * gain >> 15 & 0xFFFF
            phase = phase + step & _TURN - 1
        tones[3 * channel] = phase


class Tones:
    def __init__(self, ring: Ring, rate_hz: int, tones: "list[tuple[float, float]]") -> None:
        """Each tone is its hertz, and its peak volts at the DAC."""
        self.ring = ring
        self._sine = sine_cycle(_POINTS, 0x8000, 0x7FF0)
        self._tones = array("I")
        for hz, volts in tones:
            gain = round(0x8000 * volts / FULL_SCALE_PIN_VOLTS)
            self._tones.extend(array("I", [0, round(hz / rate_hz * _TURN), gain]))

    def top_up(self) -> None:
        """Not the block just played: ESP-IDF's interrupt may be about to clear it.

        That clearing is also what stops the tones when the program hangs.
        """
        while self.ring.waiting > 1:
            synthesise(self.ring.take(), BLOCK_PAIRS, self._sine, self._tones)
