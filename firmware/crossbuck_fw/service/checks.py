"""The rules that a unit's settings must meet as a whole."""

import math

from ..logic.prediction import RESPONSE_S
from ..sensing.windows import mains_offset
from ..tracking.scale import FT_S_PER_MPH
from ..wiring import DAX_OUTPUTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .settings import Settings


# Table 2 of EP 2 493 744. For each carrier, in feet: the shortest approach, then the longest on
# ballast of 2, 4 and 6 ohm·kft.
APPROACH_TABLE = (
    (86, 1000, 5350, 7950, 9280),
    (114, 750, 4525, 6450, 7448),
    (156, 600, 3925, 5550, 6349),
    (211, 475, 3350, 4800, 5494),
    (285, 400, 2950, 4225, 4762),
    (348, 400, 2625, 3675, 4151),
    (430, 400, 2300, 3350, 3785),
    (525, 400, 2150, 3150, 3641),
    (645, 400, 1950, 2800, 3175),
    (790, 400, 1725, 2475, 2808),
    (970, 400, 1550, 2175, 2472),
)


def _along(points: "list[tuple[float, float]]", x: float) -> float:
    """Interpolates as a power law between points, and carries the end segments on beyond them."""
    k = 1
    while k < len(points) - 1 and x > points[k][0]:
        k += 1
    (x0, y0), (x1, y1) = points[k - 1], points[k]
    return y0 * math.exp(math.log(y1 / y0) * math.log(x / x0) / math.log(x1 / x0))


def _column(column: int, hz: float) -> float:
    return _along([(row[0], row[column]) for row in APPROACH_TABLE], hz)


def shortest_approach(hz: float) -> int:
    return round(_column(1, hz))


def longest_approach(hz: float, ballast: float) -> int:
    """Ballast drier than the table's earns nothing more: it will rain."""
    return round(_along([(2 * k, _column(k + 1, hz)) for k in (1, 2, 3)], min(ballast, 6)))


def needed_approach(mph: float, warning_s: float) -> int:
    return math.ceil(mph * FT_S_PER_MPH * (warning_s + RESPONSE_S) - 0.01)


def problems(settings: "Settings") -> "list[str]":
    """What is wrong, each as a sentence that says what to do. Empty when all is well."""
    if settings.role == "switch":
        known = settings.address and settings.switch_west_address and settings.switch_east_address
        return (
            []
            if known
            else ["a switch needs address, switch_west_address and switch_east_address."]
        )
    found = []
    if settings.axle_counters or settings.role in ("head", "evaluator"):
        from . import axles

        found += axles.problems(settings)
    if settings.role != "crossing" or settings.fallback or settings.road_devices:
        from . import system_checks

        found += system_checks.problems(settings)
    if settings.role != "crossing":
        return found
    found += _link_problems(settings) + _dax_problems(settings)
    offset = mains_offset(settings.frequency, settings.mains)
    if offset < 1.99:
        found.append(
            "frequency is %g Hz, only %.1f Hz from a harmonic of %g Hz mains. Move it at least 2 Hz away."
            % (settings.frequency, offset, settings.mains)
        )
    if not settings.approach_west and not settings.approach_east:
        found.append(
            "approach_west and approach_east are both 0, which leaves only the island. Give it an approach."
        )
    for side, feet in (("west", settings.approach_west), ("east", settings.approach_east)):
        problem = _approach_problem(settings, side, feet)
        if problem:
            found.append("approach_%s is %d ft, but %s" % (side, feet, problem))
    return found


def _approach_problem(settings: "Settings", side: str, feet: int) -> str:
    hz, ballast = settings.frequency, settings.least_ballast
    if feet and feet < shortest_approach(hz):
        return "%g Hz needs at least %d ft. Lengthen it, or raise the frequency." % (
            hz,
            shortest_approach(hz),
        )
    if ballast and feet > longest_approach(hz, ballast):
        return (
            "%g Hz reaches only %d ft on ballast of %g ohm.kft. Shorten it, or lower the frequency."
            % (
                hz,
                longest_approach(hz, ballast),
                ballast,
            )
        )
    seconds = settings.warning_time + settings.advance_preemption
    needed = needed_approach(settings.line_speed, seconds)
    if 0 < feet < needed and settings.advance_preemption and settings.is_daxed_from(side):
        return (
            "advance_preemption needs %d ft: a UAX starts the warning and the preemption together."
            " Lengthen it, or wire the road signals to a DAX with a longer warning time." % needed
        )
    if 0 < feet < needed and not settings.is_daxed_from(side):
        return (
            "%g mph and a %g s warning need %d ft."
            " Lengthen the approach, or have the crossing to the %s DAX this one."
            % (settings.line_speed, seconds, needed, side)
        )
    return ""


def _dax_problems(settings: "Settings") -> "list[str]":
    found = []
    for dax in settings.downstream():
        name = "dax%d" % (dax.slot + 1)
        side, feet = (
            ("west", settings.approach_west) if dax.offset > 0 else ("east", settings.approach_east)
        )
        needed = needed_approach(settings.line_speed, dax.warning_time) - abs(dax.offset)
        if abs(dax.offset) < settings.island:
            found.append("%s_offset is %d ft, which is inside this island." % (name, dax.offset))
        elif feet < max(1, needed):
            found.append(
                "%s (%s) needs %d ft of approach_%s at %g mph, but there is %d ft. Lengthen it."
                % (name, dax.name, max(1, needed), side, settings.line_speed, feet)
            )
        if dax.slot >= DAX_OUTPUTS and not dax.address:
            found.append(
                "%s has no output of its own. Give it a %s_address on the link." % (name, name)
            )
    return found


def _link_problems(settings: "Settings") -> "list[str]":
    found = []
    if settings.wiring().ports and not settings.address:
        found.append("the link is in use, so this unit needs an address.")
    if settings.address and settings.address in [address for address, _ in settings.peers()]:
        found.append(
            "address is %d, and so is a neighbour's. Give each unit its own." % settings.address
        )
    if settings.bidax == "off":
        return found + (
            ["switch_address is set, but bidax is off."] if settings.switch_address else []
        )
    if not settings.bidax_offset:
        found.append("bidax needs bidax_offset: how far east (+) or west (-) the partner is.")
    if settings.bidax == "pso" and (settings.switch_address or not settings.bidax_address):
        found.append(
            "a pso pair needs bidax_address, and cannot have a switch: use vital-io there."
        )
    ports = [port for _, port in set(settings.peers())]
    rail_port = (settings.bidax_offset > 0) == (settings.bidax == "pso")
    if (settings.bidax == "pso" or settings.switch_address) and (
        ports.count(rail_port) > 1 or settings.link_relay
    ):
        found.append(
            "a PSO has its UART to itself. Put the DAX on that side on outputs, not the link."
        )
    return found


def skipped(settings: "Settings") -> "list[str]":
    """The checks that could not be made."""
    missing: list[str] = []
    if settings.role not in ("crossing", "conventional"):
        return missing
    if not settings.least_ballast and settings.role == "crossing":
        missing.append("no ballast is given, so the longest approach was not checked")
    if not settings.line_speed:
        missing.append("no line_speed is given, so the approaches were not checked against it")
    return missing
