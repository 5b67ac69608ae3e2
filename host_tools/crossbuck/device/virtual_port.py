"""Puts a station's console behind a pseudo-terminal, and paces its frames by the wall clock."""

import os
import select
import time
from contextlib import suppress
from pathlib import Path

from crossbuck.errors import DeviceError, InputError
from crossbuck_fw.frame import FRAMES_A_SECOND
from crossbuck_fw.service.console import FEED

_READ_A_FRAME = 256  # as much as the firmware takes; the rest waits in the port, as it does on USB
_MOST_UNREAD = 1 << 17  # more than the whole history
_FEED_PATIENCE_S = 5
_CANCELS = {3, 24}  # Ctrl-C and Ctrl-X


class VirtualPort:
    def __init__(self, speed: float = 1, link: Path | None = None) -> None:
        """`speed` is a multiple of real time. `link` becomes a second name for the port."""
        if not hasattr(os, "openpty"):
            raise DeviceError("This system has no pseudo-terminals. On Windows, emulate under WSL.")
        import tty  # which Windows lacks

        if link and link.is_symlink() and not link.exists():
            link.unlink()  # left by an emulator that was killed
        if link and os.path.lexists(link):
            raise InputError(f"{link}: exists already. Give --link a new name.")
        # The far end stays open here too, or the port would hang up after each program.
        self._ours, self._theirs = os.openpty()
        tty.setraw(self._theirs)
        os.set_blocking(self._ours, False)
        self.name, self._link = os.ttyname(self._theirs), link
        if link:
            link.symlink_to(self.name)
        self.speed = speed
        self._due = time.monotonic()
        self._unread = b""
        self._being_fed = False

    def wait_for_frame(self) -> bytes:
        """Returns what has been typed."""
        now = time.monotonic()
        self._due = max(self._due + 1 / (FRAMES_A_SECOND * self.speed), now)
        time.sleep(self._due - now)
        if self._being_fed:  # faster than real time, no host could be sure of keeping up with a rig
            select.select([self._ours], [], [], _FEED_PATIENCE_S)
        typed = b""
        with suppress(BlockingIOError):
            typed = os.read(self._ours, _READ_A_FRAME)
        # A read may end with part of a line, so feeding ends only with silence or a cancel.
        fed = self._being_fed or f"#{FEED} ".encode() in typed
        self._being_fed = fed and self.speed > 1 and bool(typed) and not _CANCELS & set(typed)
        return typed

    def write(self, printed: bytes) -> None:
        self._unread = (self._unread + printed)[-_MOST_UNREAD:]
        with suppress(BlockingIOError):
            if self._unread:
                self._unread = self._unread[os.write(self._ours, self._unread) :]

    def close(self) -> None:
        if self._link:
            self._link.unlink(missing_ok=True)
        os.close(self._ours)
        os.close(self._theirs)
