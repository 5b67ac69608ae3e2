"""The UF2 files that a Pico's boot loader takes (github.com/microsoft/uf2)."""

import struct
from pathlib import Path

from crossbuck.errors import InputError
from crossbuck.flashing.boards import PICO

Pages = dict[int, bytes]  # by address

PAGE = 256
SECTOR = 4096
FLASH = 0x10000000
FLASH_BYTES = 2 << 20
_BLOCK = struct.Struct("<8I476sI")
_MAGIC = (0x0A324655, 0x9E5D5157, 0x0AB16F30)
_NOT_FOR_FLASH, _HAS_FAMILY = 1, 0x2000
_RP2040 = 0xE48BFF56


def read(path: Path) -> Pages:
    def wrong(cause: str) -> InputError:
        return InputError(f"{path}: {cause}. {PICO.download}")

    with path.open("rb") as file:
        data = file.read(4 * FLASH_BYTES)
    if len(data) < _BLOCK.size or _BLOCK.unpack_from(data)[:2] != _MAGIC[:2]:
        raise wrong("is not a UF2 file")
    pages: Pages = {}
    for block in _BLOCK.iter_unpack(data[: len(data) - len(data) % _BLOCK.size]):
        first, second, flags, address, size, _, count, family, payload, last = block
        if flags & _HAS_FAMILY and family != _RP2040:
            raise wrong("is not for the RP2040")
        if (first, second, last) != _MAGIC or count * _BLOCK.size != len(data):
            raise wrong("is damaged or cut short")
        if not flags & _NOT_FOR_FLASH:
            if size != PAGE or address % PAGE or not 0 <= address - FLASH < FLASH_BYTES:
                raise wrong("does not fit a Pico's flash")
            pages[address] = payload[:PAGE]
    return pages


def encode(pages: Pages) -> bytes:
    """Whole sectors only: the boot loader mis-writes a part of one (erratum RP2040-E14)."""
    sectors = sorted({address - address % SECTOR for address in pages})
    addresses = [sector + offset for sector in sectors for offset in range(0, SECTOR, PAGE)]
    blank = b"\xff" * PAGE
    return b"".join(
        _BLOCK.pack(
            *_MAGIC[:2],
            *(_HAS_FAMILY, address, PAGE, number, len(addresses), _RP2040),
            pages.get(address, blank),
            _MAGIC[2],
        )
        for number, address in enumerate(addresses)
    )
