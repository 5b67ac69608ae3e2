"""An ESP32's serial bootloader, on a local socket: as much of it as esptool needs to write flash."""

import hashlib
import socket
import struct
import threading
import zlib

_MEM_END, _SYNC, _READ_REG, _BEGIN, _DATA, _MD5, _SECURITY = 6, 8, 0x0A, 0x10, 0x11, 0x13, 0x14
# The chip's magic number, its UART's divider, and the flash's identity: 4 MB.
_REGISTERS = {0x40001000: 0x00F01D83, 0x3FF40014: 347, 0x3FF42080: 0x1640EF}


class Rom:
    def __init__(self):
        self.flash = bytearray(b"\x5a" * (4 << 20))
        self._server = socket.create_server(("127.0.0.1", 0))
        self.port = f"socket://127.0.0.1:{self._server.getsockname()[1]}"
        self._stub = False
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self):
        with self._server, self._server.accept()[0] as link:
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            heard = b""
            while data := link.recv(65536):
                *packets, heard = (heard + data).split(b"\xc0")
                for packet in filter(None, packets):
                    packet = packet.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")
                    for answer in self._answers(packet[1], packet[8:]):
                        answer = answer.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
                        link.sendall(b"\xc0" + answer + b"\xc0")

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
        data += (b"\1\5" if command == _SECURITY else b"\0\0") + (b"" if self._stub else b"\0\0")
        answer = struct.pack("<BBHI", 1, command, len(data), value) + data
        self._stub |= command == _MEM_END
        return [answer] * 8 if command == _SYNC else [answer] + [b"OHAI"] * (command == _MEM_END)
