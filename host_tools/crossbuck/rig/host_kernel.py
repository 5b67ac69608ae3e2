"""The sample kernel in NumPy: for CPython what the Thumb kernel is for the Pico, bit for bit."""

from array import array

import numpy as np

from crossbuck_fw.frame import BLOCKS_A_FRAME, MID_SCALE
from crossbuck_fw.sensing.kernels import BLOCK_BIAS


def correlate(samples: "array[int]", table: "array[int]", blocks: "array[int]", pairs: int) -> None:
    # Doubles hold these sums exactly, and multiply much faster than NumPy's integers.
    edge = np.frombuffer(table, np.int16).reshape(pairs, 2).astype(float)
    by_block = np.frombuffer(samples, np.uint16).reshape(BLOCKS_A_FRAME + 1, pairs, 2)
    channels = by_block.transpose(0, 2, 1) - float(MID_SCALE)
    sums = channels[:-1] @ edge + channels[1:] @ (edge[::-1] * [1, -1])
    np.frombuffer(blocks, np.uint32)[:] = (sums.astype(np.int64).ravel() >> 13) + BLOCK_BIAS
