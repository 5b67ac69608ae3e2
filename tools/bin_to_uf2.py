"""Wraps an RP2040 flash image as UF2: `bin_to_uf2.py IMAGE.bin OUT.uf2`."""

import struct
import sys
from pathlib import Path

FLASH, PAGE, SECTOR = 0x10000000, 256, 4096

image = Path(sys.argv[1]).read_bytes()
image = image.ljust(-(-len(image) // SECTOR) * SECTOR, b"\xff")
with Path(sys.argv[2]).open("wb") as out:
    for at in range(0, len(image), PAGE):
        out.write(b"UF2\nWQ]\x9e")
        out.write(
            struct.pack("<6I", 0x2000, FLASH + at, PAGE, at // PAGE, len(image) // PAGE, 0xE48BFF56)
        )
        out.write(image[at : at + PAGE].ljust(476, b"\0") + b"0o\xb1\n")
