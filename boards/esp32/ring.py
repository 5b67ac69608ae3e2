"""An I2S stream, read or written in place in its ring of DMA blocks.

machine.I2S sets the stream up, but its `readinto` and `write` are not used. They learn of each
block from an interrupt, which cannot run while the flash is being erased, so every entry in the
history would lose blocks and drop the relays. The DMA itself runs on, and a register says where it is.
"""

from time import sleep_ms, ticks_diff, ticks_us

from machine import I2S, Pin, mem32
from micropython import const
from uctypes import bytearray_at

from .chips import S3

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .chips import Chip

BLOCK_PAIRS = const(256)  # fixed by the port's machine_i2s.c
_RING_MS = const(176)  # two blocks short of this is the longest that a frame and an erase may take
_LEAST_DAC_HZ = const(32000)  # for 16-bit words (PCM5102A data sheet, "System Clock PLL Mode")

# The descriptor that was last finished, for I2S0's input and I2S1's output: i2s_reg.h, gdma_reg.h.
_ESP32_FINISHED = (0x3FF4F03C, 0x3FF6D038)
_GDMA = 0x6003F000
_GDMA_CHANNEL_BYTES, _GDMA_OUT, _GDMA_FINISHED, _GDMA_PERIPHERAL = 0xC0, 0x60, 0x28, 0x48
_GDMA_I2S0 = const(3)
_RAM_START, _RAM_END = 0x3FC88000, 0x3FFFFFFF  # spans the internal data RAM of both chips


def dac_rate(rate_hz: int) -> int:
    return max(_LEAST_DAC_HZ, rate_hz)


class Ring:
    def __init__(self, chip: "Chip", output: bool, rate_hz: int) -> None:
        """The ADC's pairs have 32-bit words, since the port knows no others, and the DAC's 16."""
        name, bits = ("dac", 16) if output else ("adc", 32)
        count = _RING_MS * rate_hz // (1000 * BLOCK_PAIRS)
        size = BLOCK_PAIRS * bits // 4
        self._stream = I2S(
            int(output),
            sck=Pin(chip.pins[name + "-clock"]),
            ws=Pin(chip.pins[name + "-word"]),
            sd=Pin(chip.pins[name + "-data"]),
            mode=I2S.TX if output else I2S.RX,
            bits=bits,
            format=I2S.STEREO,
            rate=rate_hz,
            ibuf=count * size,
        )
        self._block_us = 1_000_000 * BLOCK_PAIRS // rate_hz
        sleep_ms(2 * self._block_us // 1000)  # until then, the register is an older stream's
        self._register = _finished_register(chip, output)
        self._descriptors, self._blocks = _walk(mem32[self._register], count, size)
        self._lead = count - 2 if output else 0
        self.restart()

    def restart(self) -> None:
        """Forgets the blocks that are waiting. An output's are all to be written afresh."""
        self._polled_us, self._unmatched_us = ticks_us(), 0
        self._last = self._descriptors.index(mem32[self._register])
        self.waiting = self._lead  # blocks that the DMA has finished, and `take` has not given

    def poll(self) -> bool:
        """False if blocks were lost. A whole lap leaves no trace but the time that it took."""
        now, last = ticks_us(), self._descriptors.index(mem32[self._register])
        elapsed = ticks_diff(now, self._polled_us)
        moved = (last - self._last) % len(self._blocks)
        self._polled_us, self._last = now, last
        self.waiting += moved
        unmatched = self._unmatched_us + elapsed - moved * self._block_us
        forgiven = (elapsed >> 8) + 1  # so that a divider's small error never adds up
        self._unmatched_us = unmatched - max(-forgiven, min(forgiven, unmatched))
        return abs(unmatched) < 2 * self._block_us and self.waiting < len(self._blocks) - 1

    def take(self) -> "Any":
        """The oldest block that is waiting."""
        self.waiting -= 1
        return self._blocks[(self._last - self.waiting) % len(self._blocks)]


def _finished_register(chip: "Chip", output: bool) -> int:
    if chip is not S3:
        return _ESP32_FINISHED[output]
    for channel in range(5):  # ESP-IDF takes whichever is free
        base = _GDMA + channel * _GDMA_CHANNEL_BYTES + output * _GDMA_OUT
        if mem32[base + _GDMA_PERIPHERAL] & 63 == _GDMA_I2S0 + output:
            return base + _GDMA_FINISHED
    raise OSError("I2S has no DMA channel")


def _walk(first: int, count: int, size: int) -> "tuple[list[int], list[bytearray]]":
    """A descriptor is three words: its size and flags, its block, and the next descriptor."""
    descriptors: list[int] = []
    blocks, at = [], first
    while _RAM_START <= at < _RAM_END and at not in descriptors and mem32[at] & 0xFFF == size:
        descriptors.append(at)
        blocks.append(bytearray_at(mem32[at + 4], size))
        at = mem32[at + 8]
    if at != first or len(blocks) != count:
        raise OSError("this MicroPython's I2S ring is not as expected")
    return descriptors, blocks
