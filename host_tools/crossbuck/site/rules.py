"""The rules between crossings. Each unit's own rules are the firmware's, in service/checks.py."""

from collections.abc import Iterator

from crossbuck.site.scenario import Crossing
from crossbuck.world.layout import Circuit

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
    if (not west.approach_east and east.west_end < west.receiver) or (
        not east.approach_west and west.east_end > east.transmitter
    ):
        return "an approach runs past the other's insulated joint. End it before the joint."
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
