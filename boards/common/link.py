"""A UART that never waits and never allocates."""

from time import ticks_diff, ticks_ms

from machine import UART, Pin
from micropython import const

from crossbuck_fw.frame import LINK_BAUD

_BUFFER = const(640)  # more than the wire carries in a lease
_BYTES_A_SECOND = LINK_BAUD // 10


class Link:
    def __init__(self, uart: int, pins: "list[int]") -> None:
        self._pins = tx, rx = [Pin(number) for number in pins]
        self._uart = UART(uart, LINK_BAUD, tx=tx, rx=rx, txbuf=_BUFFER, rxbuf=_BUFFER, timeout=0)
        self._unsent, self._sent_ms = 0, ticks_ms()

    def receive(self, into: bytearray) -> int:
        count = min(self._uart.any(), len(into))  # asking for more would wait for it
        return self._uart.readinto(into, count) or 0 if count else 0

    def send(self, data: bytearray) -> None:
        """MicroPython does not say how full its buffer is, so that is worked out from the time."""
        now = ticks_ms()
        gone = min(1000, ticks_diff(now, self._sent_ms)) * _BYTES_A_SECOND // 1000
        self._unsent = 0 if self._uart.txdone() else max(0, self._unsent - gone)
        self._sent_ms = now
        if self._unsent + len(data) <= _BUFFER // 2:  # a flash erase holds up the rest
            self._uart.write(data)
            self._unsent += len(data)

    def close(self) -> None:
        self._uart.deinit()
        for pin in self._pins:
            pin.init(Pin.IN)
