"""Gives each road an island, and each island its tone, warning time and design speed."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import pairwise

from crossbuck.planning.inventory import Road
from crossbuck.site.rules import ISLAND_TONE_REACH_FT
from crossbuck_fw.logic.caution import LEAST_WARNING_S
from crossbuck_fw.service.checks import needed_approach

USUAL_FT = 120  # longer than any vehicle's inner wheelbase, so that none can stand astride it
_SHARED_FT = 600  # any longer, and wet ballast leaves little of the island tone
LONGEST_FT = 1000
_LANES_FT = 24  # a surface whose length is not given
_VERGE_FT = 25  # from the edge of the road to the wires
_BETWEEN_FT = 30  # of plain rail between one island and the next
_LOCAL_FT = 2 * 5280

# All are under 7 kHz, which the lowest sample rate carries. The usual ones come first.
_TONES_HZ = (4900, 4000, 3240, 2630, 5900, 2140, 4450, 3600, 2930, 5400, 2380, 6500, 6950, 6200)


@dataclass(frozen=True, eq=False)
class Island:
    roads: tuple[Road, ...]
    west: int
    east: int

    @property
    def name(self) -> str:
        return self.roads[0].name

    @property
    def length(self) -> int:
        return self.east - self.west

    @property
    def position(self) -> float:
        return (self.west + self.east) / 2


@dataclass(frozen=True, eq=False)
class Need:
    """What one island's unit has to achieve."""

    island: Island
    mph: float
    warning_s: int

    @property
    def feet(self) -> int:
        """How far out a line-speed train must be seen, by this unit or one that DAXes it."""
        return 10 * math.ceil(needed_approach(self.mph, self.warning_s) / 10)


def lay_islands(roads: list[Road]) -> list[Island]:
    """Roads share an island where their own would all but touch."""
    rows: list[list[Road]] = []
    for road in sorted(roads, key=lambda road: road.position):
        rows.append([road])
        while rows[1:] and _gap(_around(rows[-2]), _around(rows[-1])) < _BETWEEN_FT:
            rows[-2:] = [rows[-2] + rows[-1]]
    islands = [_around(part) for row in rows for part in _split(row)]
    for k in range(1, len(islands)):
        west, east = islands[k - 1], islands[k]
        if _gap(west, east) < 2:  # parts of one long row meet half way between their roads
            middle = round((_edges(west.roads)[1] + _edges(east.roads)[0]) / 2)
            islands[k - 1] = Island(west.roads, west.west, middle - 1)
            islands[k] = Island(east.roads, middle + 1, east.east)
    return islands


def _edges(roads: "tuple[Road, ...] | list[Road]") -> tuple[float, float]:
    halves = [(road.position, (road.surface or _LANES_FT) / 2) for road in roads]
    return min(at - half for at, half in halves), max(at + half for at, half in halves)


def _around(roads: list[Road]) -> Island:
    west, east = _edges(roads)
    middle, half = round((west + east) / 2), math.ceil((east - west) / 2) + _VERGE_FT
    half = max(half, USUAL_FT // 2)
    return Island(tuple(roads), middle - half, middle + half)


def _gap(west: Island, east: Island) -> int:
    return east.west - west.east


def _split(row: list[Road]) -> list[list[Road]]:
    """Cuts a row that is too long for one island: near its middle, and never on a road."""
    cuts = [k for k in range(1, len(row)) if _edges(row[k:])[0] - _edges(row[:k])[1] > 4]
    if _around(row).length <= _SHARED_FT or not cuts:
        return [row]
    middle = sum(_edges(row)) / 2
    cut = min(cuts, key=lambda k: abs((row[k - 1].position + row[k].position) / 2 - middle))
    return _split(row[:cut]) + _split(row[cut:])


def least_warning_s(island: Island) -> int:
    """AREMA's: a second more for each 10 ft, or part of it, that the road's clearance is over 35 ft."""
    clearance = max(road.clearance for road in island.roads)
    return LEAST_WARNING_S + max(0, math.ceil((clearance - 35) / 10 - 1e-6))


def design_speeds(islands: list[Island], local: bool) -> list[float]:
    """A speed listed at a road says little of its approaches, so each takes the highest around it."""
    listed = [max(road.mph for road in island.roads) for island in islands]
    places = [island.position for island in islands]
    if not local:
        return [max(listed)] * len(islands)
    return [
        max(listed[bisect_left(places, at - _LOCAL_FT) : bisect_right(places, at + _LOCAL_FT)])
        or max(listed)
        for at in places
    ]


def choose_tones(islands: list[Island]) -> list[int]:
    """Each takes a tone that is not in use nearby. A long island takes the lowest, which carry best."""
    last_used = dict.fromkeys(_TONES_HZ, -math.inf)
    tones = []
    for island in islands:
        free = [hz for hz in _TONES_HZ if island.west - last_used[hz] > 2 * ISLAND_TONE_REACH_FT]
        free = free or [min(last_used, key=last_used.__getitem__)]
        tones.append(min(free) if island.length > 2 * USUAL_FT else free[0])
        last_used[tones[-1]] = island.east
    return tones


def stretches(needs: list[Need], apart_ft: int) -> list[list[Need]]:
    """Splits the line wherever no approach on one side could come near one on the other."""
    longest = max(need.feet for need in needs)
    found = [[needs[0]]]
    for west, east in pairwise(needs):
        if _gap(west.island, east.island) > 2 * longest + apart_ft:
            found.append([])
        found[-1].append(east)
    return found
