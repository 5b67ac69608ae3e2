"""The free-running ADC, worked out in bulk whenever the program could notice the difference.

It also takes its channels in turn, which the emulator's own round robin fails to do.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from rp2040py.peripherals import adc
from rp2040py.peripherals.adc import RPADC
from rp2040py.rp2040 import RP2040

from crossbuck.emulator.dma import Channel
from crossbuck.world.front_end import CODES, Samples
from crossbuck.world.trains import Floats

Inputs = Callable[[int, Floats], Samples]  # a channel's codes at these times

_CLOCK_HZ = 48e6
_CONVERSION_CYCLES = 96
_CONVERSION_NS = _CONVERSION_CYCLES / _CLOCK_HZ * 1e9
_RUNNING = adc.CS_EN | adc.CS_START_MANY

# Erratum RP2040-E11: how many steps too wide each is. Chips differ; the firmware assumes 8.
WIDE_CODES = {511: 8.9, 1535: 7.4, 2559: 8.5, 3583: 7.2}


def _upper_edges() -> Floats:
    widths = np.ones(CODES)
    widths[list(WIDE_CODES)] += list(WIDE_CODES.values())
    return np.asarray(2 * np.cumsum(widths)[:-1] / widths.sum() - 1)


_EDGES = _upper_edges()


def convert(fractions: Floats) -> Samples:
    """The RP2040's codes for inputs from -1 to 1 of its range."""
    return np.searchsorted(_EDGES, fractions).astype(np.uint16)


class Adc(RPADC):
    def __init__(self, chip: RP2040) -> None:
        super().__init__(chip, "ADC")
        self.inputs: Inputs = lambda channel, t: convert(np.zeros(len(t)))
        self.readers: list[Channel] = []
        self._next_ns = 0.0  # when the next conversion takes its sample
        self._alarm = chip.clock.create_alarm(self.catch_up)
        # A program learns that samples are in memory from the DMA's registers, or from the time.
        self._read_timer = chip.timer.read_uint32
        chip.timer.read_uint32 = self._read_time  # type: ignore[method-assign]

    def _read_time(self, offset: int) -> int:
        if self.rp2040.clock.nanos > self._next_ns:
            self.catch_up()
        return self._read_timer(offset)

    def catch_up(self) -> None:
        self._alarm.cancel()
        if self.cs & _RUNNING != _RUNNING:
            return
        now, period = (
            self.rp2040.clock.nanos,
            max(self.divider, _CONVERSION_CYCLES) / _CLOCK_HZ * 1e9,
        )
        reader = next((c for c in self.readers if c.takes_halfwords_from(self.dreq)), None)
        count = int((now + 0.01 - _CONVERSION_NS - self._next_ns) // period) + 1
        if count > 0:
            self._deliver(self._convert((self._next_ns + period * np.arange(count)) / 1e9), reader)
            self._next_ns += count * period
        if not self.fifo.full:  # or else nothing changes until the program does something
            unseen = max(0, reader.left - 1) if reader and self.fifo.empty else 0
            self._alarm.schedule(self._next_ns + unseen * period + _CONVERSION_NS - now)

    def _convert(self, t: Floats) -> Samples:
        first = self.cs >> adc.CS_AINSEL_SHIFT & adc.CS_AINSEL_MASK
        mask = self.cs >> adc.CS_RROBIN_SHIFT & adc.CS_RROBIN_MASK
        later = [(first + k) % self.num_channels for k in range(1, self.num_channels + 1)]
        rota = [channel for channel in later if mask >> channel & 1] or [first]
        channels: NDArray[np.int_] = np.append(first, np.resize(rota, len(t)))
        self.cs += (int(channels[-1]) - first) << adc.CS_AINSEL_SHIFT
        codes = np.zeros(len(t), np.uint16)
        for channel in {first, *rota}:
            own = channels[:-1] == channel
            if own.any():
                codes[own] = self.inputs(channel, t[own])
        self.result = int(codes[-1])
        return codes

    def _deliver(self, codes: Samples, reader: Channel | None) -> None:
        if not self.fcs & adc.FCS_EN:
            return
        if reader and self.fifo.empty and self.fcs & adc.FCS_DREQ_EN:
            bulk = min(len(codes), reader.left - 1)
            reader.store(codes[:bulk].astype("<u2").tobytes())
            codes = codes[bulk:]
        if len(codes) > self.fifo.size - self.fifo.item_count:
            self.fcs |= adc.FCS_OVER
        for code in codes[: self.fifo.size]:
            self.fifo.push(int(code))
        self._update_dma()

    def reset(self) -> None:
        super().reset()
        self.rp2040.dma.clear_dreq(self.dreq)

    def read_uint32(self, offset: int) -> int:
        self.catch_up()
        value = super().read_uint32(offset)
        if offset == adc.FIFO_REG:
            self.catch_up()
        return value

    def write_uint32(self, offset: int, value: int) -> None:
        self.catch_up()
        if offset == adc.CS and value & _RUNNING == _RUNNING:
            if self.cs & _RUNNING != _RUNNING:
                self._next_ns = self.rp2040.clock.nanos
            self.cs = value & adc.CS_WRITE_MASK
        else:
            super().write_uint32(offset, value)
        self.catch_up()
