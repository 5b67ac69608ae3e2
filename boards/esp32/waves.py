"""The vital outputs: square waves on a lease, counted down by RMT, and read back from the pads.

A lease is one long pulse, chopped by the channel's carrier. It lies whole in the channel's memory,
so it ends by itself whatever becomes of the program or its interrupts.

A train can be neither replaced nor cut short, and `write_pulses` waits for the one before. So each
renewal starts a channel that is idle, and the GPIO matrix joins the renewed pins to that channel.
The others go back to a plain low at once.
"""

from time import ticks_diff, ticks_us

from esp32 import RMT
from machine import Pin, mem32
from micropython import const

from crossbuck_boards.common.terminals import chosen
from crossbuck_fw.frame import LEASE_MS
from crossbuck_fw.wiring import OUTPUT_NAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .chips import Chip

WAVE_HZ = const(625)  # each half is a 16-bit count at 80 MHz, so this is about the lowest
_CHANNELS = const(4)  # one more than the frames in a lease, and all that the S3 has
_CLOCK_DIV = const(250)
_LEVELS = (True, True, True)  # a pulse is at most 32767 ticks
_TICKS = LEASE_MS * (80_000 // _CLOCK_DIV) // len(_LEVELS)
_WATCH_US = 1_000_000 // WAVE_HZ


class Waves:
    def __init__(self, chip: "Chip") -> None:
        self._chip, self._isolated = chip, False
        self._outputs: list[tuple[int, Pin, int]] = []
        self._channels = []  # each with the word that joins a pin to it
        RMT.bitstream_channel(None)
        for channel in range(_CHANNELS):
            number = chip.pins[OUTPUT_NAMES[channel]]
            pin, select = Pin(number), chip.out_select + 4 * number
            rmt = RMT(channel, pin=pin, clock_div=_CLOCK_DIV, tx_carrier=(WAVE_HZ, 50, True))
            self._channels.append((rmt, mem32[select]))
            pin.init(Pin.OUT, value=0)
            self._low = mem32[select]
            # The first call allocates. Newer ports count a train in only after starting it, and
            # its end's interrupt could race with that if it were over in microseconds.
            rmt.write_pulses(_TICKS // 100, _LEVELS)
        self._newest = self._low

    def connect(self, outputs: int) -> None:
        self.renew(0)
        self._outputs = []
        for bit, name in chosen(OUTPUT_NAMES, outputs):
            number = self._chip.pins[name]
            pin = Pin(number, Pin.OUT, value=0)  # which leaves the pad readable
            self._outputs.append((bit, pin, self._chip.out_select + 4 * number))

    def renew(self, outputs: int) -> None:
        """When frames are being caught up, no channel may be idle. The last lease then stands."""
        if self._isolated:
            return
        self._join(outputs)  # first, so that no pin left out is ever on a new lease
        if outputs:
            for rmt, word in self._channels:
                if rmt.wait_done():
                    rmt.write_pulses(_TICKS, _LEVELS)
                    self._newest = word
                    self._join(outputs)
                    break

    def _join(self, outputs: int) -> None:
        for bit, _, select in self._outputs:
            mem32[select] = self._newest if outputs & bit else self._low

    def seen(self) -> int:
        """The outputs whose pads are both high and low within one cycle."""
        high = low = 0
        began = ticks_us()
        while ticks_diff(ticks_us(), began) < _WATCH_US:
            for bit, pin, _ in self._outputs:
                if pin.value():
                    high |= bit
                else:
                    low |= bit
        return high & low

    def isolate(self) -> None:
        """Turns the pads' drivers off. The relay drivers' own resistors then hold them low."""
        self._isolated = True
        for _, pin, _ in self._outputs:
            pin.init(Pin.IN, Pin.PULL_DOWN)
