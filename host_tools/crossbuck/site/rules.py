"""The rules between crossings. Each unit's own rules are the firmware's, in service/checks.py."""

from collections.abc import Iterator

from crossbuck.site.scenario import Crossing
from crossbuck.world.layout import Circuit
from crossbuck_fw.service.checks import needed_approach

CARRIERS_APART_HZ = 20  # the nearest two of the standard carriers are 28 Hz apart
ISLAND_TONES_APART_HZ = 200
ISLAND_TONE_REACH_FT = 2000  # nearer than this, a neighbour's tone could make an island read clear


def problems(site: list[Crossing], joints: tuple[float, ...]) -> Iterator[str]:
    circuits = sorted((crossing.circuit for crossing in site), key=lambda circuit: circuit.position)
    longest = max(circuit.position - circuit.west_end for circuit in circuits)
    for place, west in enumerate(circuits):
        yield from _joint_problems(west, joints)
        for east in circuits[place + 1 :]:
            if east.position > west.east_end + longest + ISLAND_TONE_REACH_FT:
                break
            problem = _pair_problem(west, east, joints)
            if problem:
                yield f'crossings "{west.name}" and "{east.name}": {problem}'
    yield from _dax_problems(site)


def _dax_problems(site: list[Crossing]) -> Iterator[str]:
    """A unit's own check passes a short approach on the word of a UAX. Here that word is tested."""
    seen: dict[tuple[str, str], int] = {}  # how far out the DAX of each crossing's side can see
    for crossing in site:
        own = crossing.settings
        for dax in own.downstream():
            side, feet = (
                ("west", own.approach_west) if dax.offset > 0 else ("east", own.approach_east)
            )
            reach = feet + abs(dax.offset)
            seen[dax.name, side] = max(reach, seen.get((dax.name, side), 0))
    for crossing in site:
        own = crossing.settings
        needed = needed_approach(own.line_speed, own.warning_time + own.advance_preemption)
        for side, feet in (("west", own.approach_west), ("east", own.approach_east)):
            reach = seen.get((crossing.name, side), needed)
            if max(feet, reach) < needed:
                yield (
                    f'crossing "{crossing.name}": {own.line_speed:g} mph needs {needed} ft to the {side},'
                    f" but its DAX sees only {reach} ft. Lengthen the approach of the unit that gives it."
                )


def _joint_problems(circuit: Circuit, joints: tuple[float, ...]) -> Iterator[str]:
    for joint in joints:
        if circuit.west_end < joint < circuit.east_end:
            yield (
                f'crossing "{circuit.name}": the insulated joint at {joint:.0f} ft is inside its '
                "circuit. End the approach before the joint."
            )


def _pair_problem(west: Circuit, east: Circuit, joints: tuple[float, ...]) -> str:
    if west.receiver > east.transmitter:
        return "their islands overlap. Make them one crossing, with one longer island."
    if (not west.approach_east and east.west_end <= west.receiver) or (
        not east.approach_west and west.east_end >= east.transmitter
    ):
        return "one's circuit reaches the other's insulated joint. End it a foot or more before."
    jointed = any(west.receiver <= joint <= east.transmitter for joint in joints)
    if jointed or not west.approach_east or not east.approach_west:
        return ""
    overlap = west.east_end - east.west_end
    if overlap > 0 and abs(west.carrier_hz - east.carrier_hz) < CARRIERS_APART_HZ:
        return (
            f"their approaches overlap by {overlap:.0f} ft, on {west.carrier_hz:g} and "
            f"{east.carrier_hz:g} Hz. Give one another frequency, or shorten an approach."
        )
    if overlap > 0 and not (west.tuned and east.tuned):
        return (
            'their approaches overlap, so a hardwire would shunt both. Use termination = "tuned".'
        )
    near = east.transmitter - west.receiver < ISLAND_TONE_REACH_FT
    if near and abs(west.island_hz - east.island_hz) < ISLAND_TONES_APART_HZ:
        return (
            f"they are within {ISLAND_TONE_REACH_FT} ft, with island tones of {west.island_hz:g} and "
            f"{east.island_hz:g} Hz. Set island_frequency at least {ISLAND_TONES_APART_HZ} Hz apart."
        )
    return ""
