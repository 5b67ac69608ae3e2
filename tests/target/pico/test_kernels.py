"""The Thumb routines against the portable ones, on the emulated core."""

import zlib
from array import array

import numpy as np
import pytest

from crossbuck.emulator.adc import convert
from crossbuck.emulator.dma import SRAM
from crossbuck_fw.sensing.kernels import correlate
from crossbuck_fw.sensing.windows import block_table


def give(prompt, name, data):
    where = prompt.run(
        f"import uctypes; {name} = bytearray({len(data)}); print(uctypes.addressof({name}))"
    )
    view = prompt.pico.chip.sram[int(where) - SRAM :][: len(data)]
    view[:] = data
    return view


@pytest.mark.parametrize(
    ("hz", "rate_hz"), [(50, 16000), (4900, 16000), (970, 25000), (21000, 16000)]
)
def test_thumb_viper_and_cpython_agree_bit_for_bit(prompt, hz, rate_hz):
    pairs, (table, _) = rate_hz // 100, block_table(hz, rate_hz)
    count = 22 * pairs
    square = np.repeat(np.cos(2 * np.pi * hz * (np.arange(count // 2) + 0.5) / rate_hz) > 0, 2)
    noise = np.random.default_rng(hz).integers(0, 65536, count)
    give(prompt, "table", table.tobytes())
    memory = give(prompt, "samples", bytes(2 * count))
    for values in (noise, square * 65535, np.zeros(count), np.full(count, 65535)):
        memory[:] = samples = values.astype("<u2").tobytes()
        blocks = array("I", bytes(160))
        correlate(array("H", samples), table, blocks, pairs)
        answers = prompt.run(f"""
            from binascii import crc32
            from board import thumb
            from crossbuck_fw.sensing import kernels
            for kernel in (thumb.correlate, kernels.correlate):
                blocks = bytearray(160)
                kernel(samples, table, blocks, {pairs})
                print(crc32(blocks))
        """)
        assert answers.split() == [str(zlib.crc32(blocks))] * 2


def test_unpacking_straightens_the_adc_and_finds_clipping(prompt):
    give(prompt, "codes", np.arange(4096, dtype="<u2").tobytes())
    out = give(prompt, "out", bytes(4 * 4096))
    clipped = prompt.run("""
        from board.thumb import unpack
        at = uctypes.addressof(codes)
        print([c for c in (0, 15, 16, 2048, 4079, 4080, 4095) if unpack(at + 2 * c, out, 1, 2)])
        unpack(codes, out, 4096, 2)
    """)
    assert clipped == "[0, 15, 4080, 4095]"
    samples = np.frombuffer(out, "<u2")
    assert not samples[1::2].any()
    inputs = np.linspace(-0.99, 0.99, 100_000)
    codes = convert(inputs)
    narrow = codes % 1024 != 511
    corrected = (samples[::2][codes] - 32768.0) / 15 - inputs * 2064
    raw = codes - 2047.5 - inputs * 2048
    assert np.ptp(corrected[narrow]) < 2.5
    assert np.ptp(raw[narrow]) > 8


def test_the_known_answer_test_passes_here_and_catches_a_wrong_kernel(prompt):
    answers = prompt.run("""
        from board import thumb
        from crossbuck_fw.service.selfcheck import wrong_answers
        def wrong(samples, table, blocks, pairs):
            thumb.correlate(samples, table, blocks, pairs)
            blocks[39] ^= 1
        print(wrong_answers(thumb.correlate), wrong_answers(wrong))
    """)
    assert answers == """[] ["the board's kernel"]"""
