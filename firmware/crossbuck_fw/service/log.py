"""A list of records in flash that keeps at least the newest so many.

Records are checked lines, tagged with the format's version, and appended to NAME.new. When that
is full it becomes NAME.old. A record that is torn or damaged is passed over.
"""

import os

from .lines import seal, unseal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

_FORMAT = "1"
_LONGEST_RECORD = 768
_LINES_A_FRAME = 8


class Log:
    def __init__(self, path: str, keep: int) -> None:
        self._new, self._old = path + ".new", path + ".old"
        self._keep = keep
        self._count = 0

    def open(self) -> "Generator[None, None, str]":
        """Call before `append`. Returns the newest record, if there is one."""
        newest, self._count = "", 0
        for path in (self._new, self._old):
            for record in _read(path):
                if record is None:
                    yield None
                else:
                    newest = record
                    self._count += path == self._new
            if newest:
                break
        return newest

    def append(self, records: "list[str]") -> "Generator[None, None, None]":
        """Yields between flash operations."""
        if self._count >= self._keep:
            self._count = 0  # first, so that a failure here is not met again at every append
            getattr(os, "replace", os.rename)(self._new, self._old)
            yield None
        with open(self._new, "ab") as file:
            yield None
            # Each starts its own line, so that one after a torn record is whole.
            file.write(b"".join([b"\n" + seal(_FORMAT, record)[:-2] for record in records]))
            yield None
        self._count += len(records)

    def records(self) -> "Generator[str | None, None, None]":
        """Oldest first, with None wherever a frame's share of the work is done."""
        yield from _read(self._old)
        yield from _read(self._new)


def _read(path: str) -> "Generator[str | None, None, None]":
    count = 0
    try:
        with open(path, "rb") as file:
            while line := file.readline(_LONGEST_RECORD):
                record = unseal(line)
                if record and record[0] == _FORMAT:
                    yield record[1]
                count += 1
                if count % _LINES_A_FRAME == 0:
                    yield None
    except OSError:
        return
