"""Wheel sensors, counted by PCNT, which neither a long frame nor a flash erase can make miss one.

Stock MicroPython cannot time an edge here, so every change is given the same time. The unit then
knows each axle and its direction, but not its speed.
"""

import machine
from machine import Pin
from micropython import const

from crossbuck_fw.frame import WHEEL_CHANGES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.frame import Wheels

_LEVELS = b"\0\1\3\2"  # by quarters of a wheel's passing, and quarters by levels
_FILTER_NS = const(10_000)
_MOST_WAITING = 4 * WHEEL_CHANGES


class _Point:
    def __init__(self, unit: int, a: int, b: int) -> None:
        """A wheel de-energises its input, so an open wire reads as one."""
        self._a, self._b = Pin(a, Pin.IN), Pin(b, Pin.IN)
        self._encoder = machine.Encoder(unit, self._a, self._b, phases=4, filter_ns=_FILTER_NS)
        both = machine.Counter.RISING | machine.Counter.FALLING
        self._counter = machine.Counter(unit + 1, self._a, edge=both, filter_ns=_FILTER_NS)
        for pin in (self._a, self._b):  # only now, because ESP-IDF gives a counter's pin a pull-up
            pin.init(Pin.IN, Pin.PULL_DOWN)
        self._quarters, self._a_edges = self._encoder.value(), self._counter.value()
        self.levels = 0
        self._doubted = False

    def changes(self) -> "list[int]":
        """The levels after each change since the last time of asking."""
        a_edges, quarters = self._counter.value(), self._encoder.value()
        on_pins = (self._a.value() | self._b.value() << 1) ^ 3
        found: list[int] = []
        while self._quarters != quarters and len(found) < _MOST_WAITING:
            step = 1 if quarters > self._quarters else -1
            self._quarters += step
            found.append(self._move(_LEVELS[_LEVELS[self.levels] + step & 3]))
        # Edges of A that came to nothing: a pulse that was not a wheel, or a wheel that rocked.
        while a_edges - self._a_edges > 1 and len(found) < _MOST_WAITING:
            found += [self._move(self.levels ^ 1), self._move(self.levels ^ 1)]
        self._quarters, self._a_edges = quarters, max(self._a_edges, a_edges - 1)
        # An edge may fall between the readings, but not twice running. Then the pins are believed.
        still = not found and self._encoder.value() == quarters
        doubted, self._doubted = self._doubted, still and on_pins != self.levels
        if doubted and self._doubted:
            self.levels = on_pins
            found.append(on_pins)
        return found

    def _move(self, levels: int) -> int:
        self._a_edges += (levels ^ self.levels) & 1
        self.levels = levels
        return levels


class WheelCounters:
    def __init__(self, pins: "list[int]") -> None:
        """A and B of point 1, then those of point 2."""
        self._points = _Point(0, pins[0], pins[1]), _Point(2, pins[2], pins[3])
        self._levels = 0
        self._waiting = bytearray()

    def poll(self) -> None:
        for slot, point in enumerate(self._points):
            for levels in point.changes():
                self._levels = self._levels & ~(3 << 2 * slot) | levels << 2 * slot
                self._waiting.append(self._levels)

    def fill(self, wheels: "Wheels") -> None:
        wheels.lost = len(self._waiting) >= _MOST_WAITING
        if wheels.lost:
            self._waiting = bytearray([self._levels])
        wheels.count = count = min(len(self._waiting), WHEEL_CHANGES)
        wheels.levels[:count] = self._waiting[:count]
        self._waiting = self._waiting[count:]
