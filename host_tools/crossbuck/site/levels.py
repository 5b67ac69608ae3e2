"""Turns transmitters down where a receiver would hear too many of them.

Dry ballast carries every neighbour's tones a long way. Together they can clip a receiver, and its
unit then warns with no train about.
"""

from dataclasses import replace

import numpy as np

from crossbuck.site.scenario import Crossing
from crossbuck.world.front_end import FULL_SCALE_VOLTS
from crossbuck.world.layout import Circuit, Track
from crossbuck.world.world import World

_DRY = 100  # ohm·kft
_MOST_VOLTS = 0.9 * FULL_SCALE_VOLTS  # were every tone, and the usual hum, to peak at once
_LEAST_LEVEL, _STEP = 25, 5  # per cent
_NOW = np.zeros(1)


def share_the_range(site: list[Crossing], track: Track) -> list[Crossing]:
    """Sets each `transmit_level` that the file does not give."""
    if not site[1:]:
        return site
    dry = replace(track, ballast=max(_DRY, track.ballast), hum=Track.hum)
    world = World(dry, [crossing.circuit for crossing in site])
    room = _MOST_VOLTS - sum(abs(volts[0]) for _, volts in world.hum(_NOW))
    shares = dict.fromkeys([circuit.name for circuit in world.circuits], 1.0)
    for circuit in world.circuits:
        share = room / _volts(world, circuit)
        for other in [circuit, *world.heard_by(circuit)]:
            shares[other.name] = min(shares[other.name], share)
    return [
        crossing if "transmit_level" in crossing.given else _at(crossing, shares[crossing.name])
        for crossing in site
    ]


def _volts(world: World, circuit: Circuit) -> float:
    own = [amps * world.impedance(circuit, hz, _NOW) for hz, amps in circuit.tones]
    return float(np.abs(own + [volts for _, volts in world.neighbours(circuit, _NOW)]).sum())


def _at(crossing: Crossing, share: float) -> Crossing:
    level, circuit = max(_LEAST_LEVEL, _STEP * int(100 * share / _STEP)), crossing.circuit
    crossing.settings.set("transmit_level", str(level))
    carrier, island = (amps * level / 100 for _, amps in circuit.tones)
    return replace(crossing, circuit=replace(circuit, carrier_amps=carrier, island_amps=island))
