# mypy: ignore-errors
# ruff: noqa: F821
"""The PIO program behind wheels.py. It pushes four pins and a count of ticks whenever they change.

Both ways round the loop take TICK_STEPS, so the count is a clock. It counts down, in the OSR.
"""

import rp2
from micropython import const

CLOCK_BITS = const(25)
TICK_STEPS = const(16)


@rp2.asm_pio(in_shiftdir=rp2.PIO.SHIFT_LEFT, fifo_join=rp2.PIO.JOIN_RX)
def edges():
    set(y, 31)  # which no four pins can equal, so the first look is pushed
    jmp("tick")
    label("changed")
    mov(y, x)
    in_(osr, CLOCK_BITS)
    push(noblock)
    wrap_target()
    label("tick")
    mov(x, osr)
    jmp(x_dec, "counted")
    label("counted")
    mov(osr, x)
    mov(isr, null)[6]
    in_(pins, 4)
    mov(x, isr)
    jmp(x_not_y, "changed")
    nop()[2]
    wrap()
