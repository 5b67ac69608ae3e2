"""One image for a bare Pico: MicroPython, and a filesystem that holds the firmware."""

import re
from pathlib import Path, PurePosixPath

from littlefs import LittleFS, UserContext

from crossbuck.errors import InputError
from crossbuck.flashing import uf2
from crossbuck.flashing.boards import OLDEST_MICROPYTHON, PICO
from crossbuck.flashing.sources import Files
from crossbuck.flashing.uf2 import PAGE, SECTOR, Pages

FILESYSTEM = 0x100A0000
SECTORS = 352


def mount(data: bytes | None = None, sectors: int = SECTORS) -> LittleFS:
    """A copy of a board's filesystem, or a new one. Unlike MicroPython, it never formats the first."""
    flash = UserContext(buffsize=sectors * SECTOR)
    flash.buffer[:] = data or b"\xff" * (sectors * SECTOR)
    files = LittleFS(
        flash,
        mount=False,
        block_size=SECTOR,
        block_count=sectors,
        read_size=32,
        # Writing whole sectors leaves each folder's log compacted, and no file's bytes go into it.
        # MicroPython checksums those logs at every import, so this halves the time to boot.
        prog_size=SECTOR,
        cache_size=SECTOR,
        inline_max=1,
        lookahead_size=32,
        disk_version=0x00020001,
    )
    if data is None:
        files.format()
    files.mount()
    return files


def filesystem(files: Files, sectors: int = SECTORS) -> bytes:
    made = mount(sectors=sectors)
    for path, data in files.items():
        if "/" in path:
            made.makedirs(str(PurePosixPath(path).parent), exist_ok=True)
        with made.open(path, "wb") as file:
            file.write(data)
    return bytes(made.context.buffer)


def runtime(path: Path) -> Pages:
    """MicroPython's own pages, once it is known to be one that can run the firmware."""
    pages = uf2.read(path)
    program = b"".join(pages[address] for address in sorted(pages) if address < FILESYSTEM)
    release = re.search(rb"MicroPython v?(\d+)\.(\d+)", program)
    if not release or uf2.FLASH not in pages:
        cause = "is not MicroPython"
    elif (int(release[1]), int(release[2])) < OLDEST_MICROPYTHON:
        cause = f"is {release[0].decode()}, which is too old"
    elif b"Raspberry Pi Pico with RP2040" not in program:
        cause = "is for another board, whose filesystem may lie elsewhere"
    else:
        return {address: page for address, page in pages.items() if address < FILESYSTEM}
    raise InputError(f"{path}: {cause}. {PICO.download}")


def image(micropython: Pages, files: Files) -> Pages:
    """Blank sectors are written too: an older filesystem's metadata there could pass for newer."""
    data = filesystem(files)
    return micropython | {FILESYSTEM + at: data[at : at + PAGE] for at in range(0, len(data), PAGE)}
