"""Finds every number that a unit holds, so that no new piece of state can be left out of the seal
by oversight. A class names its exceptions:

- CONSTANT arrays are too large to fold each frame, and are checked a piece at a time;
- UNSEALED attributes are not its own, or are refilled every frame and checked in another way.
"""

from array import array

from ..viper import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

_SETS = const(7)


class State:
    def __init__(self, unit: object) -> None:
        """With no recursion and no long list, because a board's stack and free pieces are small."""
        self.holders: dict[tuple[str, ...], tuple[object, ...]] = {}  # by their numbers' names
        self.arrays: list[Sequence[int]] = []  # each must sum to a small integer
        self.constants: list[Sequence[int]] = []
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
        """Notes an object's own numbers, and returns the rest of what it holds."""
        constant = getattr(holder, "CONSTANT", ())
        passed_over = getattr(holder, "UNSEALED", ()) + constant + ("board", "_board")
        held = [item for item in holder.__dict__.items() if item[0] not in passed_over]
        names = tuple([name for name, value in held if isinstance(value, int)])
        self.holders[names] = self.holders.get(names, ()) + (holder,)
        self.constants += [getattr(holder, name) for name in constant]
        return [value for _, value in held if not isinstance(value, int)]
