"""Keeps the unit's state in a form whose corruption shows.

At the end of each frame, every number that the unit holds is folded into one check word, and the
next frame runs only if they still fold to the same. walk.py finds the numbers.
"""

from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_PIECE = const(128)  # of the constant arrays, each frame


class Seal:
    def __init__(self, unit: object) -> None:
        from .walk import State

        state = State(unit)
        self.holders, self.arrays = state.holders, state.arrays
        self.pieces = [  # array, start and check word
            (table, start, _fold_piece(table, start))
            for table in state.constants
            for start in range(0, len(table), _PIECE)
        ]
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


def _fold_piece(table: "Sequence[int]", start: int) -> int:
    word = 0
    for k in range(start, min(start + _PIECE, len(table))):
        word ^= table[k]
    return word
