"""The wheel sensors: PIO stamps each change, and DMA keeps it, whatever the CPU is doing."""

import rp2
from machine import Pin
from micropython import const

from crossbuck_fw.frame import WHEEL_CHANGES
from crossbuck_fw.viper import zeros

from .edges import CLOCK_BITS, TICK_STEPS
from .stream import WORD, Stream

TYPE_CHECKING = False
if TYPE_CHECKING:
    from crossbuck_fw.frame import Wheels

_TICK_US = const(32)  # so that CLOCK_BITS of them wrap when the wheel clock does
_CLOCK_MASK = (1 << CLOCK_BITS) - 1
_MACHINE = const(4)  # the first of PIO1
_RXF0 = const(0x50300020)
_TREQ_PIO1_RX0 = const(12)
_RING = const(512)  # changes: over a second of a train at 150 mph, and so the longest erase


class WheelCapture:
    def __init__(self) -> None:
        from crossbuck_boards.common.terminals import WHEEL_SENSORS

        from .edges import edges
        from .pins import PINS

        for name in WHEEL_SENSORS:
            Pin(PINS[name], Pin.IN, Pin.PULL_DOWN)
        self._ring = zeros("I", _RING)
        self._next = 0
        self._stream = Stream(WORD)
        self._machine = rp2.StateMachine(
            _MACHINE,
            edges,
            freq=TICK_STEPS * 1_000_000 // _TICK_US,
            in_base=Pin(PINS[WHEEL_SENSORS[0]]),
        )

    def restart(self) -> None:
        """The first change that follows is to the levels that the sensors have now."""
        self._machine.active(0)
        self._stream.stop()
        while self._machine.rx_fifo():
            self._machine.get()
        self._forget(0)
        self._stream.run(self._ring, _RING, _RXF0, _TREQ_PIO1_RX0, fill=True)
        self._machine.restart()
        self._machine.active(1)

    def take(self, wheels: "Wheels") -> None:
        """Each word is wiped once read, so one that is not blank behind the reader is a lap."""
        ring, at, end = self._ring, self._next, self._stream.position() % _RING
        wheels.count, wheels.lost = 0, ring[at - 1] != 0
        if wheels.lost:
            self._forget(end)
            return
        while at != end and wheels.count < WHEEL_CHANGES:
            word, ring[at] = ring[at], 0
            wheels.levels[wheels.count] = word >> CLOCK_BITS ^ 15  # a wheel de-energises its input
            wheels.times_us[wheels.count] = (~word & _CLOCK_MASK) * _TICK_US
            wheels.count += 1
            at = (at + 1) % _RING
        self._next = at

    def _forget(self, up_to: int) -> None:
        for k in range(_RING):
            self._ring[k] = 0
        self._next = up_to
