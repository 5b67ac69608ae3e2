"""A DMA stream that goes round a buffer for ever (RP2040 data sheet, 2.5.6.2).

A channel's count runs out even on a hardware ring. So one channel moves a single lap, and chains
to a second, which points it back at the start. The buffer needs no alignment, either.
"""

from array import array

from machine import mem32
from micropython import const
from rp2 import DMA
from uctypes import addressof

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DMA = const(0x50000000)
_WRITE_ADDR_TRIG = const(0x2C)
_READ_ADDR_TRIG = const(0x3C)
_INTR = const(0x50000400)
HALFWORD = const(1)
WORD = const(2)


class Stream:
    def __init__(self, size: int = HALFWORD) -> None:
        self._size = size
        self._mover: Any = DMA()  # the stubs lack its attributes
        self._rewinder: Any = DMA()
        self._origin = array("I", [0])
        self.stop()  # DMA outlives the program that started it

    def run(
        self, buffer: "array[int] | bytearray", count: int, at: int, treq: int, fill: bool
    ) -> None:
        """Fills `buffer` from the register `at`, or feeds it, one transfer on each request `treq`."""
        mover, rewinder = self._mover, self._rewinder
        self._buffer: object = buffer  # a DMA object keeps no reference of its own
        self._count = count
        self._origin[0] = addressof(buffer)
        rewinder.config(
            read=self._origin,
            write=_DMA + 0x40 * mover.channel + (_WRITE_ADDR_TRIG if fill else _READ_ADDR_TRIG),
            count=1,
            ctrl=rewinder.pack_ctrl(inc_read=False, inc_write=False),
        )
        control = mover.pack_ctrl(
            size=self._size,
            inc_read=not fill,
            inc_write=fill,
            treq_sel=treq,
            chain_to=rewinder.channel,
            irq_quiet=False,
        )
        source, sink = (at, buffer) if fill else (buffer, at)
        mover.config(read=source, write=sink, count=count, ctrl=control, trigger=True)

    def stop(self) -> None:
        # Both are disabled before either is aborted, because an abort can set off the chain.
        for channel in (self._rewinder, self._mover):
            channel.config(ctrl=channel.pack_ctrl(enable=False))
        for channel in (self._rewinder, self._mover):
            channel.active(False)
        self._buffer = None

    def position(self) -> int:
        """How many transfers of this lap are done."""
        left: int = self._mover.count
        return self._count - left

    def lapped(self) -> bool:
        """Has a lap ended since the last time of asking?"""
        flag: int = mem32[_INTR] & 1 << self._mover.channel
        mem32[_INTR] = flag
        return flag != 0
