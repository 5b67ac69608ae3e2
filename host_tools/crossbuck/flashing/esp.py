"""MicroPython's .bin for an ESP32: one image with a filesystem, and writing through esptool."""

import hashlib
import re
import struct
import subprocess
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from crossbuck.errors import DeviceError, InputError
from crossbuck.flashing.boards import ESP32, ESP32S3, OLDEST_MICROPYTHON, BoardKind
from crossbuck.flashing.image import filesystem
from crossbuck.flashing.sources import Files
from crossbuck.flashing.uf2 import SECTOR

_MEGABYTE = 1 << 20
_MOST_BYTES = 16 * _MEGABYTE
_FLASH_MB = (4, 8, 16, 32)
_MAGIC = 0xE9
_CHIPS = {0: (ESP32, 0x1000), 9: (ESP32S3, 0)}  # by the header's chip id, with where it is written
_TABLE = 0x8000
_ENTRY = struct.Struct("<2s2xII16s4x")  # magic, offset, size and label


@dataclass(frozen=True)
class Runtime:
    path: Path
    board: BoardKind
    offset: int
    data: bytes
    partitions: dict[str, range]

    def filesystem(self, flash_mb: int | None) -> range:
        """From 1.26 the table has none: it is whatever the chip has after the last partition."""
        start = max(part.stop for part in self.partitions.values())
        if "vfs" in self.partitions:
            if flash_mb and flash_mb * _MEGABYTE < start:
                raise InputError(f"{self.path}: needs {start // _MEGABYTE} MB of flash or more.")
            return self.partitions["vfs"]
        if flash_mb not in _FLASH_MB or flash_mb * _MEGABYTE <= start:
            sizes = ", ".join(str(mb) for mb in _FLASH_MB if mb * _MEGABYTE > start)
            raise InputError(
                f"{self.path}: fits its filesystem to the chip, so give --flash-mb, as one of "
                f"{sizes}. `esptool flash-id` shows it."
            )
        return range(start, flash_mb * _MEGABYTE)


def runtime(path: Path, board: BoardKind | None = None) -> Runtime:
    """Refuses any but a MicroPython that can run the firmware, on `board` if that is given."""
    try:
        with path.open("rb") as file:
            data = file.read(_MOST_BYTES)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}.") from None
    kind, offset = _CHIPS.get(int.from_bytes(data[12:14], "little"), (None, 0))
    release = re.search(rb"MicroPython v?(\d+)\.(\d+)", data)
    partitions = _partitions(data[_TABLE - offset : _TABLE - offset + SECTOR])
    program = partitions.get("factory") or partitions.get("ota_0")
    if not data or data[0] != _MAGIC or not release:
        cause = "is not MicroPython's .bin for an ESP32"
    elif not kind or kind != (board or kind):
        cause = f"is for {f'an {kind.name}' if kind else 'a kind of ESP32 that is not supported'}"
    elif not program:
        cause = "has no bootloader and partition table: take the .bin, and not the .app-bin"
    elif not _whole(data[program.start - offset :]):
        cause = "is truncated or damaged"
    elif (int(release[1]), int(release[2])) < OLDEST_MICROPYTHON:
        cause = f"is {release[0].decode()}, which is too old"
    else:
        return Runtime(path, kind, offset, data, partitions)
    raise InputError(f"{path}: {cause}. {(board or kind or ESP32).download}")


def _partitions(table: bytes) -> dict[str, range]:
    entries = _ENTRY.iter_unpack(table[: len(table) - len(table) % _ENTRY.size])
    return {
        label.rstrip(b"\0").decode(errors="replace"): range(start, start + size)
        for magic, start, size, label in entries
        if magic == b"\xaa\x50"
    }


def _whole(program: bytes) -> bool:
    """ESP-IDF's build ends the program with its SHA-256."""
    return hashlib.sha256(program[:-32]).digest() == program[-32:]


def image(micropython: Runtime, files: Files, flash_mb: int | None) -> bytes:
    """The flash from address 0, blank sectors included, so that nothing older is left in it."""
    place = micropython.filesystem(flash_mb)
    program = (b"\xff" * micropython.offset + micropython.data).ljust(place.start, b"\xff")
    return program + filesystem(files, len(place) // SECTOR)


def write(port: str, micropython: Runtime) -> None:
    """Writes MicroPython alone, which leaves the filesystem as it was, and restarts the chip."""
    if not find_spec("esptool"):
        raise DeviceError("--runtime needs esptool. Install it: pip install 'esptool>=5,<6'.")
    options = ["--chip", micropython.board.name, "--port", port, "--baud", "460800"]
    writing = ["write-flash", hex(micropython.offset), str(micropython.path.resolve())]
    command = [sys.executable, "-m", "esptool", *options, *writing]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if done.returncode:
        said = " ".join((done.stderr or done.stdout).split()).rpartition("occurred: ")[2][:200]
        raise DeviceError(
            f"{port}: esptool could not write MicroPython: {said.rstrip('.')}. Hold BOOT while you "
            "press and release EN, and run this again."
        )
