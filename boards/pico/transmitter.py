"""One tone: a cycle of a sine, stepped into a PWM slice by a DMA pacing timer. It costs no CPU."""

import machine
from machine import PWM, Pin, mem32
from micropython import const

from .stream import Stream

_PWM = const(0x40050000)
_SLICE_BYTES = const(0x14)
_CC = const(0x0C)
_TOP = const(0x10)
_TIMERS = const(0x50000420)  # each requests X/Y times the system clock (data sheet, 2.5.3.1)
_TREQ_TIMER0 = const(59)


class Transmitter:
    def __init__(self, pin: int, timer: int, pwm_hz: int, most_points: int) -> None:
        self._pwm = PWM(Pin(pin), freq=pwm_hz, duty_u16=32768)
        self._slice = _PWM + _SLICE_BYTES * (pin >> 1 & 7)
        self._timer, self._pwm_hz, self._most_points = timer, pwm_hz, most_points
        self._stream = Stream()

    def send(self, hz: float, swing: float) -> float:
        """`swing` is the share of the pin's full swing. Returns the frequency really sent."""
        from crossbuck_fw.sensing.drive import sine_cycle

        points = min(self._most_points, int(self._pwm_hz / hz))  # a PWM period or more for each
        middle = self.period() // 2
        self._table = sine_cycle(points, middle, swing * middle)
        cycles_a_point = machine.freq() / (hz * points)
        x = int(0xFFFF / cycles_a_point)
        y = round(x * cycles_a_point)
        self._pace = x << 16 | y
        self._begin()
        return hz * x * cycles_a_point / y

    def period(self) -> int:
        """Of the PWM, in the units of its duty."""
        top: int = mem32[self._slice + _TOP]
        return top + 1

    def running(self) -> bool:
        """Ask at least a cycle apart. A tone that has stopped is started again."""
        if self._stream.lapped():
            return True
        self._begin()
        return False

    def _begin(self) -> None:
        self._stream.stop()
        mem32[_TIMERS + 4 * self._timer] = self._pace
        treq = _TREQ_TIMER0 + self._timer
        self._stream.run(self._table, len(self._table), self._slice + _CC, treq, fill=False)
