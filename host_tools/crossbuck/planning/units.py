"""A unit's place in a plan: its approaches and its carrier, within Table 2."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from crossbuck.planning.islands import Need
from crossbuck_fw.service.checks import APPROACH_TABLE, longest_approach, shortest_approach

APART_FT = 300  # between two terminations on one carrier: a shunt is no perfect barrier

Sides = tuple[int, int]  # the west and the east approach


@dataclass(frozen=True)
class Unit:
    need: Need
    sides: Sides
    hz: int  # 0 if it could not be protected

    @cached_property
    def ends(self) -> tuple[int, int]:
        return self.need.island.west - self.sides[0], self.need.island.east + self.sides[1]

    def meets(self, other: "Unit") -> bool:
        return self.ends[0] < other.ends[1] + APART_FT and other.ends[0] < self.ends[1] + APART_FT


@dataclass
class Stretch:
    units: list[Unit] = field(default_factory=list)
    pairs: list[tuple[int, int]] = field(default_factory=list)  # places in `units`


class Table:
    """Table 2, on one ballast."""

    def __init__(self, ballast: float) -> None:
        self.ballast = ballast
        self.shortest = {row[0]: shortest_approach(row[0]) for row in APPROACH_TABLE}
        self.longest = {row[0]: longest_approach(row[0], ballast) for row in APPROACH_TABLE}

    def units(self, need: Need, sides: Sides, others: Iterable[Unit]) -> Iterator[Unit]:
        """On each carrier that suits these approaches and that no other has there, lowest first."""
        here = Unit(need, sides, 0)
        taken = {other.hz for other in others if here.meets(other)}
        for hz, longest in self.longest.items():
            if self.shortest[hz] <= min(sides) and max(sides) <= longest and hz not in taken:
                yield Unit(need, sides, hz)
