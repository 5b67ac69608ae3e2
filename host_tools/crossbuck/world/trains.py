"""Trains: where each one is, and where it shunts the rails. Feet and seconds throughout."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]

_CAR_FT = 60.0
_AXLES_OF_A_CAR_FT = (0.0, 6.0, 44.0, 50.0)
_NEAREST_AXLES = 24  # those behind them carry no current worth modelling


@dataclass(frozen=True, eq=False)
class Run:
    """Speed against time: linear between the points, and steady before and after them."""

    times: Floats
    speeds: Floats

    @classmethod
    def steady(cls, speed: float) -> "Run":
        return cls(np.zeros(1), np.array([speed]))

    @cached_property
    def _marks(self) -> Floats:
        steps = np.diff(self.times) * (self.speeds[1:] + self.speeds[:-1]) / 2
        return np.concatenate([[0.0], np.cumsum(steps)])

    def speed(self, t: Floats) -> Floats:
        return np.interp(t, self.times, self.speeds)

    def travelled(self, t: Floats) -> Floats:
        """Since time 0."""
        t = np.append(t, 0.0)
        last = np.maximum(np.searchsorted(self.times, t, side="right") - 1, 0)
        feet = self._marks[last] + (t - self.times[last]) * (self.speeds[last] + self.speed(t)) / 2
        return np.asarray(feet[:-1] - feet[-1])


@dataclass(frozen=True, eq=False)
class Train:
    name: str
    heading: int  # +1 east, -1 west
    head: float  # its leading axle, at time 0
    length: float
    run: Run
    shunt: float = 0.06  # ohms: the whole train's, or each axle's if `every_axle`
    every_axle: bool = False
    # Outside these positions it is on a siding, where it does not touch the main line.
    main_line: tuple[float, float] = (-np.inf, np.inf)

    def heads(self, t: Floats) -> Floats:
        return self.head + self.heading * self.run.travelled(t)

    def ends(self, t: Floats) -> tuple[Floats, Floats]:
        """Its west and east ends on the main line. West lies east of east when none of it is there."""
        head = self.heads(t)
        tail = head - self.heading * self.length
        west, east = (tail, head) if self.heading > 0 else (head, tail)
        return np.maximum(west, self.main_line[0]), np.minimum(east, self.main_line[1])

    def within(self, t: Floats, west: float, east: float) -> NDArray[np.bool_]:
        own_west, own_east = self.ends(t)
        return (own_west <= east) & (own_east >= west) & (own_west <= own_east)

    @cached_property
    def axles(self) -> Floats:
        """Each axle's distance behind the first."""
        cars = np.arange(0, self.length, _CAR_FT)[:, None] + _AXLES_OF_A_CAR_FT
        return np.append(cars[cars < self.length - 5], self.length)

    def shunts(self, t: Floats, seen_from: float) -> Floats:
        """Where it shunts, for a circuit at `seen_from`: a row a shunt, and NaN for none."""
        west, east = self.ends(t)
        if not self.every_axle:
            return np.where(west <= east, np.clip(seen_from, west, east), np.nan)[None]
        head, count = self.heads(t), min(_NEAREST_AXLES, len(self.axles))
        middle = np.searchsorted(self.axles, self.heading * (head - seen_from))
        first = np.clip(middle - count // 2, 0, len(self.axles) - count)
        places = head - self.heading * self.axles[first + np.arange(count)[:, None]]
        return np.where((west - 1e-6 <= places) & (places <= east + 1e-6), places, np.nan)
