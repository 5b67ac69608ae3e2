"""Runs on MicroPython: the firmware's history on real littlefs, over a flash that counts its erases."""

import sys

import vfs  # type: ignore[import-not-found]

from crossbuck_fw.service.history import History

DAYS, TRAINS, EVENTS, BLOCKS, PROGRAM_BYTES = map(int, sys.argv[1:])
BLOCK = 4096
_BLOCK_COUNT, _BLOCK_SIZE, _ERASE = 4, 5, 6


class Flash:
    def __init__(self) -> None:
        self.data = memoryview(bytearray(BLOCKS * BLOCK))
        self.erases = [0] * BLOCKS
        self.total = 0

    def readblocks(self, block: int, buffer: bytearray, offset: int) -> None:
        start = block * BLOCK + offset
        buffer[:] = self.data[start : start + len(buffer)]

    def writeblocks(self, block: int, buffer: bytearray, offset: int) -> None:
        start = block * BLOCK + offset
        self.data[start : start + len(buffer)] = buffer

    def ioctl(self, operation: int, block: int) -> int:
        if operation == _ERASE:
            self.data[block * BLOCK : (block + 1) * BLOCK] = blank
            self.erases[block] += 1
            self.total += 1
        return {_BLOCK_COUNT: BLOCKS, _BLOCK_SIZE: BLOCK}.get(operation, 0)


blank, flash = b"\xff" * BLOCK, Flash()
vfs.VfsLfs2.mkfs(flash, progsize=256)  # as the Pico's own _boot.py does
vfs.mount(vfs.VfsLfs2(flash, progsize=256), "/flash")
with open("/flash/program", "wb") as file:
    for _ in range(PROGRAM_BYTES // BLOCK):
        file.write(blank)

history, frames_with = History("/flash/"), [0] * 8
history.set_clock(1_800_000_000)
for record in range(DAYS * (TRAINS + EVENTS)):
    if record % (TRAINS + EVENTS) < TRAINS:
        history.train(("30.4", "45", "45", "58", "10.0", "track"))
    else:
        history.event("warning of 12 s, and no train arrived")
    for _frame in history.flush():
        before = flash.total
        history.tick()
        frames_with[flash.total - before] += 1
print(flash.total, max(flash.erases), *frames_with)
