"""Plans one line: islands, warning times, approaches, carriers and pairs."""

from dataclasses import dataclass, field

from crossbuck.errors import CrossbuckError
from crossbuck.planning import islands
from crossbuck.planning.carriers import Carriers
from crossbuck.planning.inventory import Road
from crossbuck.planning.islands import Island, Need
from crossbuck.planning.units import APART_FT, Stretch, Table
from crossbuck_fw.logic.caution import LEAST_WARNING_S

FASTEST_MPH = 150
LONGEST_WARNING_S = 90
_LEAST_BUFFER_S = 5


class UnprotectedError(CrossbuckError):
    """Names each crossing that cannot be protected, and says why."""


@dataclass(frozen=True)
class Brief:
    """What the engineer asks for."""

    ballast: float = 4
    warning_s: int = 30  # at a single track; a wider crossing adds its clearance time
    mph: float = 0  # in place of the listed speeds
    local_speeds: bool = False
    mains: float = 60


@dataclass
class Planned:
    island: Island
    mph: float
    warning_s: int
    approach_west: int
    approach_east: int
    hz: int
    island_hz: int
    dax: list[str] = field(default_factory=list)
    positive_start: int = 0


@dataclass
class Plan:
    brief: Brief
    crossings: list[Planned] = field(default_factory=list)
    pairs: list[tuple[str, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def make_plan(roads: list[Road], brief: Brief) -> Plan:
    laid = islands.lay_islands(roads)
    speeds = (
        [brief.mph] * len(laid) if brief.mph else islands.design_speeds(laid, brief.local_speeds)
    )
    buffer = brief.warning_s - LEAST_WARNING_S
    needs = [_need(island, mph, buffer) for island, mph in zip(laid, speeds, strict=True)]
    _refuse([(need.island, cause) for need in needs if (cause := _beyond_any_unit(need))])

    table = Table(brief.ballast)
    plan, carriers = Plan(brief), Carriers(table)
    tones = dict(zip(laid, islands.choose_tones(laid), strict=True))
    failed = []
    for some in islands.stretches(needs, APART_FT):
        stretch = carriers.share(some)
        if buffer > _LEAST_BUFFER_S and not all(unit.hz for unit in stretch.units):
            stretch = carriers.share([_need(n.island, n.mph, _LEAST_BUFFER_S) for n in some])
            plan.notices.append(
                f"from {some[0].island.name} to {some[-1].island.name} the carriers run out, so the"
                f" warning there is {buffer - _LEAST_BUFFER_S} s shorter than was asked."
            )
        failed += [
            (unit.need.island, _why_not(unit.need, table)) for unit in stretch.units if not unit.hz
        ]
        _add(plan, stretch, tones)
    _refuse(failed)
    return plan


def _need(island: Island, mph: float, buffer_s: int) -> Need:
    return Need(island, mph, islands.least_warning_s(island) + buffer_s)


def _beyond_any_unit(need: Need) -> str:
    if need.mph > FASTEST_MPH:
        return f"trains run at {need.mph:g} mph, and a unit follows them up to {FASTEST_MPH}"
    if need.warning_s > LONGEST_WARNING_S:
        return f"it needs {need.warning_s} s of warning, and a unit gives up to {LONGEST_WARNING_S}"
    if need.island.length > islands.LONGEST_FT:
        return f"its island would be {need.island.length} ft, and the limit is {islands.LONGEST_FT}"
    return ""


def _why_not(need: Need, table: Table) -> str:
    if need.feet > (longest := max(table.longest.values())):
        return (
            f"{need.mph:g} mph and {need.warning_s} s need {need.feet} ft, and no carrier reaches"
            f" past {longest} ft on ballast of {table.ballast:g} ohm.kft"
        )
    return (
        f"no carrier is left for it at {need.mph:g} mph, even with Bi-DAX pairs. It takes a lower"
        " speed (--speed, --local-speeds), better ballast (--ballast) or insulated joints"
    )


def _refuse(failed: list[tuple[Island, str]]) -> None:
    names: dict[str, list[str]] = {}
    for island, cause in failed:
        names.setdefault(cause, []).extend(road.name for road in island.roads)
    if names:
        lines = [f"cannot protect {', '.join(some)}: {cause}." for cause, some in names.items()]
        raise UnprotectedError("\n".join(lines))


def _add(plan: Plan, stretch: Stretch, tones: dict[Island, int]) -> None:
    units = stretch.units
    added = [
        Planned(u.need.island, u.need.mph, u.need.warning_s, *u.sides, u.hz, tones[u.need.island])
        for u in units
    ]
    for west, east in stretch.pairs:
        eastward = [k for k in range(west + 1, east + 1) if units[k].sides[0] < units[k].need.feet]
        westward = [k for k in range(west, east) if units[k].sides[1] < units[k].need.feet]
        added[west].dax = [added[k].island.name for k in eastward]
        added[east].dax = [added[k].island.name for k in reversed(westward)]
        if eastward or westward:
            plan.pairs.append((added[west].island.name, added[east].island.name))
    plan.crossings += added
