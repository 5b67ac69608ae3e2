"""The free-running ADC, round robin into a ring of three frames (RP2040 data sheet, 4.9).

The ADC and the microsecond timer share one crystal. So the clock says when a frame is complete,
and the ring's position has to agree with it: that catches a stall, a wrong rate and a lapped ring.
"""

import gc
from time import sleep_us, ticks_add, ticks_diff, ticks_us

from machine import ADC, Timer, mem32
from micropython import const
from uctypes import addressof

from crossbuck_fw.faults import CLIPPING, SAMPLES_LOST
from crossbuck_fw.frame import BLOCKS_A_FRAME, BLOCKS_A_SECOND, Frame

from .stream import Stream
from .thumb import unpack, wait_for_event

_CS = const(0x4004C000)
_FCS = const(0x4004C008)
_FIFO = const(0x4004C00C)
_DIV = const(0x4004C010)
_ENABLE = const(1)
_START_MANY = const(1 << 3)
_ROUND_ROBIN_SHIFT = const(16)
_FIFO_TO_DMA = const(1 | 1 << 3 | 1 << 24)  # enabled, with a request for each sample
_EMPTY = const(1 << 8)
_UNDER_OR_OVER = const(3 << 10)
_ADC_CLOCK_HZ = const(48_000_000)
_TREQ_ADC = const(36)

_FRAME_US = const(100_000)
_RING_FRAMES = const(3)
_MOST_LATE_US = const(188_000)  # the ring, less the eleven blocks that are being read
_SETTLE_US = const(200)  # longer than a conversion and its transfer
_SLACK_US = const(1000)


def _wake(_: Timer) -> None:
    """The interrupt itself is all that is wanted."""


class Sampler:
    frame: Frame

    def __init__(self) -> None:
        self._stream, self._timer = Stream(), Timer(-1)
        self._shape = (0, 0)
        self._running = False
        self._slot, self._due_us = 0, ticks_us()  # of the next frame
        self.late_us = 0  # how long the last frame had been waiting

    def prepare(self, rate_hz: int, channels: int) -> None:
        """Sampling starts at the next `take`, so the time spent building tables loses nothing."""
        from .pins import PINS

        self._stop()
        for channel in range(channels):
            ADC(PINS["voltage"] + channel)
        if self._shape != (rate_hz, channels):
            self._shape = rate_hz, channels
            self._channels, self._pairs = channels, rate_hz // BLOCKS_A_SECOND
            self._a_frame = BLOCKS_A_FRAME * self._pairs * channels  # conversions
            self._ring, self.frame = bytearray(), Frame(0)
            gc.collect()
            self._ring = bytearray(2 * _RING_FRAMES * self._a_frame)
            self.frame = Frame(rate_hz, channels > 2)
        samples, second = addressof(self.frame.samples), addressof(self.frame.second_samples)
        self._routes = [(0, samples), (2, samples + 2)]  # a byte in each round, to an address
        if channels > 2:
            self._routes += [(4, second), (2, second + 2)]

    def sleep(self) -> None:
        """Until the next frame is complete."""
        if not self._running:
            self._begin()
        while ticks_diff(ticks_us(), self._due_us) < 0:
            wait_for_event()

    def take(self) -> int:
        """Fills the frame's samples, and returns what was wrong with them."""
        pairs, stride, ring = self._pairs, 2 * self._channels, addressof(self._ring)
        first = ring + 2 * self._slot * self._a_frame
        overlap = (first if self._slot else ring + len(self._ring)) - pairs * stride
        clipped = 0
        for offset, to in self._routes:
            unpack(overlap + offset, to, pairs, stride)
            clipped |= unpack(first + offset, to + 4 * pairs, BLOCKS_A_FRAME * pairs, stride)
        self._slot = (self._slot + 1) % _RING_FRAMES
        # After one lost sample, voltage and current would stay swapped. So start afresh.
        if not self._on_time() or mem32[_FCS] & _UNDER_OR_OVER:
            self._stop()
            return SAMPLES_LOST
        self._due_us = ticks_add(self._due_us, _FRAME_US)
        return CLIPPING if clipped else 0

    def _on_time(self) -> bool:
        earliest = ticks_diff(ticks_us(), self._due_us)
        position = self._stream.position()
        self.late_us = ticks_diff(ticks_us(), self._due_us)
        beyond = (position - self._slot * self._a_frame) % (_RING_FRAMES * self._a_frame)
        beyond_us = beyond * 1000 // (self._a_frame // 100)
        agrees = earliest - _SLACK_US < beyond_us < self.late_us + _SETTLE_US + _SLACK_US
        return agrees and self.late_us < _MOST_LATE_US

    def _begin(self) -> None:
        rate_hz, channels = self._shape
        mem32[_DIV] = _ADC_CLOCK_HZ // (rate_hz * channels) - 1 << 8
        mem32[_FCS] = _FIFO_TO_DMA | _UNDER_OR_OVER
        self._stream.run(self._ring, len(self._ring) // 2, _FIFO, _TREQ_ADC, fill=True)
        mem32[_CS] = _ENABLE | _START_MANY | (1 << channels) - 1 << _ROUND_ROBIN_SHIFT
        sleep_us(_SETTLE_US)
        self._due_us = ticks_add(ticks_us(), _FRAME_US)
        self._timer.init(period=_FRAME_US // 1000, callback=_wake)  # so just after each is due
        self._slot, self._running = 0, True

    def _stop(self) -> None:
        self._running = False
        self._timer.deinit()
        mem32[_CS] = _ENABLE  # and back to channel 0
        sleep_us(_SETTLE_US)
        self._stream.stop()
        while not mem32[_FCS] & _EMPTY:  # stale samples would put the channels out of step
            mem32[_FIFO]
