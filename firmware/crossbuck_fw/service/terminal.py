"""Bytes to lines and back, for a person at any terminal program. It never waits."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board

LONGEST_LINE = 200
_READ_A_FRAME = 256
_MOST_UNSENT = 2048
_ESCAPE, _CHECKED = 27, ord("#")


class Terminal:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self._line = bytearray()
        self._too_long = False
        self._last = 0
        self._in_escape = False
        self._unsent = b""

    def read_lines(self) -> "list[bytes | None]":
        """The lines that have ended since the last call. None stands for one that was too long."""
        lines: list[bytes | None] = []
        data = self._board.read_console(_READ_A_FRAME)
        while data and not self._line and data[0] == _CHECKED and b"\n" in data[:LONGEST_LINE]:
            line, data = data.split(b"\n", 1)  # from a program: whole, and wanting no echo
            lines.append(line)
        echo = bytearray()
        for byte in data:
            quiet = (self._line[0] if self._line else byte) == _CHECKED
            if byte in (10, 13):
                if byte + self._last != 10 + 13:
                    lines.append(None if self._too_long else bytes(self._line))
                    echo += b"" if quiet else b"\r\n"
                else:
                    byte = 0
                self._line, self._too_long, self._in_escape = bytearray(), False, False
            elif self._in_escape:  # arrow keys and the like end at their first letter or tilde
                self._in_escape = byte < 64 or (byte in (79, 91) and self._last == _ESCAPE)
            else:
                shown = self._edit(byte)
                echo += b"" if quiet else shown
            self._last = byte
        self.write(bytes(echo))
        return lines

    def _edit(self, byte: int) -> bytes:
        if byte in (8, 127):
            if not self._line:
                return b""
            end = len(self._line) - 1
            while end and self._line[end] & 0xC0 == 0x80:  # the rest of a UTF-8 character
                end -= 1
            self._line = self._line[:end]
            return b"\b \b"
        if byte in (3, 21):  # Ctrl-C and Ctrl-U abandon the line
            self._line, self._too_long = bytearray(), False
            return b"^C\r\n> "
        self._in_escape = byte == _ESCAPE
        if byte < 32 and byte != 9:
            return b""
        if len(self._line) >= LONGEST_LINE:
            self._too_long = True
            return b""
        self._line.append(max(32, byte))
        return bytes(self._line[-1:])

    def has_room(self) -> bool:
        return len(self._unsent) < _MOST_UNSENT // 2

    def write(self, data: bytes) -> None:
        """What nobody reads is dropped, not waited for."""
        if len(self._unsent) + len(data) <= _MOST_UNSENT:
            self._unsent += data

    def send(self) -> bool:
        """Passes on what the board will take. True when nothing is left."""
        if self._unsent:
            self._unsent = self._unsent[self._board.write_console(self._unsent) :]
        return not self._unsent
