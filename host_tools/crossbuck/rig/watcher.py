"""Follows a unit's reports over its console, and hides them from whoever else is reading it."""

from crossbuck.rig.station import Report
from crossbuck_fw.service.console import WORKING
from crossbuck_fw.service.lines import seal, unseal

_TAG = "station"
_PATIENCE_FRAMES = 20


class Watcher:
    def __init__(self) -> None:
        self.report = Report()
        self._unfinished = b""
        self._ask_in = 0  # frames

    def request(self, every_frames: int) -> bytes:
        """What to type in this frame: it asks when the unit has just started, or after a Ctrl-C."""
        self._ask_in -= 1
        if self._ask_in > 0:
            return b""
        self._ask_in = _PATIENCE_FRAMES
        return seal(_TAG, f"watch {every_frames}")

    def without_reports(self, data: bytes) -> bytes:
        *lines, rest = (self._unfinished + data).split(b"\n")
        rest, mark, started = rest.partition(b"#")
        self._unfinished, kept = mark + started, b""
        for line in lines:
            before, mark, after = line.partition(b"#")
            tag, text = unseal(mark + after) or ("", "")
            if tag == "R":
                self.report = Report(*map(int, text.split()))
                self._ask_in = _PATIENCE_FRAMES
            ours = tag in ("R", _TAG, _TAG + ".") or (tag, text) == (WORKING, _TAG)
            kept += before if ours else line + b"\n"
        return kept + rest
