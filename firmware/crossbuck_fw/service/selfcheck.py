"""The checks at boot: are the program's files the ones installed, and does its arithmetic work?

Compilers have miscompiled viper before, so the kernels must give known answers on this very board.
"""

import os
from array import array
from binascii import crc32

from ..faults import PROGRAM
from ..fixed import ONE, Phasor, div, mul, root
from ..sensing.kernels import BLOCK_BIAS, correlate, narrow
from ..viper import zeros

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Kernel

MANIFEST = "program.crc"
PROGRAM_PATHS = ("boot.py", "main.py", "board", "crossbuck_boards", "crossbuck_fw")
_HEADING = "crossbuck program 1"  # the format's version

_PAIRS = 4
_CORRELATED = 0xE268061C  # the CRC-32 of each kernel's answer
_NARROWED = 0x7550005E


def check(folder: str, board_kernel: "Kernel | None") -> "tuple[int, list[str]]":
    """The fault for Controller, if there is one, and what was found."""
    findings = ["%s is damaged, missing or foreign" % path for path in changed_files(folder)]
    findings = findings[:3] + [
        "%s failed its known-answer test" % name for name in wrong_answers(board_kernel)
    ]
    return PROGRAM if findings else 0, findings


def manifest(checksums: "dict[str, int]") -> bytes:
    lines = ["%08X %s" % (checksums[path], path) for path in sorted(checksums)]
    return "\n".join([_HEADING] + lines + [""]).encode()


def changed_files(folder: str) -> "list[str]":
    """The folders are walked, because a stray .py file would be run in place of its .mpy."""
    found: dict[str, int] = {}
    buffer = memoryview(bytearray(1024))
    for path in PROGRAM_PATHS:
        _add_checksums(folder, path, found, buffer)
    try:
        with open(folder + MANIFEST, "rb") as file:
            listed = file.read(16384)
    except OSError:
        return [MANIFEST]
    if listed == manifest(found):
        return []
    differing = set(listed.split(b"\n")) ^ set(manifest(found).split(b"\n"))
    names = {"".join([chr(c) for c in line[9:] if 32 < c < 127]) for line in differing}
    return sorted([name for name in names if "." in name]) or [MANIFEST]


def _add_checksums(folder: str, path: str, found: "dict[str, int]", buffer: memoryview) -> None:
    try:
        if "." not in path.split("/")[-1]:
            for name in os.listdir(folder + path):
                _add_checksums(folder, path + "/" + name, found, buffer)
            return
        checksum = 0
        with open(folder + path, "rb") as file:
            while count := file.readinto(buffer):
                checksum = crc32(buffer[:count], checksum)
        found[path] = checksum
    except OSError:
        return  # it will be missed


def wrong_answers(board_kernel: "Kernel | None") -> "list[str]":
    log, square_root = Phasor(-3 + 4j), Phasor(-3 - 4j)
    log.take_log()
    square_root.take_root()
    right = {
        "correlate": _correlated(correlate) == _CORRELATED,
        "the board's kernel": not board_kernel or _correlated(board_kernel) == _CORRELATED,
        "narrow": _narrowed() == _NARROWED,
        "mul": mul(-13 * ONE // 4, 3 * ONE // 2) == -39 * ONE // 8,
        "div": div(-39 * ONE // 8, 3 * ONE // 2) == -13 * ONE // 4,
        "root": root(169 * ONE // 16) == 13 * ONE // 4,
        "take_log": abs(log.as_complex() - (1.609438 + 2.214297j)) < 2e-5,
        "take_root": abs(square_root.as_complex() - (1 - 2j)) < 2e-5,
    }
    return [name for name in right if not right[name]]


def _scattered(typecode: str, count: int, least: int, span: int) -> "array[int]":
    return array(typecode, [least + (k * k * 7919 + k * 104729) % span for k in range(count)])


def _correlated(kernel: "Kernel") -> int:
    table = array("H", [value & 0xFFFF for value in _scattered("i", 2 * _PAIRS, -8000, 16000)])
    blocks = zeros("I", 40)
    kernel(_scattered("H", 22 * _PAIRS, 0, 65536), table, blocks, _PAIRS)
    return int(crc32(blocks))


def _narrowed() -> int:
    history = _scattered("I", 48, BLOCK_BIAS // 2, BLOCK_BIAS)
    sums = zeros("I", 4)
    narrow(history[8:], history, _scattered("H", 24, 0, 8191), 12, sums)
    return int(crc32(sums, crc32(history)))
