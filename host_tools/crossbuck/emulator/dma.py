"""DMA pacing timers that run at the right rate, and streams into PWM that cost one event a lap."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from rp2040py.peripherals import dma
from rp2040py.peripherals.dma import RPDMA, RPDMAChannel
from rp2040py.rp2040 import RP2040

from crossbuck.world.trains import Floats

SRAM = 0x20000000
_PWM_REGISTERS = range(0x40050000, 0x400500A0)


class Lap(NamedTuple):
    """A table on its way to a register, one level a step."""

    register: int
    levels: Floats
    began_s: float
    step_s: float


class Channel(RPDMAChannel):
    _lap_began_ns: float | None = None  # while a lap is being done in bulk
    _step_ns = 0.0

    @property
    def left(self) -> int:
        return self._trans_count

    def lap(self) -> Lap | None:
        if self._lap_began_ns is None:
            return None
        at = self._read_addr - SRAM
        levels = np.frombuffer(self.rp2040.sram, "<u2", self._trans_count, at).astype(float)
        return Lap(self._write_addr, levels, self._lap_began_ns / 1e9, self._step_ns / 1e9)

    def takes_halfwords_from(self, treq: int) -> bool:
        plain = self._ctrl & (dma.INCR_READ | dma.INCR_WRITE | dma.BSWAP) == dma.INCR_WRITE
        plain = plain and self._data_size == 2 and not self._ring_mask
        return self.active and self.treq == treq and plain

    def store(self, halfwords: bytes) -> None:
        """Many transfers at once, short of the last."""
        at = self._write_addr - SRAM
        self.rp2040.sram[at : at + len(halfwords)] = halfwords
        self._write_addr += len(halfwords)
        self._trans_count -= len(halfwords) // 2

    def schedule_transfer(self) -> None:
        step_ns = self.dma.get_timer(self.treq) * 1000
        steps = self._ctrl & (dma.INCR_READ | dma.INCR_WRITE) == dma.INCR_READ
        plain = steps and self._data_size == 2 and not self._ring_mask
        if step_ns and plain and self._write_addr in _PWM_REGISTERS:
            self._lap_began_ns, self._step_ns = self.rp2040.clock.nanos, step_ns
            self.transfer_alarm.schedule(step_ns * self._trans_count)
        else:
            super().schedule_transfer()

    def transfer(self) -> None:
        if self._lap_began_ns is not None:
            self._skip(self._trans_count - 1)
        super().transfer()

    def pause(self) -> None:
        """Brings the registers up to date, and leaves the channel for `schedule_transfer`."""
        if self._lap_began_ns is not None:
            self._skip(self._steps_done())
            self.transfer_alarm.cancel()

    def abort(self) -> None:
        self.pause()
        super().abort()

    def read_uint32(self, offset: int) -> int:
        if self._lap_began_ns is not None and offset in dma.TRANS_COUNT_REGS:
            return self._trans_count - self._steps_done()
        return super().read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        if offset in dma.CTRL_REGS:
            self.pause()
        super().write_uint32(offset, value)

    def reset(self) -> None:
        """The emulator leaves a channel busy through a reset."""
        self.abort()
        super().reset()

    def _steps_done(self) -> int:
        elapsed = self.rp2040.clock.nanos - (self._lap_began_ns or 0)
        return min(int(elapsed / self._step_ns), self._trans_count - 1)

    def _skip(self, steps: int) -> None:
        self._read_addr += 2 * steps
        self._trans_count -= steps
        self._lap_began_ns = None


class Dma(RPDMA):
    def __init__(self, chip: RP2040, catch_up: Callable[[], None]) -> None:
        """`catch_up` brings the ADC to the present. It is called around the CPU's accesses."""
        super().__init__(chip, "DMA")
        self.streams = [Channel(self, chip, index) for index in range(len(self.channels))]
        self.channels = list(self.streams)
        self._catch_up = catch_up

    def get_timer(self, treq: int) -> float:
        """Microseconds a request. The emulator takes X/Y for the period; it is the rate."""
        if not dma.TREQ.TIMER0 <= treq <= dma.TREQ.TIMER3:
            return 0
        x, y = divmod(getattr(self, f"_timer{treq - dma.TREQ.TIMER0}") & 0xFFFFFFFF, 1 << 16)
        return float(y / x * 1e6 / self.rp2040.clk_sys) if x else 0

    def read_uint32(self, offset: int) -> int:
        self._catch_up()
        return super().read_uint32(offset)

    def write_uint32(self, offset: int, value: int) -> None:
        if offset < dma.CHANNEL_REGISTERS_SIZE and offset & 0x3F == dma.CHN_AL3_READ_ADDR_TRIG:
            super().write_uint32(offset, value)  # a table is rewound thousands of times a second
            return
        self._catch_up()
        timer = dma.TREQ.TIMER0 + (offset - dma.TIMER0) // 4 if offset >= dma.TIMER0 else -1
        paced = [c for c in self.streams if c.active and c.treq == timer <= dma.TREQ.TIMER3]
        for channel in paced:
            channel.pause()
        super().write_uint32(offset, value)
        for channel in paced:
            channel.schedule_transfer()
        self._catch_up()
