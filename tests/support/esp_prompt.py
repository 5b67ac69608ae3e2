"""Runs on MicroPython: an ESP32's prompt and raw REPL, with real littlefs on a file of its flash.

`esp_prompt.py FLASH` follows shared/runtime/pyexec.c, and ends at `machine.reset()`.
"""

import io
import os
import sys

import vfs

START, BLOCK, BLOCKS, WINDOW = 2 << 20, 4096, 512, 128
_BLOCK_COUNT, _BLOCK_SIZE, _ERASE = 4, 5, 6
read, write = sys.stdin.buffer.read, sys.stdout.buffer.write


class Partition:
    file = open(sys.argv[1], "r+b")  # noqa: SIM115 - for as long as the chip runs

    def readblocks(self, block, buffer, offset):
        self.file.seek(START + block * BLOCK + offset)
        self.file.readinto(buffer)

    def writeblocks(self, block, buffer, offset):
        self.file.seek(START + block * BLOCK + offset)
        self.file.write(buffer)

    def ioctl(self, operation, block):
        if operation == _ERASE:
            self.writeblocks(block, b"\xff" * BLOCK, 0)
        return {_BLOCK_COUNT: BLOCKS, _BLOCK_SIZE: BLOCK}.get(operation, 0)


class AsOnTheChip:
    """A module, but for what says which chip this is."""

    platform, machine = "esp32", "Generic ESP32 module with ESP32"
    reset = sys.exit

    def __init__(self, module):
        self._module = module

    def uname(self):
        return self

    def __getattr__(self, name):
        return getattr(self._module, name)


def pasted():
    source = bytearray()
    write(b"R\1" + WINDOW.to_bytes(2, "little") + b"\1")
    while (byte := read(1)) != b"\4":
        source += byte
        write(b"" if len(source) % WINDOW else b"\1")
    write(b"\4")
    return bytes(source)


def run(source, names):
    said = io.StringIO()
    try:
        exec(source, names)
    except Exception as error:
        sys.print_exception(error, said)
    write(b"\4" + said.getvalue().encode() + b"\4>")


vfs.umount("/")  # so that nothing typed can reach the host's files
try:
    vfs.mount(vfs.VfsLfs2(Partition()), "/")
except OSError:  # as the port's inisetup.py does
    vfs.VfsLfs2.mkfs(Partition())
    vfs.mount(vfs.VfsLfs2(Partition()), "/")
    with open("/boot.py", "w") as boot:
        boot.write("# This file is executed on every boot\n")
sys.modules.update(os=AsOnTheChip(os), sys=AsOnTheChip(sys), machine=AsOnTheChip(None))

raw, names = False, {}
while typed := read(1):
    if typed == b"\1":
        raw = True
        write(b"raw REPL; CTRL-B to exit\r\n>")
    elif raw and typed == b"\5" and read(2) == b"A\1":
        run(pasted(), names)
    elif typed == b"\2" or (not raw and typed in b"\r\n\3"):
        raw = False
        write(b"\r\n>>> ")
