"""The two loops of quadrature detection. windows.py designs their tables."""

from ..viper import const, micropython, ptr16, ptr32

_BLOCKS = const(10)  # frame.BLOCKS_A_FRAME; viper needs it as a local constant
BLOCK_BIAS = const(1 << 18)  # a block's sums lie within ±2^18, and are stored unsigned
TAP_BIAS = const(1 << 12)
SUM_BIAS = const(1 << 29)


@micropython.viper
def correlate(samples: ptr16, table: ptr16, blocks: ptr32, pairs: int):  # type: ignore[no-untyped-def]
    """Turns each 20 ms window of a frame into a voltage and a current phasor.

    The window is symmetric, so samples at equal distances from its middle are summed for the
    cosine and subtracted for the sine, which halves the multiplies. `table` holds `pairs` cosines
    and sines in two's complement, from the window's edge inwards; the magnitudes of each kind sum
    to less than 2^15. `blocks` receives four words a window.
    """
    for block in range(_BLOCKS):
        early = 2 * block * pairs
        late = early + 4 * pairs - 2
        v_re = v_im = i_re = i_im = 0
        k = 0
        while early < late:
            cosine = (table[k] ^ 0x8000) - 0x8000
            sine = (table[k + 1] ^ 0x8000) - 0x8000
            a, b = samples[early], samples[late]
            v_re += (a + b - 65536) * cosine
            v_im += (a - b) * sine
            a, b = samples[early + 1], samples[late + 1]
            i_re += (a + b - 65536) * cosine
            i_im += (a - b) * sine
            early += 2
            late -= 2
            k += 2
        k = 4 * block
        blocks[k] = (v_re >> 13) + BLOCK_BIAS
        blocks[k + 1] = (v_im >> 13) + BLOCK_BIAS
        blocks[k + 2] = (i_re >> 13) + BLOCK_BIAS
        blocks[k + 3] = (i_im >> 13) + BLOCK_BIAS


@micropython.viper
def narrow(blocks: ptr32, history: ptr32, taps: ptr16, count: int, sums: ptr32):  # type: ignore[no-untyped-def]
    """Appends a frame's blocks to the last `count`, and filters those with complex taps.

    Each product is under 2^31, and loses 7 bits before it is summed. The taps' magnitudes sum to
    at most 2^18, so the four results lie within ±2^29.
    """
    kept = 4 * (count - _BLOCKS)
    for k in range(kept):
        history[k] = history[k + 4 * _BLOCKS]
    for k in range(4 * _BLOCKS):
        history[kept + k] = blocks[k]
    v_re = v_im = i_re = i_im = SUM_BIAS
    for k in range(count):
        cosine, sine = taps[2 * k] - TAP_BIAS, taps[2 * k + 1] - TAP_BIAS
        re, im = history[4 * k] - BLOCK_BIAS, history[4 * k + 1] - BLOCK_BIAS
        v_re += (re * cosine - im * sine + 64) >> 7
        v_im += (re * sine + im * cosine + 64) >> 7
        re, im = history[4 * k + 2] - BLOCK_BIAS, history[4 * k + 3] - BLOCK_BIAS
        i_re += (re * cosine - im * sine + 64) >> 7
        i_im += (re * sine + im * cosine + 64) >> 7
    sums[0] = v_re
    sums[1] = v_im
    sums[2] = i_re
    sums[3] = i_im
