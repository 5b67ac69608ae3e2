# mypy: ignore-errors
# ruff: noqa: F821
"""The PIO program behind waves.py. A word holds the pins to wave, above a count of cycles.

A new word replaces the one in hand at the next cycle. So renewals cannot be banked, and a pin that
is left out stops at once.
"""

import rp2
from micropython import const

from .pins import WAVE_PINS

COUNT_BITS = const(12)
CYCLE_STEPS = const(16)  # of the state machine's clock


@rp2.asm_pio(out_init=(rp2.PIO.OUT_LOW,) * len(WAVE_PINS), out_shiftdir=rp2.PIO.SHIFT_RIGHT)
def lease():
    label("expired")
    pull(block)
    label("loaded")
    mov(x, osr)
    out(y, COUNT_BITS)
    jmp(not_y, "expired")
    mov(pins, osr)[7]
    mov(pins, null)
    jmp(x_dec, "counted")
    label("counted")
    pull(noblock)[1]  # from the FIFO if there is a word, and otherwise from x
    jmp("loaded")
