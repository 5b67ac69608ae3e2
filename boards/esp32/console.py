"""The console on UART 0, without ever waiting for it.

The port holds only 259 typed bytes, and a write waits unless it fits the FIFO. Neither is a frame's
worth at 115200 baud, so both are buffered here, and moved while the unit waits for samples.
"""

import select
import sys
from time import ticks_diff, ticks_us

from micropython import const

_BUFFER = const(1024)
_FIFO = const(120)  # of 128
_BYTE_US = const(87)


class Console:
    def __init__(self) -> None:
        self._readable = select.poll()
        self._readable.register(sys.stdin, select.POLLIN)
        self._typed = self._unsent = b""
        self._in_fifo, self._sent_us = 0, ticks_us()

    def read(self, most: int) -> bytes:
        data, self._typed = self._typed[:most], self._typed[most:]
        return data

    def write(self, data: bytes) -> int:
        count = min(len(data), _BUFFER - len(self._unsent))
        self._unsent += data[:count]
        return count

    def move(self) -> None:
        fresh = b""
        while len(fresh) < min(_FIFO, _BUFFER - len(self._typed)) and self._readable.poll(0):
            fresh += sys.stdin.buffer.read(1)
        if fresh:
            self._typed += fresh
        now = ticks_us()
        self._in_fifo = max(0, self._in_fifo - ticks_diff(now, self._sent_us) // _BYTE_US)
        self._sent_us = now
        count = min(len(self._unsent), _FIFO - self._in_fifo)
        if count > 0:
            sys.stdout.buffer.write(self._unsent[:count])
            self._unsent = self._unsent[count:]
            self._in_fifo += count
