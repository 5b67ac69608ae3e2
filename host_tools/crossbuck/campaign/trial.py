"""Runs one random scenario, and judges it against the world."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from crossbuck.campaign.envelope import EDITION, Document, quiet_hours, random_move
from crossbuck.rig import simulation
from crossbuck.rig.records import Record
from crossbuck.site.load import build_scenario
from crossbuck.site.scenario import Scenario
from crossbuck.world.trains import Train

_AFTER_S = 15  # a trial goes on this long after its last train has cleared the island
_LONGEST_S = 600
# These are what a unit is meant to warn for, with or without a train.
_REASONS_TO_WARN = ("power-cut", "broken-rail", "bad-bond", "termination", "false-shunt")


@dataclass
class Outcome:
    number: int  # from 0 for moves, and from -1 down for quiet hours
    kind: str
    seconds: float
    closed_s: float = 0.0
    warnings_s: list[float] = field(default_factory=list)
    activation_failures: int = 0
    false_activations: int = 0


def draw(seed: int, number: int, edition: int = EDITION) -> tuple[str, Document]:
    """The trial's kind, and a scenario that reproduces it."""
    if number < 0:
        return quiet_hours(seed, -1 - number, edition)
    kind, document = random_move(seed, number, edition)
    scenario = build_scenario(document | {"duration": 1}, Path(f"trial {number}"))
    circuit, t = scenario.crossings[0].circuit, np.arange(float(_LONGEST_S))
    last = [
        t[train.within(t, circuit.transmitter, circuit.receiver)].max(initial=0)
        for train in scenario.world.trains
    ]
    moves_end = max(train.run.times[-1] for train in scenario.world.trains)
    seconds = max(max(last) or moves_end, document.get("duration", 0))
    return kind, document | {"duration": round(min(_LONGEST_S, seconds) + _AFTER_S)}


def run_trial(seed: int, number: int, edition: int = EDITION) -> Outcome:
    kind, document = draw(seed, number, edition)
    scenario = build_scenario(document, Path(f"trial {number}"))
    records = list(simulation.simulate(scenario, simulation.stations_on("host", "phasors")))
    outcome = Outcome(number, kind, scenario.duration)
    outcome.warnings_s = [
        r.warning_s for r in records if r.warning_s is not None and r.warning_s < r.t - 0.1
    ]
    outcome.activation_failures = sum(_is_failure(record) for record in records)
    changes = [record for record in records if record.signal == "warning"]
    for record, end in zip(changes, [r.t for r in changes[1:]] + [scenario.duration], strict=True):
        if record.value:
            outcome.closed_s = round(outcome.closed_s + end - record.t, 1)
            outcome.false_activations += not _is_called_for(scenario, record.t)
    return outcome


def _is_failure(record: Record) -> bool:
    """A warning that was already on at time 0 began at no known time, and is not a short one."""
    return record.unsafe and (record.warning_s is None or record.warning_s < record.t - 0.1)


def _is_called_for(scenario: Scenario, t: float) -> bool:
    """A warning may begin for a fault, or for a train in the circuit that is not leaving it."""
    world = scenario.world
    if any(fault.kind in _REASONS_TO_WARN and fault.start <= t for fault in world.faults):
        return True
    return any(_is_coming(scenario, train, t) for train in world.trains)


def _is_coming(scenario: Scenario, train: Train, t: float) -> bool:
    circuit = scenario.crossings[0].circuit
    lately = np.linspace(t - 4, t, 5)  # the unit takes a few seconds to see a change
    west, east = train.ends(lately)
    gaps = np.maximum(west - circuit.receiver, circuit.transmitter - east)
    inside = train.within(lately, circuit.west_end, circuit.east_end)
    near = scenario.crossings[0].settings.minimum_distance  # where one that is stopping must warn
    return bool(inside.any() and (gaps.min() <= near or (np.diff(gaps) <= 0).any()))
