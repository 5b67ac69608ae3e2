"""Improves a workable plan, chiefly by keeping each unit's wires clear of others' terminations.

A tuned shunt is some ohms of reactance to the carriers next to its own. Near a unit's wires that
bends the reading, until the unit refuses to calibrate. So each unit in turn tries other carriers
and somewhat longer approaches, and keeps whatever eases it and its neighbours most.
"""

import cmath
import math
import random
from collections.abc import Iterator
from functools import lru_cache

from crossbuck.planning.units import Stretch, Table, Unit
from crossbuck.world.layout import tuned_reactance
from crossbuck_fw.sensing.fitting import USUAL_RESISTANCE
from crossbuck_fw.sensing.rails import Rails

_TOLERABLE = 0.02  # of the clear reading; calibration refuses at about four times this
_EASY_SHARE = 0.6  # of a carrier's reach: room for rain, and still a strong signal
_EXTRA_FT = (0, 150, 300, 500, 750, 1000, 1400)
_ROUNDS = 6
_SHAKES = 6


class Tuning:
    def __init__(self, stretch: Stretch, table: Table) -> None:
        self._units, self._table = stretch.units, table
        self._least = [unit.sides for unit in stretch.units]
        self._near = [list(self._within_reach(place)) for place in range(len(self._units))]
        self._loads = [
            sum((self._load(unit, self._units[k]) for k in near), 0j)
            for unit, near in zip(self._units, self._near, strict=True)
        ]

    def improve(self) -> float:
        """Returns the worst share by which a clear reading is still changed."""
        self._descend(set(range(len(self._units))))
        dice = random.Random(0)
        for place in range(len(self._units)):
            for _ in range(_SHAKES):
                if abs(self._loads[place]) > 2 * _TOLERABLE:
                    self._shake(place, dice)
        return max(map(abs, self._loads))

    def _shake(self, place: int, dice: random.Random) -> None:
        """Where no one move helps, makes a few at random and descends again."""
        units, loads = list(self._units), list(self._loads)
        shaken = {place, *dice.choices(self._near[place], k=4)}
        for k in sorted(shaken):
            self._make(dice.choice(list(self._moves(k))))
        self._descend(shaken)
        if sum(map(_bending, self._loads)) > sum(map(_bending, loads)):
            self._units[:], self._loads = units, loads

    def _descend(self, waiting: set[int]) -> None:
        for _ in range(_ROUNDS):
            places, waiting = sorted(waiting), set()
            for place in places:
                move = min(self._moves(place), key=lambda move: self._try(move)[0])
                if self._try(move)[0] < -0.05:
                    waiting |= self._make(move)

    def _make(self, move: dict[int, Unit]) -> set[int]:
        """Returns the places that it has touched."""
        _, loads = self._try(move)
        for k, load in loads.items():
            self._units[k], self._loads[k] = move.get(k, self._units[k]), load
        return set(loads)

    def _within_reach(self, place: int) -> Iterator[int]:
        west, east = self._units[place].ends
        slack = 3 * _EXTRA_FT[-1]
        for k in range(max(0, place - 100), min(len(self._units), place + 100)):
            ends = self._units[k].ends
            if k != place and ends[0] < east + slack and west < ends[1] + slack:
                yield k

    def _moves(self, place: int) -> Iterator[dict[int, Unit]]:
        unit, (west, east) = self._units[place], self._least[place]
        for extra in _EXTRA_FT:
            for option in self._options(place, (west + extra, east + extra), place):
                yield {place: option}
        for k in self._near[place] if abs(self._loads[place]) > _TOLERABLE else ():
            other = self._units[k]
            for sides in {unit.sides, (west, east)} if other.hz != unit.hz else ():
                mine = [u for u in self._options(place, sides, k) if u.hz == other.hz]
                theirs = [u for u in self._options(k, self._least[k], place) if u.hz != other.hz]
                yield from ({place: a, k: b} for a in mine for b in theirs)

    def _options(self, place: int, sides: tuple[int, int], ignored: int) -> Iterator[Unit]:
        others = [self._units[k] for k in self._near[place] if k != ignored]
        return self._table.units(self._units[place].need, sides, others)

    def _try(self, move: dict[int, Unit]) -> tuple[float, dict[int, complex]]:
        """What the move would add to the cost, and the loads that it would change."""
        units, loads = self._units, dict.fromkeys(move, 0j)
        for place, new in move.items():
            for k in self._near[place]:
                loads[place] += self._load(new, move.get(k, units[k]))
                if k not in move:
                    change = self._load(units[k], new) - self._load(units[k], units[place])
                    if change:
                        loads[k] = loads.get(k, self._loads[k]) + change
        cost = sum(_bending(load) - _bending(self._loads[k]) for k, load in loads.items())
        return cost + sum(self._strain(u) - self._strain(units[k]) for k, u in move.items()), loads

    def _strain(self, unit: Unit) -> float:
        """A full approach is best no longer than it need be, and a DAXed one at half of that."""
        feet, needed = max(unit.sides), unit.need.feet
        wanted = needed if feet >= needed else needed / 2
        share = feet / self._table.longest[unit.hz]
        return 2 * abs(math.log(feet / wanted)) + abs(math.log(share / _EASY_SHARE))

    def _load(self, unit: Unit, other: Unit) -> complex:
        """The share by which the other's terminations change this unit's clear reading."""
        total = 0j
        for at in other.ends:
            if unit.ends[0] < at < unit.ends[1] and other.hz != unit.hz:
                east = at > unit.need.island.position
                left = min(unit.sides[east], abs(unit.ends[east] - at))
                ohms = _sensitivity(unit.hz, unit.sides, east, left, self._table.ballast)
                total += ohms / complex(0, tuned_reactance(unit.hz, other.hz))
        return total


def _bending(load: complex) -> float:
    return float((abs(load) / _TOLERABLE) ** 4)


@lru_cache(100_000)
def _sensitivity(hz: int, sides: tuple[int, int], east: bool, left: int, ballast: float) -> complex:
    """To a siemens across the rails, `left` feet short of a termination."""
    rails = Rails(hz, USUAL_RESISTANCE * math.sqrt(hz), 0.5, ballast)
    clear = 1 / sum(rails.approach(feet, 0.03) for feet in sides)
    return complex(
        clear * (cmath.sinh(rails.gamma * left) / cmath.sinh(rails.gamma * sides[east])) ** 2
    )
