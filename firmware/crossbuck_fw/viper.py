"""The names that MicroPython's compiler treats specially, with plain stand-ins for CPython.

Viper code here must give the same result with 32-bit words, 64-bit words and CPython's
unbounded integers. So no value leaves ±2^31, and arrays hold only unsigned values, because a
pointer load never extends a sign. `0 - x` stands for `-x`, which MicroPython 1.23 to 1.28
miscompile.
"""

import sys
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias, TypeVar

    Same = TypeVar("Same")
    ptr8: TypeAlias = bytearray
    ptr16: TypeAlias = array[int]
    ptr32: TypeAlias = array[int]
else:
    ptr8 = bytearray
    ptr16 = ptr32 = array


def const(value: int) -> int:
    return value


class _CPython:
    @staticmethod
    def viper(function: "Same") -> "Same":
        return function

    @staticmethod
    def heap_lock() -> None:
        """CPython allocates every integer, so it has no lock to take."""

    @staticmethod
    def heap_unlock() -> None:
        """See heap_lock."""


if not TYPE_CHECKING and sys.implementation.name == "micropython":
    import micropython
else:
    micropython = _CPython()


def zeros(typecode: str, count: int) -> "array[int]":
    """An array of 16-bit ("H") or 32-bit ("I", "i") zeros."""
    return array(typecode, bytes(count * (2 if typecode == "H" else 4)))
