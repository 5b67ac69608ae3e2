"""Shares Table 2's carriers among a stretch of crossings, with Bi-DAX pairs where they run out.

Only a few carriers reach far. Where too many full approaches would overlap, a row of crossings
takes short ones on the high carriers, and the two at its ends DAX for them. Choosing the rows and
the carriers together is an integer program, solved a window at a time so that cost stays linear.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from crossbuck.planning.islands import Need
from crossbuck.planning.tuning import Tuning
from crossbuck.planning.units import APART_FT, Sides, Stretch, Table, Unit
from crossbuck_fw.service.declared import MOST_DAX

_SHORTEST_FT = 400
_WINDOW, _KEPT = 24, 8  # crossings solved together, and the fewest of them then settled
_SOLVER = {"time_limit": 20, "mip_rel_gap": 0.3}
_COSTS = {"unprotected": 1000, "pair": 10, "short side": 6, "daxed": 2, "room": 20}
_MOST_LOAD = 0.06


class Carriers:
    def __init__(self, table: Table) -> None:
        self._table = table

    def share(self, needs: list[Need]) -> Stretch:
        """With the fewest pairs; or, if that is too tight a fit to tune, with the most room."""
        tried = []
        for roomy in (False, True):
            stretch = self._lay_out(needs, roomy)
            if not all(unit.hz for unit in stretch.units):
                tried.append((math.inf, stretch))
                continue
            tried.append((Tuning(stretch, self._table).improve(), stretch))
            if tried[-1][0] < _MOST_LOAD:
                break
        return min(tried, key=lambda each: each[0])[1]

    def _lay_out(self, needs: list[Need], roomy: bool) -> Stretch:
        stretch = Stretch()
        while (done := len(stretch.units)) < len(needs):
            window, settled = needs[done : done + _WINDOW], stretch.units[-100:]
            found = None if roomy else self._without_pairs(window, settled)
            found = found or self._solve(window, settled, roomy)
            kept = len(window) if done + _WINDOW >= len(needs) else _KEPT
            kept = max([kept, *[east + 1 for west, east in found.pairs if west < kept]])
            stretch.units += found.units[:kept]
            stretch.pairs += [(done + w, done + e) for w, e in found.pairs if w < kept]
        return stretch

    def _without_pairs(self, needs: list[Need], settled: list[Unit]) -> Stretch | None:
        units: list[Unit] = []
        for need in needs:
            free = list(self._table.units(need, (_full(need),) * 2, settled + units))
            if not free:
                return None
            units.append(free[-1])
        return Stretch(units)

    def _solve(self, needs: list[Need], settled: list[Unit], roomy: bool) -> Stretch:
        program = _Program()
        shapes: list[dict[Sides, list[Unit]]] = []
        for place, need in enumerate(needs):
            shapes.append({s: list(self._table.units(need, s, settled)) for s in _shapes(need)})
            options = [unit for units in shapes[-1].values() for unit in units]
            program.costs |= {unit: _cost(unit, roomy) for unit in options}
            program.costs[place] = _COSTS["unprotected"]
            program.limit(dict.fromkeys([place, *options], 1), 1, 1)
        self._keep_apart(program, [key for key in program.costs if isinstance(key, Unit)])
        rows = list(_rows(needs))
        for row in rows:
            program.costs[row] = _COSTS["pair"]
        for place, shape in enumerate(shapes):
            _join_rows(program, place, shape, [row for row in rows if row.holds(place)], needs)

        chosen = program.solve()
        units = {key.need: key for key in chosen if isinstance(key, Unit)}
        return Stretch(
            [units.get(need, Unit(need, (0, 0), 0)) for need in needs],
            [(key.west, key.east) for key in chosen if isinstance(key, _Row)],
        )

    def _keep_apart(self, program: "_Program", options: list[Unit]) -> None:
        """Spans that all overlap share a point, so one limit for each such set is enough."""
        for hz in self._table.longest:
            edges = [(u.ends[0], True, u) for u in options if u.hz == hz]
            edges += [(u.ends[1] + APART_FT, False, u) for u in options if u.hz == hz]
            covering: dict[object, float] = {}
            grown = False
            for _, begins, unit in sorted(edges, key=lambda edge: edge[:2]):
                if begins:
                    covering[unit] = 1
                else:
                    if grown:
                        program.limit(covering, 0, 1)
                    del covering[unit]
                grown = begins


@dataclass(frozen=True)
class _Row:
    """A Bi-DAX pair, by its places, and the approach that each has towards the other."""

    west: int
    east: int
    share: int  # the inner approaches are the full ones over this

    def holds(self, place: int) -> bool:
        return self.west <= place <= self.east

    def allows(self, place: int, sides: Sides, needs: list[Need]) -> bool:
        full, inner = _full(needs[place]), _part(needs[place], self.share)
        if place in (self.west, self.east):
            return sides == ((full, inner) if place == self.west else (inner, full))
        unseen = max(self.unseen(self.west, place, needs), self.unseen(self.east, place, needs))
        return sides[0] == sides[1] >= unseen

    def unseen(self, end: int, place: int, needs: list[Need]) -> int:
        """The track between an end's inner termination and an island. A train could gain speed there."""
        west, east = (needs[k].island for k in sorted((end, place)))
        return east.west - west.east - _part(needs[end], self.share)


