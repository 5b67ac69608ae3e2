"""A list of records in flash that keeps at least the newest so many.

Records are checked lines, tagged with the format's version, and appended to NAME.new. When that
is full it becomes NAME.old. A record that a power cut tore is passed over.
"""

import os

from .lines import seal, unseal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_FORMAT = "1"
_LONGEST_RECORD = 256


class Log:
    def __init__(self, path: str, keep: int) -> None:
        self._new, self._old = path + ".new", path + ".old"
        self._keep = keep
        self._count = -1  # found when first needed, so that it does not hold up the boot

    def append(self, records: "list[str]") -> "Iterator[None]":
        """Yields between flash operations."""
        if self._count < 0:
            count = 0
            for _ in _read(self._new):
                count += 1
                if count % 16 == 0:
                    yield None
            self._count = count
        if self._count >= self._keep:
            getattr(os, "replace", os.rename)(self._new, self._old)
            self._count = 0
            yield None
        with open(self._new, "ab") as file:
            yield None
            file.write(b"".join([b"\n" + seal(_FORMAT, record)[:-2] for record in records]))
            yield None
        self._count += len(records)

    def records(self) -> "Iterator[str]":
        yield from _read(self._old)
        yield from _read(self._new)


def _read(path: str) -> "Iterator[str]":
    try:
        with open(path, "rb") as file:
            while line := file.readline(_LONGEST_RECORD):
                record = unseal(line)
                if record and record[0] == _FORMAT:
                    yield record[1]
    except OSError:
        return
