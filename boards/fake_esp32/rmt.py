"""The module `esp32`: RMT, after esp32_rmt.c."""

from .clock import clock, ticks_diff
from .silicon import RMT_SIGNAL, S3, channels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .pin import Pin

_SOURCE_MHZ = 80
_COUNT = 4 if S3 else 8
_MEMORY_ITEMS = 48 if S3 else 64


class RMT:
    _bitstream: "int | None" = _COUNT - 1

    def __init__(
        self, channel: int, *, pin: "Pin", clock_div: int = 8, tx_carrier: "tuple[int, int, int]"
    ) -> None:
        hz, duty, self._carrier_level = tx_carrier
        if channel == RMT._bitstream:
            raise ValueError("channel used by bitstream")
        if not 1 <= clock_div <= 255:
            raise ValueError("clock_div must be between 1 and 255")
        if hz <= 0 or duty > 100:
            raise ValueError("tx_carrier frequency must be >0, and duty 0..100")
        if not 0 <= channel < _COUNT or RMT_SIGNAL + channel in channels:
            raise OSError(-259, "ESP_ERR_INVALID_STATE")
        period = _SOURCE_MHZ * 1_000_000 // hz
        high = period * duty // 100  # each count has 16 bits, and nothing checks that they fit
        self._high_us = (high & 0xFFFF) // _SOURCE_MHZ
        self.period_us = self._high_us + (period - high & 0xFFFF) // _SOURCE_MHZ
        self._clock_div = clock_div
        self._items = bytearray()
        self._began_us = self._length_us = 0
        pin.give(RMT_SIGNAL + channel)
        channels[RMT_SIGNAL + channel] = self
        clock.on_step.append(lambda _: self._expire())

    @staticmethod
    def bitstream_channel(channel: "int | None") -> None:
        RMT._bitstream = channel

    def write_pulses(self, ticks: int, levels: "tuple[int, ...]") -> None:
        items = (len(levels) + 1) // 2
        if not items:
            raise ValueError("No pulses")
        if items >= _MEMORY_ITEMS or min(levels) != self._carrier_level:
            raise NotImplementedError("only a short train, all of carrier, is modelled")
        if 4 * items > len(self._items):
            self._items = bytearray(4 * items)
        if self.sending():  # the port waits
            clock.pass_us(self._length_us - ticks_diff(clock.us, self._began_us))
        self._began_us = clock.us
        self._length_us = len(levels) * (ticks & 0x7FFF) * self._clock_div // _SOURCE_MHZ

    def wait_done(self) -> bool:
        return not self.sending()

    def sending(self) -> bool:
        return 0 <= ticks_diff(clock.us, self._began_us) < self._length_us

    def level(self) -> int:
        return int(ticks_diff(clock.us, self._began_us) % self.period_us < self._high_us)

    def _expire(self) -> None:
        """Before the clock can wrap round to it again."""
        if not self.sending():
            self._length_us = 0
