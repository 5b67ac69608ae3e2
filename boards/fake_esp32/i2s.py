"""machine.I2S, after machine_i2s.c, with the DMA ring that ESP-IDF's i2s_common.c builds for it.

The DMA circles whether or not anyone keeps up, and says nothing of the blocks that it overwrites.
"""

from micropython import const

from .clock import clock
from .silicon import S3, mem32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pin import Pin

_BLOCK_PAIRS = const(256)
_GDMA = 0x6003F000
_STALE = const(0x3FFB0000)
_OTHER_SIGNAL = const(12)

streams: "list[I2S | None]" = [None, None]
_free = [0x3FCA0000 if S3 else 0x3FFB8000]
if S3:
    for _channel in range(5):
        mem32.words[_GDMA + 0xC0 * _channel + 0x48] = 63
        mem32.words[_GDMA + 0xC0 * _channel + 0xA8] = 63


class I2S:
    RX, TX = 1, 2
    MONO, STEREO = 0, 1

    def __init__(
        self,
        id: int,
        *,
        sck: "Pin",
        ws: "Pin",
        sd: "Pin",
        mode: int,
        bits: int,
        format: int,
        rate: int,
        ibuf: int,
    ) -> None:
        for name, valid in (
            ("id", id in (0, 1)),
            ("mode", mode in (I2S.RX, I2S.TX)),
            ("bits", bits in (16, 32)),
            ("format", format in (I2S.MONO, I2S.STEREO)),
        ):
            if not valid:
                raise ValueError("invalid " + name)
        self.sends, self.rate_hz = mode == I2S.TX, rate
        for pin in (sck, ws, sd) if self.sends else (sck, ws):
            pin.give(_OTHER_SIGNAL)
        self.pair_bytes = bits // 8 * (1 + format) if self.sends else 8
        self._size = _BLOCK_PAIRS * self.pair_bytes
        self._build(max(2, ibuf // self._size))
        self._register = self._connect(id)
        mem32.words[self._register] = _STALE
        mem32.live.add(self._register)
        self.stopped = False
        self.wire = bytearray(rate // 10 * self.pair_bytes)  # this interval's pairs
        self._moved = self._due()
        self._block = self._at = 0
        streams[id] = self

    def _build(self, count: int) -> None:
        first = _free[0]
        _free[0] += 16 * count
        self._descriptors = [first + 16 * k for k in range(count)]
        self._blocks = [bytearray(self._size) for _ in range(count)]
        for k, at in enumerate(self._descriptors):
            mem32.words[at] = 3 << 30 | self._size << 12 | self._size
            mem32.words[at + 4] = at + 12
            mem32.words[at + 8] = self._descriptors[(k + 1) % count]
            mem32.blocks[at + 12] = self._blocks[k]

    def _connect(self, id: int) -> int:
        if not S3:
            return (0x3FF4F000, 0x3FF6D000)[id] + (0x38 if self.sends else 0x3C)
        base = _GDMA + 0xC0 * (1 + id)  # as if the first channel were taken
        mem32.words[base + (0xA8 if self.sends else 0x48)] = 3 + id
        return base + (0x88 if self.sends else 0x28)

    def _due(self) -> int:
        return clock.into_us * (self.rate_hz // 1000) // 1000 * self.pair_bytes

    def run(self) -> None:
        due, wire = self._due(), memoryview(self.wire)
        while self._moved < due and not self.stopped:
            block, at = memoryview(self._blocks[self._block]), self._at
            count = min(due - self._moved, self._size - at)
            if self.sends:
                wire[self._moved : self._moved + count] = block[at : at + count]
            else:
                block[at : at + count] = wire[self._moved : self._moved + count]
            self._moved += count
            self._at = (at + count) % self._size
            if not self._at:
                mem32.words[self._register] = self._descriptors[self._block]
                if self.sends and clock.interrupts:  # auto_clear
                    block[:] = bytes(self._size)
                self._block = (self._block + 1) % len(self._blocks)
        self._moved = due % len(self.wire)


def _run_all(_: int) -> None:
    for stream in streams:
        if stream:
            stream.run()


clock.on_step.append(_run_all)
