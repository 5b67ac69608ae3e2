# mypy: ignore-errors
# ruff: noqa: ANN001, F821
"""The loops that touch every sample, in Thumb assembly. Arguments arrive in r0 to r3."""

import micropython
from micropython import const

# Instructions that the Cortex-M0+ has and MicroPython's assembler lacks, for `data(2, ...)`.
_WFE = const(0xBF20)
_LDMIA_R2_R4 = const(0xCA10)  # r4 = *r2++
_SXTH_R3_R4 = const(0xB223)
_ADD_R8_R7 = const(0x44B8)
_ADD_R9_R5 = const(0x44A9)
_ADD_R10_R7 = const(0x44BA)
_ADD_R11_R5 = const(0x44AB)


# Sleeps until an interrupt. Unlike WFI, it returns at once if one has only just been served.
@micropython.asm_thumb
def wait_for_event():
    data(2, _WFE)


# Copies r2 codes, r3 bytes apart at r0, to every other halfword at r1. Non-zero if any clips.
#
# Codes 511, 1535, 2559 and 3583 are about 8 steps too wide (erratum RP2040-E11). So each code
# gains 8 for every wide one below it, and 4 if it is wide itself. That makes 4128 steps, which
# are stored 15 apart, around 32768.
@micropython.asm_thumb
def unpack(r0, r1, r2, r3):
    lsl(r2, r2, 2)
    add(r2, r2, r1)  # where to stop
    mov(r7, 0)
    mov(lr, r7)  # nothing has clipped
    mov(r7, 183)
    lsl(r7, r7, 5)
    mov(r12, r7)  # 15 * (512 + 2064) - 32768, near enough
    mov(r7, 1)
    lsl(r7, r7, 9)
    b(NEXT)

    label(CLIPPED)
    mov(lr, r7)
    b(CORRECT)

    label(NEXT)
    ldrh(r4, [r0, 0])
    lsr(r5, r4, 4)
    sub(r5, 1)
    cmp(r5, 253)
    bhi(CLIPPED)  # within 16 codes of either end, which the ADC's offset may keep it from reaching
    label(CORRECT)
    add(r4, r4, r7)
    lsr(r5, r4, 10)  # wide codes below this one
    add(r6, r4, 1)
    lsr(r6, r6, 10)  # and up to this one
    add(r5, r5, r6)
    lsl(r5, r5, 2)
    add(r4, r4, r5)
    lsl(r5, r4, 4)
    sub(r4, r5, r4)
    mov(r5, r12)
    sub(r4, r4, r5)
    strh(r4, [r1, 0])
    add(r0, r0, r3)
    add(r1, 4)
    cmp(r1, r2)
    bcc(NEXT)
    mov(r0, lr)


# crossbuck_fw.sensing.kernels.correlate, bit for bit: samples, table, blocks, pairs.
#
# The four sums live in r8 to r11. Mid-scale is taken off once, by starting the cosine sums at
# -65536 times the sum of the cosines; they may wrap on the way, and still end right.
@micropython.asm_thumb
def correlate(r0, r1, r2, r3):
    mov(r4, r8)
    mov(r5, r9)
    mov(r6, r10)
    mov(r7, r11)
    push({r4, r5, r6, r7})
    mov(r12, r2)  # the next block's sums
    lsl(r3, r3, 2)  # bytes in a block of samples, and in the table
    mov(r2, r1)
    add(r6, r1, r3)
    mov(r5, 0)
    label(COSINES)
    data(2, _LDMIA_R2_R4)
    sub(r5, r5, r4)
    cmp(r2, r6)
    bcc(COSINES)
    lsl(r5, r5, 16)  # which also drops the sines
    mov(r2, r1)
    mov(r4, 10)

    label(WINDOW)  # r0 is its first pair; r2 the table; r4 windows are left; r5 starts the sums
    push({r2, r3, r4, r5})
    mov(r8, r5)
    mov(r10, r5)
    mov(r5, 0)
    mov(r9, r5)
    mov(r11, r5)
    lsl(r1, r3, 1)
    add(r1, r1, r0)
    sub(r1, 4)  # its last pair

    label(PAIR)
    data(2, _LDMIA_R2_R4)
    data(2, _SXTH_R3_R4)  # cosine
    asr(r4, r4, 16)  # sine
    ldrh(r5, [r0, 0])
    ldrh(r6, [r1, 0])
    add(r7, r5, r6)
    sub(r5, r5, r6)
    mul(r7, r3)
    mul(r5, r4)
    data(2, _ADD_R8_R7)
    data(2, _ADD_R9_R5)
    ldrh(r5, [r0, 2])
    ldrh(r6, [r1, 2])
    add(r7, r5, r6)
    sub(r5, r5, r6)
    mul(r7, r3)
    mul(r5, r4)
    data(2, _ADD_R10_R7)
    data(2, _ADD_R11_R5)
    add(r0, 4)
    sub(r1, 4)
    cmp(r0, r1)
    bcc(PAIR)  # r0 ends at the middle, which is where the next window starts

    mov(r1, r12)
    mov(r6, 1)
    lsl(r6, r6, 18)  # BLOCK_BIAS
    mov(r5, r8)
    asr(r5, r5, 13)
    add(r5, r5, r6)
    str(r5, [r1, 0])
    mov(r5, r9)
    asr(r5, r5, 13)
    add(r5, r5, r6)
    str(r5, [r1, 4])
    mov(r5, r10)
    asr(r5, r5, 13)
    add(r5, r5, r6)
    str(r5, [r1, 8])
    mov(r5, r11)
    asr(r5, r5, 13)
    add(r5, r5, r6)
    str(r5, [r1, 12])
    add(r1, 16)
    mov(r12, r1)
    pop({r2, r3, r4, r5})
    sub(r4, 1)
    bne(WINDOW)

    pop({r4, r5, r6, r7})
    mov(r8, r4)
    mov(r9, r5)
    mov(r10, r6)
    mov(r11, r7)
    mov(r0, 0)