def _full(need: Need) -> int:
    return max(need.feet, 1000)


def _part(need: Need, share: int) -> int:
    return max(_SHORTEST_FT, 10 * math.ceil(_full(need) / share / 10))


def _shapes(need: Need) -> list[Sides]:
    full, half = _full(need), _part(need, 2)
    equal = {full, half, _part(need, 4), _SHORTEST_FT}
    return [(feet, feet) for feet in sorted(equal)] + [(full, half), (half, full)]


def _cost(unit: Unit, roomy: bool) -> float:
    full = _full(unit.need)
    if unit.sides[0] != unit.sides[1]:
        return _COSTS["short side"] + _COSTS["room"] * roomy
    return (
        _COSTS["room"] * unit.sides[0] / full if roomy else _COSTS["daxed"] * (unit.sides[0] < full)
    )


def _rows(needs: list[Need]) -> Iterator[_Row]:
    """Every pair whose ends can see far enough for all the crossings that they would DAX."""
    for west in range(len(needs)):
        for east in range(west + 1, min(west + MOST_DAX + 2, len(needs))):
            for row in (_Row(west, east, 1), _Row(west, east, 2)):
                daxed = east - west - (row.share == 1)  # with short inner sides, each other too
                if 0 < daxed <= MOST_DAX and _reaches(row, needs):
                    yield row


def _reaches(row: _Row, needs: list[Need]) -> bool:
    for end, other in ((row.west, row.east), (row.east, row.west)):
        if row.unseen(end, other, needs) > _part(needs[other], row.share):
            return False
        for place in set(range(row.west, row.east + 1)) - {end}:
            here, there = needs[end].island, needs[place].island
            offset = there.west - here.west if end < place else here.east - there.east
            # The firmware checks each DAX at its own unit's line speed.
            wanted = replace(needs[place], mph=max(needs[place].mph, needs[end].mph))
            if _full(needs[end]) + offset < wanted.feet:
                return False
    return True


def _join_rows(
    program: "_Program",
    place: int,
    shapes: dict[Sides, list[Unit]],
    rows: list[_Row],
    needs: list[Need],
) -> None:
    """A crossing is in one row at most. Its shape is one that its row allows, or else the full one."""
    program.limit(dict.fromkeys(rows, 1), 0, 1)
    alike: dict[frozenset[Sides], list[_Row]] = defaultdict(list)
    for row in rows:
        alike[frozenset(sides for sides in shapes if row.allows(place, sides, needs))].append(row)
    for allowed in alike:
        within = [row for theirs, some in alike.items() if theirs <= allowed for row in some]
        units = [unit for sides in shapes if sides in allowed for unit in shapes[sides]]
        program.limit({**dict.fromkeys(units, 1), **dict.fromkeys(within, -1)}, 0, 1)
    full = (_full(needs[place]),) * 2
    short = [sides for sides in shapes if sides != full]
    for some in [short, *[[sides] for sides in short]]:
        granting = [row for allowed, those in alike.items() if allowed & set(some) for row in those]
        units = [unit for sides in some for unit in shapes[sides]]
        program.limit({**dict.fromkeys(granting, 1), **dict.fromkeys(units, -1)}, 0, 1)


class _Program:
    """Yes-or-no choices, each named by any hashable, with costs and limits on weighted sums."""

    def __init__(self) -> None:
        self.costs: dict[object, float] = {}
        self._limits: list[tuple[dict[object, float], float, float]] = []

    def limit(self, weights: dict[object, float], least: float, most: float) -> None:
        self._limits.append((dict(weights), least, most))

    def solve(self) -> list[object]:
        """The choices made; none if the solver found no answer in its time."""
        columns = {key: column for column, key in enumerate(self.costs)}
        cells = [
            (weight, row, columns[key])
            for row, (weights, _, _) in enumerate(self._limits)
            for key, weight in weights.items()
        ]
        weights, *places = np.array(cells, np.int32).T
        matrix = coo_array((weights, tuple(places)), (len(self._limits), len(columns)))
        _, least, most = zip(*self._limits, strict=True)
        result = milp(
            list(self.costs.values()),
            integrality=np.ones(len(columns)),
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(matrix, least, most),
            options=_SOLVER,
        )
        return [] if result.x is None else [key for key, k in columns.items() if result.x[k] > 0.5]
