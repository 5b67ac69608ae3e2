"""Keeps the unit's state in a form whose corruption shows.

At the end of each frame, every number that the unit holds is folded into one check word, and the
next frame runs only if they still fold to the same. The numbers are found by walking the unit when
it is built, so no new piece of state can be left out by oversight. A class names its exceptions:

- CONSTANT arrays are too large to fold each frame, and are checked a piece at a time;
- UNSEALED attributes are not its own, or are refilled every frame and checked in another way.
"""

from array import array

from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_PIECE = const(128)  # of the constant arrays, each frame
_SETS = const(7)


class Seal:
    def __init__(self, unit: object) -> None:
        self.holders: dict[tuple[str, ...], list[object]] = {}  # by the names of their numbers
        self.arrays: list[Sequence[int]] = []  # each must sum to a small integer
        self.pieces: list[tuple[Sequence[int], int, int]] = []  # array, start and check word
        self._walk(unit)
        self._next_piece = 0
        self._word = self._fold()

    def close(self) -> None:
        self._word = self._fold()

    def intact(self) -> bool:
        if self.pieces:
            self._next_piece = (self._next_piece + 1) % len(self.pieces)
            table, start, word = self.pieces[self._next_piece]
            if _fold_piece(table, start) != word:
                return False
        return self._fold() == self._word

    def _fold(self) -> int:
        word, read, total = 0, getattr, sum  # a built-in is slow to look up
        for names in self.holders:
            for holder in self.holders[names]:
                for name in names:
                    word ^= read(holder, name)
        for values in self.arrays:
            word ^= total(values)
        return word

    def _walk(self, unit: object) -> None:
        """With no recursion and no long list, because a board's stack and free pieces are small."""
        waiting = [unit]
        seen: list[set[int]] = [set() for _ in range(_SETS)]
        while waiting:
            each = waiting.pop()
            if id(each) in seen[id(each) % _SETS]:
                continue
            seen[id(each) % _SETS].add(id(each))
            if isinstance(each, (array, bytearray)):
                self.arrays.append(each)
            elif isinstance(each, (list, tuple)):
                if each and all([isinstance(item, int) for item in each]):
                    self.arrays.append(each)
                else:
                    waiting += each
            elif getattr(type(each), "__module__", "").startswith("crossbuck_fw."):
                waiting += self._take(each)

    def _take(self, holder: object) -> "list[object]":
        """Seals an object's own numbers, and returns the rest of what it holds."""
        constant = getattr(holder, "CONSTANT", ())
        passed_over = getattr(holder, "UNSEALED", ()) + constant + ("board", "_board")
        held = [item for item in holder.__dict__.items() if item[0] not in passed_over]
        names = tuple([name for name, value in held if isinstance(value, int)])
        self.holders.setdefault(names, []).append(holder)
        for table in [getattr(holder, name) for name in constant]:
            self.pieces += [(table, k, _fold_piece(table, k)) for k in range(0, len(table), _PIECE)]
        return [value for _, value in held if not isinstance(value, int)]


def _fold_piece(table: "Sequence[int]", start: int) -> int:
    word = 0
    for k in range(start, min(start + _PIECE, len(table))):
        word ^= table[k]
    return word
