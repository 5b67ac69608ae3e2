"""The sample kernel beside C, in cycles of the same emulated core."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks import SkippedError, require, table
from crossbuck.emulator.debug import idle
from crossbuck.errors import DeviceError

_SETUP = """
import gc, micropython, random, time, uctypes
from array import array
from binascii import crc32
from board import thumb
from crossbuck_fw.sensing import kernels, windows
samples = array("H", [random.getrandbits(16) for _ in range(22 * 160)])
table, blocks = windows.block_table(156, 16000)[0], bytearray(160)

@micropython.asm_thumb
def call(r0):
    ldr(r4, [r0, 16])
    ldr(r3, [r0, 12])
    ldr(r2, [r0, 8])
    ldr(r1, [r0, 4])
    ldr(r0, [r0, 0])
    data(2, 0x47A0)  # blx r4

def in_c(code):
    at = uctypes.addressof
    return array("I", [at(samples), at(table), at(blocks), 160, at(code) | 1])

def timed(function, *arguments):
    gc.collect()
    began = time.ticks_us()
    for _ in range(10):
        function(*arguments)
    print(time.ticks_diff(time.ticks_us(), began) * 125 / 10 / 3200, crc32(blocks))
"""


def _compiled(*options: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        built, flat = f"{folder}/kernel.o", f"{folder}/kernel.bin"
        source = str(Path(__file__).with_suffix(".c"))
        compile_ = ["arm-none-eabi-gcc", "-O2", "-mcpu=cortex-m0plus", "-mthumb", "-c", *options]
        subprocess.run([*compile_, source, "-o", built], check=True)
        subprocess.run(["arm-none-eabi-objcopy", "-Obinary", "-j.text", built, flat], check=True)
        return Path(flat).read_bytes()


def measure() -> str:
    if not shutil.which("arm-none-eabi-gcc"):
        raise SkippedError("arm-none-eabi-gcc is not installed")
    try:
        prompt = idle()
    except DeviceError as error:
        raise SkippedError(error) from None
    prompt.run(_SETUP)
    prompt.run(f"folded, plain = bytearray({_compiled('-DFOLDED')!r}), bytearray({_compiled()!r})")

    def timed(call: str) -> tuple[float, str]:
        cycles, answer = prompt.run(f"blocks[:] = bytes(160); timed({call})").split()
        return float(cycles), answer

    thumb, answer = timed("thumb.correlate, samples, table, blocks, 160")
    viper, viper_answer = timed("kernels.correlate, samples, table, blocks, 160")
    same, c_answer = timed("call, in_c(folded)")
    plain, _ = timed("call, in_c(plain)")
    unpack, _ = timed("thumb.unpack, bytearray(b'\\0\\4' * 3200), bytearray(12800), 3200, 2")
    require(answer == viper_answer == c_answer, "the kernels give the same answer")
    require(thumb <= min(same, plain), "the Pico's kernel costs no more than C")
    rows = [
        ("Thumb, which the Pico runs", thumb),
        ("C, the same arithmetic", same),
        ("C, a plain loop with no overlap of windows", plain),
        ("Viper, the portable kernel", viper),
        ("Copying from the ring, once for both tones", unpack),
    ]
    return table(("Loop", "Cycles an ADC sample"), [(name, f"{c:.1f}") for name, c in rows])
