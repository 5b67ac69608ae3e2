"""The overlay's carrier: PWM at its own frequency, whose duty a DMA table moves to set its size."""

import math

import machine
from machine import PWM, Pin
from micropython import const

from crossbuck_fw.frame import ENVELOPE_FULL, ENVELOPE_HZ, ENVELOPE_POINTS
from crossbuck_fw.viper import micropython, ptr16, zeros

from .pins import PINS
from .transmitter import Transmitter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

_TIMER = const(2)


@micropython.viper
def look_up(to: ptr16, levels: ptr16, duties: ptr16, count: int):  # type: ignore[no-untyped-def]
    for k in range(count):
        to[k] = duties[levels[k]]


class Modulator(Transmitter):
    def __init__(self) -> None:
        super().__init__(PINS["overlay-tone"], _TIMER, 25_000, ENVELOPE_POINTS)
        self._table = zeros("H", ENVELOPE_POINTS)
        self._duties = zeros("H", ENVELOPE_FULL + 1)

    def start(self, carrier_hz: float) -> None:
        """The fundamental of a pulse train goes as the sine of its duty, so that is undone."""
        self._pwm = PWM(Pin(PINS["overlay-tone"]), freq=round(carrier_hz), duty_u16=0)
        period = self.period()
        for level in range(len(self._duties)):
            self._duties[level] = round(period * math.asin(level / ENVELOPE_FULL) / math.pi)
        self._pace = 1 << 16 | machine.freq() // (ENVELOPE_HZ * ENVELOPE_POINTS)
        self.modulate(zeros("H", ENVELOPE_POINTS))
        self._begin()

    def modulate(self, envelope: "array[int]") -> None:
        look_up(self._table, envelope, self._duties, ENVELOPE_POINTS)

    def stop(self) -> None:
        self._stream.stop()
        Pin(PINS["overlay-tone"], Pin.IN, Pin.PULL_DOWN)
