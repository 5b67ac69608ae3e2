"""The USB serial port, without ever waiting for the host."""

import select
import sys
from time import ticks_diff, ticks_us

from machine import mem16
from micropython import const

# MicroPython waits half a second if a write does not fit, and its poll only promises room for one
# byte. But TinyUSB leaves its IN endpoint idle only with room for a whole packet, so look at that.
_IN_BUFFER_CONTROL = const(0x50100090)  # of endpoint 2 (RP2040 data sheet, 4.1.2.5.4)
_WAITING_FOR_HOST = const(1 << 10)
_PACKET = const(63)  # a full one of 64 would need an empty one after it
_WRITING_US = const(4000)


class Usb:
    def __init__(self) -> None:
        self._readable, self._writable = select.poll(), select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self._writable.register(sys.stdout, select.POLLOUT)

    def read(self, most: int) -> bytes:
        data = b""
        poll, read = self._readable.poll, sys.stdin.buffer.read
        while len(data) < most and poll(0):
            data += read(1)
        return data

    def write(self, data: bytes) -> int:
        """Sends packets for as long as the host takes them promptly."""
        sent, began = 0, ticks_us()
        while sent < len(data) and ticks_diff(ticks_us(), began) < _WRITING_US:
            if self._writable.poll(0) and not mem16[_IN_BUFFER_CONTROL] & _WAITING_FOR_HOST:
                packet = data[sent : sent + _PACKET]
                sys.stdout.buffer.write(packet)
                sent += len(packet)
            elif not sent:
                break
        return sent
