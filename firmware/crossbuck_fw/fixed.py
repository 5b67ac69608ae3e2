"""Fixed-point arithmetic that never allocates.

A value has 20 fraction bits. Products and quotients saturate at ±256, so that sums of them stay
inside MicroPython's small integers (±2^30, or ±1024 here).
"""

import math
from array import array

from .viper import const, micropython, ptr32, zeros

ONE = const(1 << 20)
PI = const(3294199)
_LIMIT = const(1 << 28)
_STEPS = const(22)

# Both tables have 26 fraction bits, so that rounding does not build up over the steps.
_ARCTANS = array("I", [round(math.atan(2.0**-k) * (1 << 26)) for k in range(_STEPS)])
_LOGS = array("I", [round(math.log(1 + 2.0**-k) * (1 << 26)) for k in range(_STEPS)])
_CORDIC_SHRINK = const(636751)  # 0.607253


def from_float(value: float) -> int:
    return max(-_LIMIT, min(_LIMIT, round(value * ONE)))


@micropython.viper
def mul(a: int, b: int) -> int:
    a_high, a_low = a >> 15, a & 0x7FFF
    b_high, b_low = b >> 15, b & 0x7FFF
    high = a_high * b_high
    if high >= _LIMIT >> 10:
        return _LIMIT
    if high <= 0 - (_LIMIT >> 10):
        return 0 - _LIMIT
    middle = a_high * b_low + a_low * b_high + ((a_low * b_low) >> 15)
    return (high << 10) + ((middle + 16) >> 5)


@micropython.viper
def div(a: int, b: int) -> int:
    """a / b, for b of zero or more."""
    sign = 1
    if a < 0:
        sign, a = 0 - 1, 0 - a
    if a >> 8 >= b:
        return sign * _LIMIT
    quotient = a // b
    rest = a - quotient * b
    bits = (
        10 if b < 1 << 21 else 5 if b < 1 << 26 else 1
    )  # as many at a time as a word has room for
    for _ in range(20 // bits):
        rest <<= bits
        digit = rest // b
        rest -= digit * b
        quotient = (quotient << bits) + digit
    return sign * quotient


@micropython.viper
def root(a: int) -> int:
    """The square root of a value of zero or more, digit by digit."""
    result = 0
    rest = 0
    for _ in range(25):
        rest = rest << 2 | a >> 28
        a = (a & 0x0FFFFFFF) << 2
        result <<= 1
        if rest > result << 1:
            rest -= (result << 1) + 1
            result += 1
    return result


@micropython.viper
def _ln(a: int, logs: ptr32) -> int:
    """Multiplies a up to 2^29 by factors of 1 + 2^-k, whose logarithms are known."""
    doublings = 9
    if a < 1:
        a = 1
    while a >= 1 << 29:
        a >>= 1
        doublings += 1
    while a < 1 << 28:
        a <<= 1
        doublings -= 1
    total = doublings * logs[0]
    for k in range(1, _STEPS):
        while a + (a >> k) <= 1 << 29:
            a += a >> k
            total -= logs[k]
    return total >> 6


@micropython.viper
def _turn_to_axis(x: int, y: int, arctans: ptr32, length: ptr32) -> int:
    """CORDIC: returns the angle of (x, y), and leaves 1.647 times its length in length[0]."""
    angle = 0
    if x < 0:
        angle = PI << 6 if y >= 0 else 0 - (PI << 6)
        x, y = 0 - x, 0 - y
    x, y, shift = x >> 1, y >> 1, 0
    size = x | (y if y >= 0 else 0 - y) | 1
    while size << shift < 1 << 27:
        shift += 1
    x, y = x << shift, y << shift
    for k in range(_STEPS):
        if y > 0:
            x, y = x + (y >> k), y - (x >> k)
            angle += arctans[k]
        else:
            x, y = x - (y >> k), y + (x >> k)
            angle -= arctans[k]
    x >>= shift
    length[0] = x << 1 if x < _LIMIT else _LIMIT << 1
    return angle >> 6


_length = zeros("I", 1)


class Phasor:
    """A complex fixed-point value. Operations write into the phasor that they are called on."""

    def __init__(self, value: complex = 0j) -> None:
        self.re = from_float(value.real)
        self.im = from_float(value.imag)

    def as_complex(self) -> complex:
        return complex(self.re / ONE, self.im / ONE)

    def set(self, re: int, im: int) -> None:
        self.re = re
        self.im = im

    def product(self, a: "Phasor", b: "Phasor") -> None:
        re = mul(a.re, b.re) - mul(a.im, b.im)
        self.im = mul(a.re, b.im) + mul(a.im, b.re)
        self.re = re

    def magnitude(self) -> int:
        _turn_to_axis(self.re, self.im, _ARCTANS, _length)
        return mul(_length[0], _CORDIC_SHRINK)

    def take_log(self) -> None:
        """The principal logarithm, with an angle from -PI to PI."""
        self.im = _turn_to_axis(self.re, self.im, _ARCTANS, _length)
        self.re = _ln(mul(_length[0], _CORDIC_SHRINK), _LOGS)

    def take_root(self) -> None:
        """The square root whose real part is not negative."""
        larger = root((self.magnitude() + abs(self.re)) >> 1)
        smaller = div(self.im, larger << 1) if larger else 0
        if self.re >= 0:
            self.set(larger, smaller)
        else:
            self.set(abs(smaller), larger if smaller >= 0 else -larger)
