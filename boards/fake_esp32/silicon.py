"""What lies under the port: memory, the GPIO matrix and the pads."""

import sys

from micropython import const

from .clock import clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .rmt import RMT

S3 = sys.argv[1] == "esp32s3"
PLAIN = const(256)  # SIG_GPIO_OUT_IDX: the pad follows its own bit, and no peripheral
RMT_SIGNAL = 81 if S3 else 87
_OUT_SELECT = 0x60004554 if S3 else 0x3FF44530
_ABSENT = (22, 23, 24, 25) if S3 else (24, 28, 29, 30, 31)
_FLASH = range(26, 33) if S3 else range(6, 12)


class Memory:
    """machine.mem32. On the chip, an address with nothing behind it is a panic."""

    def __init__(self) -> None:
        self.words: dict[int, int] = {}
        self.blocks: dict[int, bytearray] = {}
        self.live: set[int] = set()  # registers that change with time

    def __getitem__(self, address: int) -> int:
        if address in self.live:
            clock.settle()
        return self.words[address]

    def __setitem__(self, address: int, value: int) -> None:
        if address not in self.words:
            raise KeyError(address)
        self.words[address] = value


mem32 = Memory()
channels: "dict[int, RMT]" = {}  # by their signal in the matrix


class Pad:
    def __init__(self, number: int) -> None:
        self.number, self.select = number, _OUT_SELECT + 4 * number
        self.input_only = not S3 and number >= 34
        self.flash = number in _FLASH
        self.drives = self.reads = self.pulled_down = False
        self.bit = 0
        self.energised = False  # from outside
        self.stuck: int | None = None  # a fault: the matrix keeps this signal
        mem32.words[self.select] = PLAIN

    def channel(self) -> "RMT | None":
        """The one whose wave is on the pad now."""
        channel = channels.get(self.stuck or mem32.words[self.select] & 511)
        return channel if self.drives and channel and channel.sending() else None

    def level(self) -> int:
        if not self.reads:
            return 0
        if not self.drives:  # left floating, it reads the unsafe way
            return int(self.energised or not self.pulled_down)
        channel = self.channel()
        return channel.level() if channel else self.bit


pads = {n: Pad(n) for n in range(49 if S3 else 40) if n not in _ABSENT}


def bytearray_at(address: int, size: int) -> bytearray:
    if len(mem32.blocks[address]) != size:
        raise ValueError("outside the block")
    return mem32.blocks[address]
