"""The rails as a distributed line, with things connected across it and in series with it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from crossbuck.world.trains import Complexes, Floats

Ballast = Callable[[Floats], Floats | float]  # ohm·kft at each position; a column for each time


@dataclass
class Element:
    """Each field is one value, or one for each time. A position of NaN means that it is absent."""

    position: Floats | float
    siemens: Complexes | Floats | complex = 0j  # across the rails
    ohms: Complexes | Floats | complex = 0j  # in series with them


class Line:
    """The line between two horizons, at one frequency and `count` times. Beyond, it is endless."""

    def __init__(self, ohms_per_ft: complex, ballast: Ballast, elements: list[Element], count: int):
        self._z, self._ballast, self._count = ohms_per_ft, ballast, count
        self._elements = elements

    def transfer(self, west: float, east: float, reach: float) -> Complexes:
        """Volts at one of two places for each amp fed in at the other; it is the same both ways."""
        v_far, i_far = self._walk(self._endless(east + reach), east + reach, east)
        v_east, i_east = self._walk((v_far, i_far), east, west)
        v_west, i_west = self._walk(self._endless(west - reach), west - reach, west)
        return v_far * v_west / (i_east * v_west + i_west * v_east)

    def _endless(self, at: float) -> tuple[Complexes, Complexes]:
        ones = np.ones(self._count, complex)
        return ones * np.sqrt(self._z * 1000 * self._ballast(np.full(self._count, at))), ones

    def _walk(
        self, state: tuple[Complexes, Complexes], start: float, end: float
    ) -> tuple[Complexes, Complexes]:
        """Carries voltage and current from `start` back towards the feed, to `end`."""
        low, high = sorted((start, end))
        rows: list[tuple[ArrayLike, ArrayLike, ArrayLike]] = []
        for element in self._elements:
            inside = (np.asarray(element.position) >= low) & (np.asarray(element.position) < high)
            if inside.any():
                along = np.where(inside, np.abs(np.asarray(element.position) - start), 0)
                rows.append((along, inside * element.siemens, inside * element.ohms))
        rows.append((np.asarray(high - low), 0j, 0j))
        along, siemens, ohms = (
            np.array([np.broadcast_to(row[k], self._count) for row in rows]) for k in range(3)
        )
        order = np.argsort(along, axis=0, kind="stable")
        along, siemens, ohms = (np.take_along_axis(a, order, 0) for a in (along, siemens, ohms))

        feet = np.diff(along, axis=0, prepend=0)
        middles = start + np.sign(end - start) * (along - feet / 2)
        z0 = np.sqrt(self._z * 1000 * self._ballast(middles))
        grown = np.exp(self._z / z0 * feet)
        cosh, sinh = (grown + 1 / grown) / 2, (grown - 1 / grown) / 2
        series, across = sinh * z0, sinh / z0
        v, i = state
        for k in range(len(rows)):
            v, i = cosh[k] * v + series[k] * i, across[k] * v + cosh[k] * i
            i = i + v * siemens[k]
            v = v + i * ohms[k]
        return v, i
