"""An ESP32's serial bootloader, on a pseudo-terminal: as much as esptool needs to write flash."""

import hashlib
import os
import select
import struct
import threading
import tty
import zlib

MB = 1 << 20
_MEM_END, _SYNC, _READ_REG, _BEGIN, _DATA, _MD5, _SECURITY = 6, 8, 0x0A, 0x10, 0x11, 0x13, 0x14
# The chip's magic number, its UART's divider, and the flash's identity: 4 MB.
_REGISTERS = {0x40001000: 0x00F01D83, 0x3FF40014: 347, 0x3FF42080: 0x1640EF}


def runtime(chip_id=0, release=b"1.25", vfs=True):
    """A stand-in for MicroPython's .bin, with a real one's layout."""
    header = struct.pack("<B11xH", 0xE9, chip_id).ljust(24, b"\0")
    rows = [(0x10000, 0x1F0000, b"factory"), (2 * MB, 2 * MB, b"vfs")][: 1 + vfs]
    table = b"".join(struct.pack("<2s2xII16s4x", b"\xaa\x50", *row) for row in rows)
    program = header + b"MicroPython v" + release + bytes(5000)
    start = header.ljust(0x8000 if chip_id else 0x7000, b"\xff") + table.ljust(0x8000, b"\xff")
    return start + program + hashlib.sha256(program).digest()


class Rom:
    def __init__(self):
        self.flash = bytearray(b"\x5a" * (4 * MB))
        self.wire, self._far_end = os.openpty()
        tty.setraw(self._far_end)
        self.port, self.powered = os.ttyname(self._far_end), True
        self._stub = self._verified = False
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self.powered = False
        self._thread.join(5)
        os.close(self._far_end)
        os.close(self.wire)

    def heard(self):
        return os.read(self.wire, 65536) if select.select([self.wire], [], [], 0.02)[0] else b""

    def start(self):
        """Runs what has been written."""

    def _serve(self):
        """A pseudo-terminal has no RTS to reset the chip by, so a Ctrl-C after a write stands for it."""
        heard = b""
        while self.powered:
            data = self.heard()
            if self._verified and data.startswith(b"\r\3"):
                return self.start()
            *packets, heard = (heard + data).split(b"\xc0")
            for packet in packets:
                packet = packet.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")
                for answer in self._answers(packet[1], packet[8:]) if packet[:1] == b"\0" else ():
                    answer = answer.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
                    os.write(self.wire, b"\xc0" + answer + b"\xc0")
        return None

    def _answers(self, command, body):
        value, data = 0, b""
        if command == _SYNC:
            value = 0x20120707
        elif command == _READ_REG:
            value = _REGISTERS.get(int.from_bytes(body, "little"), 0)
        elif command == _BEGIN:
            self._at, self._inflate = struct.unpack("<12xI", body[:16])[0], zlib.decompressobj()
        elif command == _DATA:
            written = self._inflate.decompress(body[16:])
            self.flash[self._at : self._at + len(written)] = written
            self._at += len(written)
        elif command == _MD5:
            start, size = struct.unpack("<II", body[:8])
            data = hashlib.md5(self.flash[start : start + size]).digest()
            self._verified = True
        data += (b"\1\5" if command == _SECURITY else b"\0\0") + (b"" if self._stub else b"\0\0")
        answer = struct.pack("<BBHI", 1, command, len(data), value) + data
        self._stub |= command == _MEM_END
        return [answer] * 8 if command == _SYNC else [answer] + [b"OHAI"] * (command == _MEM_END)
