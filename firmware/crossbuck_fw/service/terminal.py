"""Bytes to lines and back, for a person at any terminal program. It never waits.

Its work in a frame is bounded. What there is no time for stays with the board until the next.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..frame import Board

LONGEST_LINE = 250
PROMPT = b"> "
# What `next_line` gives in place of a line. No line holds a control character.
CANCEL, TOO_LONG = b"\x03", b"\x15"

_READ_A_FRAME = 256
_KEYS_A_FRAME = 32
_KEYS_A_CHECKED_LINE = 6  # what one costs, taken whole
_MOST_UNSENT = 2048
_PATIENCE_FRAMES = 20  # how long output that nobody reads may hold up the console
_CTRL_C, _CTRL_U, _CTRL_X, _ESCAPE, _CHECKED = 3, 21, 24, 27, ord("#")


class Terminal:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self._typed = b""
        self._keys_left = 0
        self._line = b""
        self._too_long = self._in_escape = False
        self._last = 0
        self._unsent = b""
        self._mid_line = False
        self._unread_frames = 0
        self.lost_output = False  # the console clears this

    def receive(self) -> None:
        """Call once a frame, before `next_line`."""
        self._keys_left = _KEYS_A_FRAME
        if len(self._typed) < _READ_A_FRAME:
            self._typed += self._board.read_console(_READ_A_FRAME - len(self._typed))

    def next_line(self) -> "bytes | None":
        while self._typed and self._keys_left > 0:
            checked = (self._line or self._typed)[0] == _CHECKED  # from a program: no echo
            if checked and self._take_whole():
                continue
            key, self._typed = self._typed[0], self._typed[1:]
            self._keys_left -= 1
            line = self._press(key, not checked)
            if line is not None:
                return line
        return None

    def _take_whole(self) -> bool:
        """Takes all up to the line's end at once, if none of it is an editing key."""
        run = self._typed.split(b"\r", 1)[0].split(b"\n", 1)[0]
        if not run or min(run) < 32:
            return False
        self._keys_left -= _KEYS_A_CHECKED_LINE
        self._typed, self._last, self._in_escape = self._typed[len(run) :], 0, False
        self._add(run)
        return True

    def _press(self, key: int, echo: bool) -> "bytes | None":
        last, self._last = self._last, key
        shown, line = b"", None
        if key in (10, 13):
            if key + last == 10 + 13:  # the second half of one line ending
                self._last = 0
            else:
                shown, line = b"\r\n", self._end_line()
        elif key in (_CTRL_C, _CTRL_X):
            self._end_line()
            shown, line = b"^C\r\n", CANCEL
        elif key == _CTRL_U:
            self._end_line()
            shown = b"\r\n" + PROMPT
        elif key == _ESCAPE or self._in_escape:  # arrow keys and the like end at a letter or tilde
            self._in_escape = key < 64 or (last == _ESCAPE and key in (ord("O"), ord("[")))
        elif key in (8, 127):
            shown = self._rub_out()
        elif key >= 32 or key == 9:
            shown = self._add(bytes([max(32, key)]))
        if echo and shown:
            self.write(shown)
        return line

    def _add(self, text: bytes) -> bytes:
        self._too_long |= len(self._line) + len(text) > LONGEST_LINE
        self._line = (self._line + text)[:LONGEST_LINE]
        return b"" if self._too_long else text

    def _rub_out(self) -> bytes:
        if not self._line:
            return b""
        end = len(self._line) - 1
        while end and self._line[end] & 0xC0 == 0x80:  # the rest of a UTF-8 character
            end -= 1
        self._line = self._line[:end]
        return b"\b \b"

    def _end_line(self) -> bytes:
        line = TOO_LONG if self._too_long else self._line
        self._line, self._too_long, self._in_escape = b"", False, False
        return line

    def has_room(self) -> bool:
        return len(self._unsent) < _MOST_UNSENT // 4

    def write_line(self, line: bytes) -> None:
        self.write(b"\r\n" + line if self._mid_line else line)

    def write(self, data: bytes) -> None:
        if len(self._unsent) + len(data) <= _MOST_UNSENT:
            self._unsent += data
            self._mid_line = data[-1] != 10
        else:
            self.lost_output = True

    def send(self) -> None:
        """Passes on what the board will take. What nobody reads is dropped, not waited for."""
        if not self._unsent:
            return
        taken = self._board.write_console(self._unsent)
        self._unsent = self._unsent[taken:]
        self._unread_frames = 0 if taken else min(self._unread_frames + 1, _PATIENCE_FRAMES)
        if self._unread_frames == _PATIENCE_FRAMES:
            self._unsent, self._mid_line, self.lost_output = b"", True, True
