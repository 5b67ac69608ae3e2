"""The rails as a distributed line, with things connected across it and in series with it."""

import cmath
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crossbuck.world.trains import Floats

Value = NDArray[np.inexact] | complex  # one for all times, or one for each
Ballast = Callable[[float], Floats | float]  # ohm·kft at a position; it changes only at an Element
_State = tuple[Value, Value]  # voltage, and current away from the feed


@dataclass
class Element:
    position: float
    siemens: Value = 0j  # across the rails
    ohms: Value = 0j  # in series with them


@dataclass
class Axle:
    positions: Floats  # at each time; NaN while it is absent
    siemens: Floats


class Line:
    """The line between two horizons, at one frequency. Beyond them, it is endless.

    Arithmetic stays scalar until it meets something that changes, which is what makes this quick.
    """

    def __init__(self, ohms_per_ft: complex, ballast: Ballast, parts: list[Element | Axle]) -> None:
        self._z, self._ballast = ohms_per_ft, ballast
        self._fixed = [part for part in parts if isinstance(part, Element)]
        axles = [part for part in parts if isinstance(part, Axle)]
        self._positions = np.array([axle.positions for axle in axles], ndmin=2)
        self._siemens = np.array([axle.siemens for axle in axles], ndmin=2)
        self._westmost = np.fmin.reduce(self._positions, None, initial=np.inf)
        self._eastmost = np.fmax.reduce(self._positions, None, initial=-np.inf)

    def transfer(self, west: float, east: float, reach: float) -> Value:
        """Volts at one of two places for each amp fed in at the other; it is the same both ways."""
        v_far, i_far = self._walk((self._z0(east + reach), 1), east + reach, east)
        v_east, i_east = self._walk((v_far, i_far), east, west)
        v_west, i_west = self._walk((self._z0(west - reach), 1), west - reach, west)
        return v_far * v_west / (i_east * v_west + i_west * v_east)

    def _z0(self, at: float) -> Value:
        return (self._z * 1000 * self._ballast(at)) ** 0.5

    def _walk(self, state: _State, start: float, end: float) -> _State:
        """Carries voltage and current from `start` back towards the feed, to `end`."""
        low, high = sorted((start, end))
        met = [element for element in self._fixed if low <= element.position < high]
        at = start
        for element in sorted(met, key=lambda element: abs(element.position - start)):
            v, i = self._span(state, at, element.position)
            i = i + v * element.siemens
            state, at = (v + i * element.ohms, i), element.position
        return self._span(state, at, end)

    def _span(self, state: _State, start: float, end: float) -> _State:
        """Along rail that has nothing fixed to it, past whichever axles are there."""
        low, high = sorted((start, end))
        z0, left = self._z0((start + end) / 2), high - low
        if self._eastmost < low or high <= self._westmost:
            return self._plain(state, z0, left)
        inside = (self._positions >= low) & (self._positions < high)
        rows = inside.any(axis=1)
        along = np.where(inside[rows], np.abs(self._positions[rows] - start), 0)
        siemens = inside[rows] * self._siemens[rows]
        if len(along) > 1:
            order = np.argsort(along, axis=0, kind="stable")
            along, siemens = (np.take_along_axis(each, order, 0) for each in (along, siemens))
        passed: Floats | float = 0.0
        for feet, across in zip(along, siemens, strict=True):
            v, i = self._plain(state, z0, feet - passed)
            state, passed = (v, i + v * across), feet
        return self._plain(state, z0, left - passed)

    def _plain(self, state: _State, z0: Value, feet: Floats | float) -> _State:
        nepers = self._z / z0 * feet
        grown = np.exp(nepers) if isinstance(nepers, np.ndarray) else cmath.exp(nepers)
        shrunk = 1 / grown
        cosh, sinh = (grown + shrunk) * 0.5, (grown - shrunk) * 0.5
        v, i = state
        return cosh * v + sinh * z0 * i, sinh / z0 * v + cosh * i
