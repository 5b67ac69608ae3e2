"""Gathers the ADC's blocks into frames. Voltage is its left channel, and current its right."""

from crossbuck_fw.frame import BLOCKS_A_SECOND, Frame
from crossbuck_fw.viper import const, micropython, ptr16

from .ring import BLOCK_PAIRS, Ring

# The PCM1809's range is 2 V rms between two inputs. One input alone may use half of it.
FULL_SCALE_PIN_VOLTS = 2**0.5
_CLIPPED = const(256)


@micropython.viper
def unpack(block: ptr16, at: int, samples: ptr16, to: int, pairs: int) -> int:
    """Doubles signed 32-bit words into unsigned 16-bit samples. Returns 1 if any is clipped."""
    clipped = 0
    at, to = 4 * at, 2 * to
    end = to + 2 * pairs
    while to < end:
        value = ((block[at + 1] ^ 0x8000) << 1) + (block[at] >> 15) - 0x8000
        if value < _CLIPPED:
            value = _CLIPPED
            clipped = 1
        elif value > 0xFFFF - _CLIPPED:
            value = 0xFFFF - _CLIPPED
            clipped = 1
        samples[to] = value
        at += 2
        to += 1
    return clipped


class Sampler:
    def __init__(self, ring: Ring, rate_hz: int) -> None:
        self.ring, self.frame = ring, Frame(rate_hz)
        self._overlap = rate_hz // BLOCKS_A_SECOND  # pairs, as are the counts below
        self._size = len(self.frame.samples) // 2
        self.restart()

    def restart(self) -> None:
        self.ring.restart()
        self._filled, self._used = self._overlap, BLOCK_PAIRS
        self.clipped = 0

    def begin_frame(self) -> None:
        samples = memoryview(self.frame.samples)
        samples[: 2 * self._overlap] = samples[-2 * self._overlap :]
        self._filled, self.clipped = self._overlap, 0

    def gather(self) -> bool:
        """Takes what the ring has, and says whether that has filled the frame."""
        while self._filled < self._size:
            if self._used == BLOCK_PAIRS:
                if not self.ring.waiting:
                    return False
                self._block, self._used = self.ring.take(), 0
            pairs = min(BLOCK_PAIRS - self._used, self._size - self._filled)
            self.clipped |= unpack(self._block, self._used, self.frame.samples, self._filled, pairs)
            self._used += pairs
            self._filled += pairs
        return True
