"""Settings and calibration in flash: one file, replaced whole.

The new file is written beside the old and renamed over it, which littlefs does atomically. So a
power cut leaves the old set or the new one. There is no older copy to fall back on in silence.
"""

import os
from binascii import crc32

from ..sensing.calibration import Calibration
from .declared import DECLARED
from .lines import text_of
from .setting import SettingError
from .settings import Settings
from .words import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

FILE = "unit.cfg"
_HEADING = "crossbuck unit 1"  # the format's version
_LARGEST = 12288  # bytes; a file that is longer fails its checksum
_LINES_A_PIECE = 16
_ENOENT = 2


class StoreError(CommandError):
    """The file is there, but is not what was saved."""


def encode(settings: Settings, calibration: "Calibration | None") -> bytes:
    return b"".join(_pieces(settings, calibration))


def _pieces(settings: Settings, calibration: "Calibration | None") -> "Iterator[bytes]":
    """The file, a few lines at a time: a busy heap may have no room for all of it."""
    names, checksum = sorted([setting.name + "=" for setting in DECLARED]), 0
    for at in range(0, len(names), _LINES_A_PIECE):
        lines = [name + settings.text(name[:-1]) for name in names[at : at + _LINES_A_PIECE]]
        if not at:
            lines.insert(0, _HEADING)
        if calibration and at + _LINES_A_PIECE >= len(names):
            lines.append("calibration=" + calibration.text())
        piece = ("\n".join(lines) + "\n").encode()
        checksum = crc32(piece, checksum)
        yield piece
    yield ("%08X\n" % checksum).encode()


def decode(data: bytes) -> "tuple[Settings, Calibration | None]":
    body = data[:-9]
    if data[-9:] != ("%08X\n" % crc32(body)).encode() or not body:
        raise StoreError("its checksum is wrong")
    lines = (text_of(body) or "").split("\n")[:-1]
    pairs = [line.split("=", 1) for line in lines[1:]]
    if lines[:1] != [_HEADING] or not pairs or min([len(pair) for pair in pairs]) < 2:
        raise StoreError("it is not in a format that this release reads")
    texts = {pair[0]: pair[1] for pair in pairs}
    calibration = texts.pop("calibration", "")
    try:
        return Settings(texts), Calibration.from_text(calibration) if calibration else None
    except (SettingError, ValueError) as error:
        raise StoreError(str(error)) from None


def load(folder: str) -> "tuple[Settings, Calibration | None] | None":
    """None when nothing has ever been saved."""
    try:
        with open(folder + FILE, "rb") as file:
            return decode(file.read(min(_LARGEST, os.stat(folder + FILE)[6])))
    except OSError as error:
        if error.errno == _ENOENT:
            return None
        raise StoreError("it cannot be read") from None


def save(folder: str, settings: Settings, calibration: "Calibration | None") -> "Iterator[None]":
    """Yields between flash operations, so that no frame has to wait for more than one."""
    written = 0
    with open(folder + "unit.new", "wb") as file:
        yield None
        for piece in _pieces(settings, calibration):
            file.write(piece)
            written = crc32(piece, written)
            yield None
    yield None
    kept = 0
    with open(folder + "unit.new", "rb") as stored:
        while piece := stored.read(512):
            kept = crc32(piece, kept)
    if kept != written:
        raise StoreError("the flash did not keep what was written")
    yield None
    getattr(os, "replace", os.rename)(folder + "unit.new", folder + FILE)  # Windows needs replace
