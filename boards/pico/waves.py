"""The vital outputs: square waves on a lease, counted down by PIO, and read back from the pads.

PIO outlives a crashed program, so the wave has to run out by itself.
"""

from time import sleep_ms, ticks_diff, ticks_us

import rp2
from machine import Pin, mem8, mem32
from micropython import const

from crossbuck_fw.frame import LEASE_MS

from .lease import COUNT_BITS, CYCLE_STEPS

WAVE_HZ = const(500)
_CYCLES = LEASE_MS * WAVE_HZ // 1000
_INTR0 = const(0x400140F0)  # four latched flags for each pin (data sheet, 2.19.6.1)
_INTR1 = const(0x400140F4)
_SM0_INSTR = const(0x502000D8)  # reads as the instruction that the machine is at (data sheet, 3.7)
_BLOCKING_PULL = const(0x80A0)  # the lease program has one, which it reaches only on expiry
_BOTH_EDGES = const(0b1100)


class Waves:
    def __init__(self) -> None:
        from .lease import lease
        from .pins import WAVE_PINS

        self._machine = rp2.StateMachine(
            0, lease, freq=WAVE_HZ * CYCLE_STEPS, out_base=Pin(WAVE_PINS[0])
        )
        self._isolated = False
        self.connect(0)
        self._machine.active(1)

    def connect(self, outputs: int) -> None:
        """Gives these outputs' pins to the state machine, and holds the rest of its row low."""
        from crossbuck_boards.common.terminals import chosen
        from crossbuck_fw.wiring import OUTPUT_NAMES

        from .pins import PINS, WAVE_PINS

        self._outputs = []
        used = {
            PINS[name]: bit for bit, name in chosen(OUTPUT_NAMES, 0 if self._isolated else outputs)
        }
        self._pins = [Pin(number, Pin.OUT, value=0) for number in WAVE_PINS]
        for number, bit in used.items():
            Pin(number, Pin.ALT, alt=Pin.ALT_PIO0)
            in_word = 1 << COUNT_BITS + number - WAVE_PINS[0]
            edges = _BOTH_EDGES << 4 * (number & 1)
            self._outputs.append((bit, in_word, _INTR0 + number // 2, edges))

    def renew(self, outputs: int) -> None:
        word = _CYCLES
        for bit, in_word, _, _ in self._outputs:
            if outputs & bit:
                word |= in_word
        # The FIFO empties within a cycle. If it is full, the machine has stopped: `put` would hang.
        if self._machine.tx_fifo() < 4:
            self._machine.put(word)

    def seen(self) -> int:
        """The outputs whose pads have both risen and fallen since the last time of asking."""
        waves = 0
        for bit, _, flags, edges in self._outputs:
            if mem8[flags] & edges == edges:
                waves |= bit
        mem32[_INTR0] = mem32[_INTR1] = -1
        return waves

    def time_lease(self) -> int:
        """Microseconds from a renewal until the state machine is found waiting for the next."""
        self.renew(0)
        began = ticks_us()
        sleep_ms(LEASE_MS // 10)
        while (
            mem32[_SM0_INSTR] != _BLOCKING_PULL and ticks_diff(ticks_us(), began) < 2000 * LEASE_MS
        ):
            pass
        return ticks_diff(ticks_us(), began)

    def isolate(self) -> None:
        """Takes the pins away from a state machine that can no longer be trusted to stop."""
        self._isolated = True
        for pin in self._pins:
            pin.init(Pin.OUT, value=0)
