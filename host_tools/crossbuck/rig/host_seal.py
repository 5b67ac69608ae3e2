"""The seal, for CPython: the same check word from the same numbers, with no call for each one."""

from collections.abc import Callable
from functools import cache

from crossbuck_fw.vital.seal import Seal


class HostSeal(Seal):
    def _fold(self) -> int:
        word = 0
        for names, holders in self.holders.items():
            fold = _written_out(names)
            for holder in holders:
                word ^= fold(holder)
        for values in self.arrays:
            word ^= sum(values)
        return word


@cache
def _written_out(names: tuple[str, ...]) -> Callable[[object], int]:
    """The names are the firmware's own attributes. A board has no heap for such a function."""
    terms = " ^ ".join(f"holder.{name}" for name in names)
    fold: Callable[[object], int] = eval(f"lambda holder: {terms or 0}")
    return fold
